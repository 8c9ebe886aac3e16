import { InputError, requireNumber } from '../errors.js';
import { type Column, type Sample, dot, factorise, toCoefficients, toFitted } from '../model/sample.js';
import { TriangularFactor } from '../numerics/triangular-factor.js';
import { chiSquareTail } from '../special/chi-square.js';

export interface JointOptions {
  /** The reduced-form covariance of (y, ...x), if it is known. Otherwise the test is the generalised LM2. */
  readonly omega?: readonly (readonly number[])[];
  /** G(T): from the restricted first stage, a column for each regressor, to as many columns of weights. */
  readonly direction?: (piHat: readonly (readonly number[])[]) => readonly (readonly number[])[];
}

/** The joint test of the coefficients of several endogenous regressors: Moreira (2001), section 5. */
export function jointTest(
  sample: Omit<Sample, 'x'> & { readonly x: readonly Column[] },
  beta0: readonly number[],
  { omega, direction }: JointOptions = {},
): { statistic: number; dof: number; pValue: number } {
  const [k, l, controls] = [sample.z.length, sample.x.length, sample.controls?.length ?? 0];
  if (l === 0 || beta0.length !== l)
    throw new InputError(`beta0 has ${beta0.length} values for ${l} regressors; give one each.`);
  if (k < l) throw new InputError(`${l} endogenous regressors need at least ${l} instruments; there are ${k}.`);
  if (omega && (omega.length !== l + 1 || omega.some((row) => row.length !== l + 1))) {
    throw new InputError(`omega must be ${l + 1} by ${l + 1}: y first, then each regressor.`);
  }
  beta0.forEach((value) => requireNumber('beta0', value));

  const factor = factorise(sample, [sample.y, ...sample.x]);
  const first = controls + k;
  const b = [1, ...beta0.map((value) => -value)];
  const columns = (from: number, count: number): number[][] =>
    b.map((_, j) => Array.from({ length: count }, (_, i) => factor.at(from + i, first + j)));
  const [fitted, residual] = [columns(controls, k), columns(first, l + 1)];
  const covariance = (omega ?? residual.map((left) => residual.map((right) => dot(left, right)))).map((row) =>
    dot(row, b),
  );
  const variance = dot(covariance, b);
  if (!(variance > 0)) throw new InputError('omega must be positive definite.');

  const S = fitted[0].map((_, i) => b.reduce((sum, weight, j) => sum + weight * fitted[j][i], 0));
  const restricted = sample.x.map((_, j) =>
    fitted[j + 1].map((value, i) => value - (S[i] * covariance[j + 1]) / variance),
  );
  const G = direction
    ? direction(restricted.map((column) => toCoefficients(factor, controls, column))).map((g) =>
        toFitted(factor, controls, g),
      )
    : restricted;
  const projection = new TriangularFactor(l + 1);
  if (G.length === l && G.every((column) => column.length === k)) projection.add([...G, S]);
  if (!sample.x.every((_, j) => projection.at(j, j) > 1e-11 * projection.norm(j))) {
    throw new InputError(`The direction must be ${l} linearly independent columns of ${k} numbers.`);
  }
  const explained = sample.x.reduce((sum, _, j) => sum + projection.at(j, l) ** 2, 0);
  const statistic = explained / (omega ? variance : (variance + dot(S, S)) / sample.y.length);
  return { statistic, dof: l, pValue: chiSquareTail(statistic, l) };
}
