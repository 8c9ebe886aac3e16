import { InputError, requireNumber, requireWhole } from '../errors.js';
import type { TriangularFactor } from '../numerics/triangular-factor.js';
import { type Matrix2, determinant, requireCovariance } from './matrix2.js';
import { type Sample, factorise } from './sample.js';

export const MAX_INSTRUMENTS = 2000;

/** All that the homoskedastic tests need from a data set, with the controls partialled out. */
export interface Moments {
  /** The number of instruments. */
  readonly k: number;
  /** Y'PY, with Y = (y, x) and P the projection on the instruments. */
  readonly explained: Matrix2;
  /** The reduced-form covariance: known, or Y'MY / dof. */
  readonly omega: Matrix2;
  /** Observations; Infinity when omega is known. */
  readonly n: number;
  /** n - k - controls, the divisor of omega; Infinity when omega is known. */
  readonly dof: number;
}

/** The moments of a sample, with Omega estimated unless it is given. */
export function momentsOf(sample: Sample, omega?: Matrix2): Moments {
  return momentsOfFactor(factorise(sample, [sample.y, sample.x]), sample.z.length, sample.y.length, omega);
}

/** The same from the triangular factor of [controls, z, y, x]. */
export function momentsOfFactor(factor: TriangularFactor, k: number, n: number, omega?: Matrix2): Moments {
  const y = factor.size - 2;
  const crossProducts = (from: number, to: number, divisor: number): Matrix2 => {
    let [yy, xy, xx] = [0, 0, 0];
    for (let i = from; i < to; i++) {
      yy += factor.at(i, y) ** 2;
      xy += factor.at(i, y) * factor.at(i, y + 1);
      xx += factor.at(i, y + 1) ** 2;
    }
    return { yy: yy / divisor, xy: xy / divisor, xx: xx / divisor };
  };
  const explained = crossProducts(y - k, y, 1);
  if (!omega) return { k, explained, omega: crossProducts(y, y + 2, n - y), n, dof: n - y };
  requireCovariance('omega', omega);
  return { k, explained, omega, n: Infinity, dof: Infinity };
}

export function requireMoments({ k, explained, omega, dof }: Moments): void {
  requireWhole('k', k, 1, MAX_INSTRUMENTS);
  if (dof !== Infinity) requireNumber('dof', dof, 'positive, or Infinity when omega is known', (v) => v > 0);
  requireCovariance('omega', omega);
  if (!(explained.yy >= 0 && explained.xx >= 0 && determinant(explained) >= -1e-9 * explained.yy * explained.xx)) {
    throw new InputError(`Y'PY must be positive semidefinite, as { yy, xy, xx }; it is ${JSON.stringify(explained)}.`);
  }
}
