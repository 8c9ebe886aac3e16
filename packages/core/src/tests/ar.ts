import type { Moments } from '../model/moments.js';
import { eigenvalues } from '../model/q.js';
import { whereExcessAtMost } from '../sets/algebraic.js';
import type { ConfidenceSet } from '../sets/confidence-set.js';
import { chiSquareCritical, chiSquareTail } from '../special/chi-square.js';
import { type InvariantTest, defineTest, withTrueOmega } from './test.js';

/** The beta0 with qS <= critical. */
export function arSet(moments: Moments, critical: number): ConfidenceSet {
  return whereExcessAtMost(moments, critical - eigenvalues(moments).smaller);
}

function markAbove(values: Float64Array, size: number, critical: number, out: Uint8Array): void {
  for (let i = 0; i < size; i++) out[i] = +(values[i] > critical);
}

/** The Anderson-Rubin test: qS (not qS / k) against chi-square(k). */
export const AR: InvariantTest = defineTest({
  name: 'AR',
  statistic: (q) => q.qS,
  pValue: (q) => chiSquareTail(q.qS, q.k),
  confidenceSet: (moments, alpha) => arSet(moments, chiSquareCritical(alpha, moments.k)),
  decider: (alpha) => (batch, out) => markAbove(batch.qS, batch.size, chiSquareCritical(alpha, batch.k), out),
});

/** AR with Omega known: Moreira (2001), equation (3). */
export const AR0: InvariantTest = withTrueOmega(AR, 'AR0');
