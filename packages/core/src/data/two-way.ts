import { InputError } from '../errors.js';

/** Two factors as a graph: the levels of both are its nodes, and each row joins two of them. */
export interface LevelGraph {
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** Absent when every weight is 1. */
  readonly weights: Float64Array | undefined;
  /** The total weight at each level. */
  readonly totals: Float64Array;
}

/**
 * Takes away rows that are alone in a level, until none is. Afterwards `counts` holds the rows left at each level, so
 * a row has gone exactly when one of its levels has a count of 0. Returns how many went.
 */
export function removeSingletons({ first, second }: LevelGraph, counts: Float64Array): number {
  // Once a level has one row, the exclusive or of its rows' numbers is that row's number.
  const rowAt = new Int32Array(counts.length);
  first.forEach((level, row) => {
    rowAt[level] ^= row;
    rowAt[second[row]] ^= row;
  });
  const waiting = [...counts.keys()].filter((level) => counts[level] === 1);
  let removed = 0;
  for (const level of waiting) {
    if (counts[level] !== 1) continue;
    const row = rowAt[level];
    removed++;
    for (const end of [first[row], second[row]]) {
      rowAt[end] ^= row;
      if (--counts[end] === 1) waiting.push(end);
    }
  }
  return removed;
}

/** The rank of both factors' indicators over the rows left: the levels in use, less one for each connected group. */
export function rankOf({ first, second }: LevelGraph, counts: Float64Array): number {
  const parent = Int32Array.from(counts.keys());
  const rootOf = (level: number): number => {
    while (parent[level] !== level) level = parent[level] = parent[parent[level]];
    return level;
  };
  let joins = 0;
  for (let row = 0; row < first.length; row++) {
    if (counts[first[row]] === 0 || counts[second[row]] === 0) continue;
    const [a, b] = [rootOf(first[row]), rootOf(second[row])];
    if (a === b) continue;
    parent[a] = b;
    joins++;
  }
  return joins;
}

const MAX_STEPS = 20_000;

/**
 * Least-squares effects of both factors on one column, from its weighted sums by level, by conjugate gradients with
 * the totals as preconditioner. `squares` is the column's weighted sum of squares, against which the error is judged.
 */
export function solveEffects(graph: LevelGraph, sums: Float64Array, squares: number): Float64Array {
  const { first, second, weights, totals } = graph;
  const size = totals.length;
  const effects = new Float64Array(size);
  const residual = Float64Array.from(sums);
  const direction = new Float64Array(size);
  const image = new Float64Array(size);
  let previous = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    let error = 0;
    for (let l = 0; l < size; l++) error += (residual[l] * residual[l]) / totals[l];
    if (error <= 1e-24 * squares) return effects;
    for (let l = 0; l < size; l++) direction[l] = residual[l] / totals[l] + (error / previous) * direction[l];
    previous = error;
    image.fill(0);
    let curvature = 0;
    for (let row = 0; row < first.length; row++) {
      const fitted = direction[first[row]] + direction[second[row]];
      const weighted = weights ? weights[row] * fitted : fitted;
      image[first[row]] += weighted;
      image[second[row]] += weighted;
      curvature += weighted * fitted;
    }
    const length = error / curvature;
    for (let l = 0; l < size; l++) {
      effects[l] += length * direction[l];
      residual[l] -= length * image[l];
    }
  }
  throw new InputError(
    'The two absorbed factors are too thinly connected to be separated; leave one out, or use coarser levels.',
  );
}
