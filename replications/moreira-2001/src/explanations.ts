// Two accounts of the entries that do not reproduce. They use the printed values, so they only ever give `alternative`.
import { chiSquareCdf, findMinimum } from '@weak-iv/core';
import {
  type Design,
  type PowerRow,
  type Simulation,
  type Study,
  casesStudy,
  experimentStudy,
  rateAgrees,
  rateGap,
  runStudy,
  seedAndDraws,
} from '@weak-iv/sims';
import { type PrintedEntry, type TableSpec, designsOf, printedEntry } from './entries.js';

/** Rates under an explanation for some of a table's rows, in the table's order. */
export interface Explanation {
  readonly rho: number;
  readonly rates: readonly { readonly power: number; readonly se: number; readonly draws: number }[];
  /** The fitted strength factor, where there is one. */
  readonly factor?: number;
}

/** A factor is plausible if it lies in the central 99% of chi-square(n) / n. */
const IMPLAUSIBLE_TAIL = 0.005;
const FITTING_DRAWS = 25_000;

export const OTHER_READING =
  'the other reading of design II (five cells, normals correlated ρ, a quarter of the labelled λ)';

/** Design II with one more cell than instruments, the normals correlated rho, and a quarter of the labelled strength. */
function otherReading(design: Design): Design {
  if (design.design !== 'staiger-stock-ii') return design;
  // A changed table may have an n that the extra cell does not divide. It has no printed entries to explain.
  const cells = design.n % (design.k + 1) === 0 ? design.k + 1 : design.k;
  return { ...design, cells, lambda: design.lambda / 4, xiCorrelation: design.rho };
}

/**
 * For design I, one factor on lambda for each value of rho, fitted to the printed block by least squares. If pi was
 * set from Z'Z = nI and Z was then drawn, the realised strength is its label times a chi-square(n) / n.
 */
export function explanationStudy(spec: TableSpec): Study<Explanation[]> {
  const { tests, alpha, draws: own, grid } = spec.parameters;
  if (spec.design === 'II') {
    const study = experimentStudy({ designs: designsOf(spec).map(otherReading), tests, alpha, draws: own });
    const byRho = ({ rows }: Simulation): Explanation[] =>
      grid.rho.map((rho) => ({ rho, rates: rows.filter((row) => row.rho === rho) }));
    return { ...study, merge: (parts, blocks) => byRho(study.merge(parts, blocks)) };
  }
  const ratesAt = (rho: number, factor: number, seed: string, draws: number): PowerRow[] => {
    const block = { ...spec, parameters: { ...spec.parameters, grid: { ...grid, rho: [rho] } } };
    return runStudy(experimentStudy({ designs: designsOf(block, factor), tests, alpha }), { seed, draws }).rows;
  };
  const entriesOf = (rho: number): (PrintedEntry | undefined)[] =>
    designsOf(spec)
      .filter((design) => 'rho' in design && design.rho === rho)
      .flatMap((design) =>
        tests.map(({ name }) => printedEntry(spec.table, { ...design, test: name, alpha } as unknown as PowerRow)),
      );

  return casesStudy(
    `strength factors of Table ${spec.table}`,
    (settings) => grid.rho.map((rho) => ({ rho, entries: entriesOf(rho), ...seedAndDraws(settings, own) })),
    ({ rho, entries, seed, draws }): Explanation => {
      if (!entries.some(Boolean)) return { rho, rates: [] };
      const misfit = (log: number): number =>
        ratesAt(rho, Math.exp(log), `${seed} fit`, Math.min(draws, FITTING_DRAWS)).reduce((sum, row, i) => {
          const entry = entries[i];
          return !entry || entry.suspect ? sum : sum + rateGap(entry, row.power, row.draws) ** 2;
        }, 0);
      const factor = Math.exp(findMinimum(misfit, Math.log(0.25), Math.log(4), 0.005).x);
      return { rho, factor, rates: ratesAt(rho, factor, seed, draws) };
    },
  );
}

/** Whether an explanation is accepted for its block of entries, and the words for it. */
export function assess(
  { rates, factor }: Explanation,
  entries: readonly (PrintedEntry | undefined)[],
  n: number,
): { accepted: boolean; description: string } {
  const judged = entries.flatMap((entry, i) =>
    entry && !entry.suspect ? [rateAgrees(entry, rates[i].power, rates[i].draws)] : [],
  );
  const fits = judged.filter(Boolean).length;
  const sound = entries.some((entry) => entry?.suspect) ? ' that are not probable scan errors' : '';
  const score = `${fits} of the block's ${judged.length} entries${sound}`;
  if (factor === undefined) {
    return {
      accepted: true,
      description: `${OTHER_READING}, which fits ${score}`,
    };
  }
  const percentile = chiSquareCdf(n * factor, n);
  const plausible = Math.min(percentile, 1 - percentile) >= IMPLAUSIBLE_TAIL;
  return {
    accepted: plausible && fits === judged.length,
    description: `a fitted factor of ${factor.toFixed(2)} on λ (percentile ${(100 * percentile).toFixed(1)} of χ²(${n})/${n}${plausible ? '' : ', so implausible'}), which fits ${score}`,
  };
}
