import { linspace } from '@weak-iv/core';
import type { Table } from '@weak-iv/plots';
import { type Check, type Exhibit, defineExhibit } from '@weak-iv/sims';
import { type IntervalParameters, type IntervalRow, RHO_OF_TABLE, TOLERANCE, intervalStudy } from './intervals.js';

export function intervalParameters(...rho: number[]): IntervalParameters {
  return { grid: { rho, k: [1, 2, 5, 10, 20], logQtOverK: linspace(-6, 6, 13) }, alpha: 0.05 };
}

type Pair = readonly [lower: IntervalRow, upper: IntervalRow];

const pairsOf = (rows: readonly IntervalRow[]): Pair[] =>
  rows.flatMap((row, i): Pair[] => (row.end === 'lower' ? [[row, rows[i + 1]]] : []));
const fixed = (value: number | undefined, digits: number): string =>
  (value ?? 0).toFixed(digits).replace(/^-(?=[0.]*$)/, '');
const interval = (pair: Pair, field: 'printed' | 'computed', digits = 2): string =>
  `(${pair.map((row) => fixed(row[field], digits)).join(', ')})`;
function markOf(pair: Pair): string {
  if (pair[0].other_solution !== undefined) return '§';
  return pair.some((row) => row.verdict === 'differs')
    ? '‡'
    : pair.some((row) => row.verdict === 'explained')
      ? '†'
      : '';
}

const MARKS = `† An end is off by more than ${TOLERANCE}, within the noise of the thesis's own algorithm. ‡ Off by more than that noise. § No error: another exact solution of the two conditions.`;
export const OTHER_SOLUTION =
  'No error: the printed interval is another exact solution of both conditions, given as the alternative. With one instrument there are many, and ours is the AR test.';

/** The thesis's layout: strength down the side and k across the top. */
function layOut(title: string, rows: readonly IntervalRow[], digits: number): Table {
  const pairs = pairsOf(rows);
  const distinct = (field: 'rho' | 'k' | 'log_qt_over_k'): number[] => [...new Set(rows.map((row) => row[field]))];
  const compared = rows.some((row) => row.printed !== undefined);
  const severalRho = distinct('rho').length > 1;
  const cells = (pair: Pair): string[] =>
    compared
      ? [pair[0].printed === undefined ? '' : markOf(pair) + interval(pair, 'printed'), interval(pair, 'computed')]
      : [interval(pair, 'computed', digits)];
  return {
    kind: 'table',
    title,
    columns: [
      ...(severalRho ? [{ label: 'ρ' }] : []),
      { label: 'ln(q_T/k)' },
      ...distinct('k').flatMap((k) =>
        compared ? ['thesis', 'exact'].map((label) => ({ label, group: `k = ${k}` })) : [{ label: `k = ${k}` }],
      ),
    ].map((column) => ({ ...column, align: 'right' })),
    rows: distinct('rho').flatMap((rho) =>
      distinct('log_qt_over_k').map((log) => [
        ...(severalRho ? [String(rho)] : []),
        String(log),
        ...pairs.filter(([row]) => row.rho === rho && row.log_qt_over_k === log).flatMap(cells),
      ]),
    ),
    notes: [
      `ρ = ${distinct('rho').join(', ')}. Exact values are by quadrature, accurate to 1e-6. With k = 1 the solution need not be unique, and we give that of the AR test.`,
      ...(compared ? [MARKS] : []),
    ],
  };
}

function checkOf(row: IntervalRow): Check[] {
  const { id, printed = null, computed, verdict } = row;
  if (!id || !verdict) return [];
  if (verdict === 'reproduced') return [{ id, printed, computed, se: 0, verdict, reason: '' }];
  if (row.other_solution !== undefined)
    return [{ id, printed, computed, se: 0, verdict, alternative: row.other_solution, reason: OTHER_SOLUTION }];
  const reason =
    `The printed interval covers ${fixed(row.printed_coverage, 4)} and its moment condition is ${row.printed_moment?.toExponential(1)}. ` +
    `Over ${row.reruns} seeds the thesis's algorithm gives ${fixed(row.rerun_min, 2)} to ${fixed(row.rerun_max, 2)} (mean as the alternative, ` +
    `standard deviation ${fixed(row.rerun_sd, 3)}), which ${verdict === 'explained' ? 'accounts' : 'does not account'} for the gap.`;
  return [{ id, printed, computed, se: 0, verdict, alternative: row.rerun_mean, reason }];
}

function table(letter: string, corrected: boolean): Exhibit<Table> {
  const caption = corrected
    ? 'Exact critical values of the conditional 2SLS t-test'
    : 'Critical values of the conditional 2SLS t-test, printed and exact';
  return defineExhibit({
    id: `table-3.3${letter.toLowerCase()}${corrected ? '-corrected' : ''}`,
    caption,
    extension: corrected ? 'always' : undefined,
    parameters: intervalParameters(RHO_OF_TABLE[letter]),
    studies: (parameters) => ({ columns: intervalStudy(parameters, !corrected) }),
    rows: ({ columns }) => columns.flat(),
    view: (rows, { alpha }, heading) =>
      layOut(
        heading(`Table 3.3${letter}${corrected ? ', corrected' : ''}. ${caption}, at the ${100 * alpha}% level`),
        rows,
        3,
      ),
    checks: (rows) => rows.flatMap(checkOf),
  });
}

const gaps: Exhibit<Table> = defineExhibit({
  id: 'table-3.3-gaps',
  caption: "The printed intervals that are off: their exact properties, and the spread of the thesis's algorithm",
  extension: 'always',
  parameters: intervalParameters(...Object.values(RHO_OF_TABLE)),
  studies: (parameters) => ({ columns: intervalStudy(parameters, true) }),
  rows: ({ columns }) => columns.flat().filter((row) => row.reruns !== undefined),
  view: (rows, _, heading): Table => ({
    kind: 'table',
    title: heading('The intervals of Tables 3.3A-C that are off'),
    columns: [
      ...['ρ', 'k', 'ln(q_T/k)', 'exact'].map((label) => ({ label })),
      ...['interval', 'coverage', 'moment × 1000'].map((label) => ({ label, group: 'thesis' })),
      ...['lower', 'upper'].map((label) => ({ label, group: 'range over reruns' })),
    ].map((column) => ({ ...column, align: 'right' })),
    rows: pairsOf(rows).map((pair) => [
      ...[pair[0].rho, pair[0].k, pair[0].log_qt_over_k].map(String),
      interval(pair, 'computed'),
      markOf(pair) + interval(pair, 'printed'),
      fixed(pair[0].printed_coverage, 4),
      fixed(1000 * (pair[0].printed_moment ?? 0), 2),
      ...pair.map((row) => `${fixed(row.rerun_min, 2)} to ${fixed(row.rerun_max, 2)}`),
    ]),
    notes: [
      'Coverage should be 0.95 and the moment 0. From a million draws the moment has a standard error of about 0.001.',
      MARKS,
    ],
  }),
});

export const tables: Exhibit<Table>[] = Object.keys(RHO_OF_TABLE).map((letter) => table(letter, false));
export const furtherTables: Exhibit<Table>[] = [
  ...Object.keys(RHO_OF_TABLE).map((letter) => table(letter, true)),
  gaps,
];
