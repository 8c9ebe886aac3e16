import type { Test } from '@weak-iv/core';
import { type Design, type PowerRow, combinations, readPrinted, staigerStockI, staigerStockII } from '@weak-iv/sims';

export const PAPER_DRAWS = 10_000;

export interface TableParameters {
  readonly grid: Readonly<Record<'n' | 'k' | 'rho' | 'lambdaOverK' | 'beta', readonly number[]>>;
  readonly tests: readonly Test[];
  readonly alpha: number;
  readonly draws: number;
}

export interface TableSpec {
  /** The paper's numeral. */
  readonly table: string;
  readonly design: 'I' | 'II';
  readonly parameters: TableParameters;
}

/** A table's designs, with every instrument strength multiplied by `factor`. */
export function designsOf({ design, parameters }: TableSpec, factor = 1): Design[] {
  const make = design === 'I' ? staigerStockI : staigerStockII;
  return combinations(parameters.grid).flatMap(({ lambdaOverK, ...point }): Design[] =>
    make({ ...point, lambda: factor * lambdaOverK * point.k }),
  );
}

export interface PrintedEntry {
  readonly id: string;
  /** In percent, as printed. */
  readonly percent: number;
  readonly rate: number;
  readonly unit: number;
  readonly draws: number;
  /** Marked in data/printed as a probable error of the scan. */
  readonly suspect: boolean;
}

let printed: ReturnType<typeof readPrinted> | undefined;

/** The printed entry for a simulated row, if the row is one of the paper's. */
export function printedEntry(table: string, row: PowerRow): PrintedEntry | undefined {
  const id = `moreira/${table}/rho=${row.rho}/lambda=${row.lambda / row.k}/beta=${row.beta}/${row.test}`;
  const entry = (printed ??= readPrinted('moreira-2001')).get(id);
  if (!entry || row.k !== 4 || row.alpha !== 0.05 || row.n !== Number(entry.n)) return undefined;
  const percent = Number(entry.printed);
  const unit = entry.design === 'I' ? 0.001 : 0.0001;
  return { id, percent, rate: percent / 100, unit, draws: PAPER_DRAWS, suspect: entry.note.includes('scan error') };
}
