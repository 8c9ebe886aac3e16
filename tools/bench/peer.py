"""Seconds for one CLR p-value in ivmodels. The argument is a JSON list of [k, qT, lr]."""
import json
import statistics
import sys
import time

from ivmodels.tests.conditional_likelihood_ratio import conditional_likelihood_ratio_critical_value_function as p_value

cases, runs = json.loads(sys.argv[1]) * 20, []
for _ in range(9):
    start = time.perf_counter()
    values = [p_value(k=k, mx=1, md=0, lambdas=[qt], z=lr) for k, qt, lr in cases]
    runs.append((time.perf_counter() - start) / len(cases))
print(json.dumps({"seconds": statistics.median(runs), "result": values[: len(cases) // 20]}))
