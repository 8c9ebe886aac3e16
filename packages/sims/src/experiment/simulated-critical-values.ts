import {
  type Condition,
  type CriticalValues,
  type Statistic,
  findMinimum,
  requireAlpha,
  requireWhole,
} from '@weak-iv/core';
import { givenQT } from '../designs/grids.js';
import { type Seed, createStream } from '../random/stream.js';

export interface SimulatedCriticalValueOptions {
  readonly draws?: number;
  readonly seed?: Seed;
  readonly alpha?: number;
}

/**
 * The algorithm of Mills' thesis, section 3.1: simulate the statistic given qT, take its quantiles x and
 * 1 - alpha + x, and choose x in [0, alpha] to minimise |mean of LM over the accepted draws|. The thesis minimises
 * with Matlab's fminbnd; this is a golden-section search with that routine's default tolerance of 1e-4 at the 5% level.
 * Conditions with the same k share draws.
 */
export function simulatedCriticalValues(
  statistic: Statistic,
  conditions: readonly Condition[],
  { draws = 1_000_000, seed = 1, alpha = 0.05 }: SimulatedCriticalValueOptions = {},
): CriticalValues[] {
  requireAlpha(alpha);
  requireWhole('draws', draws, Math.ceil(2 / alpha), 50_000_000);
  const [lm, rest, values] = [0, 1, 2].map(() => new Float64Array(draws));
  let drawnFor = 0;
  return conditions.map((condition) => {
    const [{ k, rho, qT }] = givenQT({ k: condition.k, rho: condition.rho, qT: condition.qT });
    if (k !== drawnFor) {
      const random = createStream(seed, 'simulated critical values', k);
      random.fillNormal(lm);
      random.fillChiSquare(rest, k - 1);
      drawnFor = k;
    }
    const q = { qS: 0.5, qST: 0.5, qT, k, rho, n: Infinity, dof: Infinity };
    let total = 0;
    for (let i = 0; i < draws; i++) {
      q.qS = lm[i] * lm[i] + rest[i];
      q.qST = lm[i] * Math.sqrt(qT);
      values[i] = statistic(q);
      total += lm[i];
    }
    const outside = Math.round(alpha * draws);
    const [low, high] = [1, -1].map((sign) => extremes(values, lm, sign, outside + 1));
    const counts = (x: number): [number, number] => [Math.round(x * draws), outside - Math.round(x * draws)];
    const objective = (x: number): number => {
      const [below, above] = counts(x);
      return Math.abs(total - low.sumOfFirst(below) - high.sumOfFirst(above)) / draws;
    };
    const [below, above] = counts(findMinimum(objective, 0, alpha, alpha / 500).x);
    return { lower: low.sorted[below], upper: -high.sorted[above] };
  });
}

/** The `count` smallest of sign * values, in order, with the sum of LM over the first so many. Only a tail is sorted. */
function extremes(
  values: Float64Array,
  lm: Float64Array,
  sign: number,
  count: number,
): { sorted: Float64Array; sumOfFirst(n: number): number } {
  const pilot = values
    .slice(0, 10_000)
    .map((value) => sign * value)
    .sort();
  for (let share = (1.2 * count) / values.length; ; share *= 2) {
    const cut = share < 1 ? pilot[Math.floor(share * pilot.length)] : Infinity;
    const [kept, scores]: number[][] = [[], []];
    for (let i = 0; i < values.length; i++) {
      if (sign * values[i] > cut) continue;
      kept.push(sign * values[i]);
      scores.push(lm[i]);
    }
    if (kept.length < count) continue;
    const sorted = new Float64Array(kept).sort();
    const sumOfFirst = (n: number): number => {
      const bound = sorted[n];
      let sum = 0;
      for (let i = 0; i < kept.length; i++) sum += +(kept[i] < bound) * scores[i];
      return sum;
    };
    return { sorted, sumOfFirst };
  }
}
