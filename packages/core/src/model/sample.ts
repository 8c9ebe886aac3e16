import { InputError } from '../errors.js';
import { TriangularFactor } from '../numerics/triangular-factor.js';

export type Column = ArrayLike<number>;

/** One sample of y = x beta + controls gamma + u. No intercept is added: put a column of ones among the controls. */
export interface Sample {
  readonly y: Column;
  readonly x: Column;
  /** The instruments, a column each. */
  readonly z: readonly Column[];
  readonly controls?: readonly Column[];
}

/** The triangular factor of [controls, z, ...endogenous], after checking that the columns make a model. */
export function factorise(
  { z, controls = [] }: Pick<Sample, 'z' | 'controls'>,
  endogenous: readonly Column[],
): TriangularFactor {
  if (!Array.isArray(z) || z.length === 0)
    throw new InputError('z must be a list of instrument columns, such as [z1, z2].');
  const columns = [...controls, ...z, ...endogenous];
  const exogenous = controls.length + z.length;
  const nameOf = (j: number): string =>
    j < controls.length ? `controls[${j}]` : j < exogenous ? `z[${j - controls.length}]` : 'y or x';
  const n = endogenous[0]?.length;
  const scalar = columns.findIndex((column) => typeof column !== 'object' || column?.length === undefined);
  if (scalar >= 0) {
    throw new InputError(
      `${nameOf(scalar)} must be an array of numbers. Arithmetic does not apply to whole arrays: use map.`,
    );
  }
  columns.forEach((column, j) => {
    if (column.length !== n) {
      throw new InputError(`${nameOf(j)} has ${column.length} rows and y has ${n}; give each variable as one column.`);
    }
  });
  if (n < columns.length)
    throw new InputError(`${n} rows are too few: these variables need ${columns.length} or more.`);
  const factor = new TriangularFactor(columns.length).add(columns);
  for (let j = 0; j < columns.length; j++) {
    const norm = factor.norm(j);
    if (!Number.isFinite(norm))
      throw new InputError(
        `${nameOf(j)} holds NaN or an infinite value; drop those rows, or look for a misspelt name where it is computed.`,
      );
    if (factor.at(j, j) <= 1e-11 * norm) {
      throw new InputError(`${nameOf(j)} is a linear combination of the other variables; drop the redundant one.`);
    }
  }
  return factor;
}

/** The coefficients on the instruments that give `fitted`, a vector in the factor's orthonormal coordinates. */
export function toCoefficients(factor: TriangularFactor, controls: number, fitted: readonly number[]): number[] {
  const coefficients = [...fitted];
  for (let i = fitted.length - 1; i >= 0; i--) {
    for (let j = i + 1; j < fitted.length; j++)
      coefficients[i] -= factor.at(controls + i, controls + j) * coefficients[j];
    coefficients[i] /= factor.at(controls + i, controls + i);
  }
  return coefficients;
}

/** The inverse of toCoefficients. */
export function toFitted(factor: TriangularFactor, controls: number, coefficients: readonly number[]): number[] {
  return coefficients.map((_, i) =>
    coefficients.reduce((sum, g, j) => sum + factor.at(controls + i, controls + j) * g, 0),
  );
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
