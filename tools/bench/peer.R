# Seconds for one CLR p-value in ivmodel. The argument is a JSON list of [k, qT, lr].
suppressMessages(library(ivmodel))
cases <- matrix(scan(text = gsub("[^0-9.]+", " ", commandArgs(TRUE)[1]), quiet = TRUE), ncol = 3, byrow = TRUE)
all_cases <- function() vapply(seq_len(nrow(cases)), function(i) condPvalue(cases[i, 3], cases[i, 2], cases[i, 1], Inf), 0)
runs <- replicate(9, system.time(for (i in 1:100) all_cases())[["elapsed"]]) / (100 * nrow(cases))
cat(sprintf('{"seconds": %.12f, "result": [%s]}', median(runs), paste(sprintf("%.10f", all_cases()), collapse = ",")))
