// What powerPlot and powerTable share: which columns of a simulation's rows are parameters, and how they are written.
import { InputError } from '@weak-iv/core';
import { columnsOf, distinct, requireColumns, requireRows } from './rows.js';
import { shortNumber } from './text.js';
import type { Row } from './types.js';

const RESULTS = ['test', 'power', 'se', 'draws'];
const SYMBOLS = new Map(
  Object.entries({ rho: 'ρ', lambda: 'λ', beta: 'β', beta0: 'β₀', r2: 'r²', theta: 'θ', alpha: 'α' }),
);

export function symbolOf(column: string): string {
  return SYMBOLS.get(column) ?? column;
}

export function valuesOf(rows: readonly Row[], column: string): Array<Row[string]> {
  return distinct(rows.map((row) => row[column] ?? null));
}

/** Checks rows of power, and sorts their parameters into those that vary and those that do not. */
export function parametersOf(
  caller: string,
  rows: readonly Row[],
  ignore: readonly string[] = [],
): { varying: string[]; fixed: string[] } {
  requireRows(caller, rows);
  if (rows.length === 0) throw new InputError(`${caller} was given no rows; check the filter that chose them.`);
  requireColumns(rows, ['test', 'power']);
  const all = columnsOf(rows).filter((name) => !RESULTS.includes(name) && !ignore.includes(name));
  const seen = new Set<string>();
  for (const row of rows) {
    const key = keyOf(row, ['test', ...all]);
    if (seen.has(key)) {
      const where = describe(row, all) || 'the same design';
      throw new InputError(`Two rows give the power of ${row.test} at ${where}; add a column that tells them apart.`);
    }
    seen.add(key);
  }
  const varying = all.filter((name) => valuesOf(rows, name).length > 1);
  return { varying, fixed: all.filter((name) => !varying.includes(name)) };
}

export function keyOf(row: Row, columns: readonly string[]): string {
  return columns.map((name) => row[name] ?? '').join('\0');
}

/** Writes the values of a parameter with the fewest digits, four at least, that keep them apart. */
export function formatterOf(rows: readonly Row[], column: string): (value: Row[string]) => string {
  const numbers = valuesOf(rows, column).filter((value) => typeof value === 'number');
  let digits = 4;
  while (digits < 17 && distinct(numbers.map((value) => shortNumber(value, digits))).length < numbers.length) digits++;
  return (value) => (typeof value === 'number' ? shortNumber(value, digits) : String(value ?? ''));
}

/** Returns a function that writes a row's parameters as "fixed-omega, k = 5, ρ = 0.5". */
export function describer(rows: readonly Row[], columns: readonly string[]): (row: Row) => string {
  const formats = columns.map((name) => formatterOf(rows, name));
  return (row) =>
    columns
      .map((name, i) => [name, formats[i](row[name])])
      .filter(([, value]) => value !== '')
      .map(([name, value]) => (name === 'design' ? value : `${symbolOf(name)} = ${value}`))
      .join(', ');
}

export function describe(row: Row, columns: readonly string[]): string {
  return describer([row], columns)(row);
}
