import { InputError } from '../errors.js';
import type { Block, CompleteRows } from './complete-rows.js';
import type { Design } from './design.js';
import { CHECK_LIMITS } from './limits.js';
import { type LevelGraph, rankOf, removeSingletons, solveEffects } from './two-way.js';
import type { Variable } from './variable.js';
import { counted } from './words.js';

/** One or two factors, fitted to every column of a design. */
export interface FixedEffects {
  /** The parameters that they take, the intercept included. */
  readonly rank: number;
  /** How many of those lie within clusters, the intercept apart. */
  readonly nested: number;
  /** Rows that are alone in a level. They fit perfectly, so `remove` drops them. */
  readonly singletons: number;
  /** The length of each column about its mean, before the effects are removed. */
  readonly spreads: number[];
  /** The root of the total weight. */
  readonly rootWeight: number;
  /** Subtracts the effects and closes up the rows, in `columns` and in each of `labels`. Returns the rows left. */
  remove(columns: Float64Array[], block: Block, labels: Float64Array[]): number;
}

/** One pass, which keeps sums by level. With two factors it also keeps each row's two levels and weight. */
export async function fitFixedEffects(
  rows: CompleteRows,
  design: Design,
  factors: readonly Variable[],
  cluster: Variable | undefined,
): Promise<FixedEffects> {
  const offsets = [0, factors[0].levels.size];
  const levels = factors.reduce((sum, factor) => sum + factor.levels.size, 0);
  if (levels * design.terms.length > CHECK_LIMITS.cells) {
    throw new InputError(
      `${counted(levels, 'level')} by ${counted(design.terms.length, 'column')} is past the limit of ${counted(CHECK_LIMITS.cells, 'sum')}; use fewer controls or coarser levels.`,
    );
  }
  const counts = new Float64Array(levels);
  const totals = new Float64Array(levels);
  const sums = design.terms.map(() => new Float64Array(levels));
  const squares = design.terms.map(() => 0);
  const clusterAt = new Int32Array(levels).fill(-1);
  const isNested = factors.map(() => cluster !== undefined);
  const kept = factors.length === 2 ? rows.complete : 0;
  const ends = factors.map(() => new Int32Array(kept));
  const rowWeights = rows.variables.some(({ role }) => role === 'weight') ? new Float64Array(kept) : undefined;

  let seen = 0;
  for await (const block of rows.blocks()) {
    const { size } = block;
    const weights = block.weights ?? new Float64Array(size).fill(1);
    const clusters = cluster && block.values.get(cluster);
    const columns = design.fill(block);
    factors.forEach((factor, f) => {
      const at = new Int32Array(block.values.get(factor)!.subarray(0, size)).map((code) => code + offsets[f]);
      at.forEach((level, i) => {
        if (clusters && counts[level] > 0 && clusterAt[level] !== clusters[i]) isNested[f] = false;
        if (clusters) clusterAt[level] = clusters[i];
        counts[level]++;
        totals[level] += weights[i];
      });
      columns.forEach((column, j) => {
        for (let i = 0; i < size; i++) sums[j][at[i]] += weights[i] * column[i];
      });
      if (seen + size <= kept) ends[f].set(at, seen);
    });
    columns.forEach((column, j) => {
      for (let i = 0; i < size; i++) squares[j] += weights[i] * column[i] * column[i];
    });
    if (seen + size <= kept) rowWeights?.set(weights.subarray(0, size), seen);
    seen += size;
  }

  const overFirst = (values: Float64Array): number => values.subarray(0, offsets[1]).reduce((a, b) => a + b, 0);
  const spreads = sums.map((sum, j) => Math.sqrt(Math.max(0, squares[j] - overFirst(sum) ** 2 / overFirst(totals))));
  const graph: LevelGraph | undefined =
    kept > 0 ? { first: ends[0], second: ends[1], weights: rowWeights, totals } : undefined;
  sums.forEach((sum, j) =>
    sum.set(graph ? solveEffects(graph, sum, squares[j]) : sum.map((value, level) => value / totals[level])),
  );
  const singletons = graph ? removeSingletons(graph, counts) : counts.filter((count) => count === 1).length;
  const inUse = factors.map(
    (factor, f) => counts.subarray(offsets[f], offsets[f] + factor.levels.size).filter((count) => count > 1).length,
  );
  const rank = graph ? rankOf(graph, counts) : inUse[0];
  const nestedRank = isNested.every(Boolean) ? rank : (inUse[isNested.indexOf(true)] ?? 1);

  const remove: FixedEffects['remove'] = (columns, { size, values }, labels) => {
    const gone = new Uint8Array(size);
    factors.forEach((factor, f) => {
      const codes = values.get(factor)!;
      const offset = offsets[f];
      for (let i = 0; i < size; i++) if (counts[codes[i] + offset] < 2) gone[i] = 1;
      columns.forEach((column, j) => {
        const effects = sums[j];
        for (let i = 0; i < size; i++) column[i] -= effects[codes[i] + offset];
      });
    });
    if (!gone.includes(1)) return size;
    let left = 0;
    for (const column of [...columns, ...labels]) {
      left = 0;
      for (let i = 0; i < size; i++) if (!gone[i]) column[left++] = column[i];
    }
    return left;
  };
  const rootWeight = Math.sqrt(overFirst(totals));
  return { rank, nested: Math.max(0, nestedRank - 1), singletons, spreads, rootWeight, remove };
}
