import {
  type Condition,
  type CriticalValues,
  InputError,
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
  const links = new Int32Array(draws);
  let drawnFor = 0;
  return conditions.map((condition) => {
    const [{ k, rho, qT }] = givenQT({ k: condition.k, rho: condition.rho, qT: condition.qT });
    if (k !== drawnFor) {
      const random = createStream(seed, 'simulated critical values', k);
      random.fillNormal(lm);
      random.fillChiSquare(rest, k - 1);
      drawnFor = k;
    }
    evaluateAll(statistic, { k, rho, qT }, lm, rest, values);
    const ranked = rank(values, lm, links, Math.round(alpha * draws) + 1);
    const inside = draws - Math.round(alpha * draws);
    const objective = (x: number): number => {
      const below = Math.round(x * draws);
      return Math.abs(ranked(below + inside).sumBelow - ranked(below).sumBelow) / draws;
    };
    const below = Math.round(findMinimum(objective, 0, alpha, alpha / 500).x * draws);
    return { lower: ranked(below).value, upper: ranked(below + inside - 1).value };
  });
}

function evaluateAll(
  statistic: Statistic,
  { k, rho, qT }: Condition,
  lm: Float64Array,
  rest: Float64Array,
  values: Float64Array,
): void {
  const root = Math.sqrt(qT);
  for (let i = 0; i < values.length; i++) {
    const value = statistic({ qS: lm[i] * lm[i] + rest[i], qST: lm[i] * root, qT, k, rho, n: Infinity, dof: Infinity });
    if (value !== value)
      throw new InputError(`The statistic returned NaN at qT = ${qT}; it must return a number for every Q.`);
    values[i] = value;
  }
}

const BUCKETS = 512;

/**
 * For a rank within `reach` of either end, the draw of that rank and the sum of LM over those below it. The tails are
 * dealt into buckets and only the bucket asked about is sorted, which is several times faster than sorting them all.
 */
function rank(
  values: Float64Array,
  lm: Float64Array,
  links: Int32Array,
  reach: number,
  share: number = (1.3 * reach) / values.length,
): (n: number) => { value: number; sumBelow: number } {
  const pilot = values.slice(0, 5000).sort();
  const [least, low, high, most] = [0, Math.min(0.5, share), Math.max(0.5, 1 - share), 1].map(
    (p) => pilot[Math.floor(p * (pilot.length - 1))],
  );
  const [heads, counts, sums] = [-1, 0, 0].map((start) => new Float64Array(2 * BUCKETS + 1).fill(start));
  const place = (position: number): number => Math.min(BUCKETS - 1, Math.max(0, position * BUCKETS)) | 0;
  let middleCount = 0;
  let middleSum = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value > low && value < high) {
      middleCount++;
      middleSum += lm[i];
      continue;
    }
    const bucket =
      value <= low ? place((value - least) / (low - least)) : BUCKETS + 1 + place((value - high) / (most - high));
    links[i] = heads[bucket];
    heads[bucket] = i;
    counts[bucket]++;
    sums[bucket] += lm[i];
  }
  [counts[BUCKETS], sums[BUCKETS]] = [middleCount, middleSum];
  const below = counts.subarray(0, BUCKETS).reduce((sum, count) => sum + count);
  const short = Math.min(below, values.length - below - middleCount) < reach;
  if (short && middleCount > 0) return rank(values, lm, links, reach, 2 * share);
  return (n) => {
    let [bucket, sumBelow] = [0, 0];
    for (; bucket < 2 * BUCKETS && n >= counts[bucket]; n -= counts[bucket++]) sumBelow += sums[bucket];
    const members: number[] = [];
    for (let i = heads[bucket]; i >= 0; i = links[i]) members.push(i);
    members.sort((a, b) => values[a] - values[b]);
    for (const i of members.slice(0, n)) sumBelow += lm[i];
    return { value: values[members[n]], sumBelow };
  };
}
