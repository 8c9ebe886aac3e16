// The point-optimal statistics of Andrews, Moreira and Stock (2008), in logarithms because their terms overflow.
import { conditionalLaw } from '../conditional/quadrature-law.js';
import { UPPER_TAIL } from '../conditional/regions.js';
import { requireNumber } from '../errors.js';
import type { Q, Statistic } from '../model/q.js';
import { HermiteTable } from '../numerics/hermite.js';
import { tabulatedLogBessel } from '../special/bessel.js';
import { type ConditionalTest, defineConditional } from './conditional.js';

/** The two equally weighted alternatives (r, theta) and (r, -theta), with r2 = r^2. */
export interface Alternative {
  readonly r2: number;
  readonly theta: number;
}

/** ln(x^-nu I_nu(x)) for k instruments, or an approximation to it up to a constant. It is taken at x = sqrt(z). */
export type Kernel = (k: number) => HermiteTable;

export const besselKernel: Kernel = (k) => tabulatedLogBessel((k - 2) / 2);

/** ln(cosh(x)) - x for x >= 0, which turns the larger of two logarithms into the logarithm of their mean. */
const coshExcess = new HermiteTable(
  (x) => (x > 20 ? -Math.LN2 : Math.log(0.5 + 0.5 * Math.exp(-2 * x))),
  (x) => Math.tanh(x) - 1,
  0,
  20,
  256,
);

export function requireAlternative({ r2, theta }: Alternative): void {
  requireNumber('r2', r2, 'positive', (v) => v > 0);
  requireNumber('theta', theta, 'an angle above 0 and at most pi / 2', (v) => v > 0 && v <= Math.PI / 2 + 1e-12);
}

/**
 * The logarithm of the ratio of Bessel terms in their (26), (32) and (36): the mean of the kernel at z1 and z1-tilde,
 * over the kernel at z0 = nullR2 qT. The default nullR2, r^2 cos^2(theta), is that of (26) and (36).
 */
export function logRatio(
  k: number,
  { r2, theta }: Alternative,
  nullR2: number = r2 * Math.cos(theta) ** 2,
  kernelFor: Kernel = besselKernel,
): Statistic {
  const kernel = kernelFor(k);
  const [sin, cos] = [Math.sin(theta), Math.cos(theta)];
  const [onS, onST, onT] = [r2 * sin * sin, 2 * r2 * sin * cos, r2 * cos * cos];
  return ({ qS, qST, qT }: Q): number => {
    const even = onS * qS + onT * qT;
    const odd = Math.abs(onST * qST);
    const high = kernel.at(Math.sqrt(even + odd));
    const low = kernel.at(Math.sqrt(Math.max(0, even - odd)));
    const half = Math.abs(high - low) / 2;
    return (high + low) / 2 + half + coshExcess.at(half) - kernel.at(Math.sqrt(nullR2 * qT));
  };
}

/** Builds a statistic once for each k in turn. */
export function forEachK(build: (k: number) => Statistic): Statistic {
  let current = 0;
  let statistic: Statistic;
  return (q) => {
    if (q.k !== current) {
      statistic = build(q.k);
      current = q.k;
    }
    return statistic(q);
  };
}

/** The logarithm of their (32), the most powerful statistic against the one-point null r^2 = nullR2. */
export function nonsimilarStatistic(alternative: Alternative, nullR2: number): Statistic {
  requireAlternative(alternative);
  requireNumber('nullR2', nullR2, 'finite and not negative', (v) => v >= 0);
  const ratio = forEachK((k) => logRatio(k, alternative, nullR2));
  return (q) => ratio(q) - (alternative.r2 - nullR2) / 2;
}

/**
 * The two-point optimal invariant similar test, their (26), with its statistic in logarithms. Its power at its own
 * alternative is the power envelope of asymptotically efficient two-sided similar tests.
 */
export function optimalSimilarTest(alternative: Alternative, name = 'Envelope, similar tests'): ConditionalTest {
  const statistic = nonsimilarStatistic(alternative, alternative.r2 * Math.cos(alternative.theta) ** 2);
  return defineConditional({
    name,
    statistic,
    region: UPPER_TAIL,
    law: (condition, accuracy) => conditionalLaw(statistic, condition, accuracy, { even: true }),
    usesRho: false,
    pure: true,
  });
}
