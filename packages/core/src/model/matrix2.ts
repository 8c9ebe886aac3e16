import { InputError } from '../errors.js';

/** A symmetric 2 x 2 matrix over (y, x), the outcome and the endogenous regressor. */
export interface Matrix2 {
  readonly yy: number;
  readonly xy: number;
  readonly xx: number;
}

export function determinant(m: Matrix2): number {
  return m.yy * m.xx - m.xy * m.xy;
}

/** b'Mb for b = (1, -beta). */
export function residualForm(m: Matrix2, beta: number): number {
  return m.yy - 2 * beta * m.xy + beta * beta * m.xx;
}

export function requireCovariance(name: string, m: Matrix2): void {
  if (m.yy > 0 && determinant(m) > 0 && Number.isFinite(determinant(m))) return;
  throw new InputError(`${name} must be positive definite, given as { yy, xy, xx }; it is ${JSON.stringify(m)}.`);
}
