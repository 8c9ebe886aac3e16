import type { Block } from './complete-rows.js';
import type { Variable } from './variable.js';
import { quoted } from './words.js';

/** A column of the regression: a variable, the indicator of one of its levels, or the intercept, which has neither. */
export interface Term {
  readonly label: string;
  readonly variable?: Variable;
  readonly level?: number;
}

export const INTERCEPT: Term = { label: 'the intercept' };

/** A numeric variable is one term. A factor has an indicator for every level but the first. */
export function termsOf(variable: Variable): Term[] {
  if (!variable.isFactor) return [{ label: quoted(variable.name), variable }];
  return [...variable.levels]
    .slice(1)
    .map(([value, level]) => ({ label: quoted(`${variable.name}=${value}`), variable, level }));
}

/** Turns blocks into the columns of the regression. */
export class Design {
  /**
   * Each numeric term's first value, which is subtracted throughout. The intercept absorbs that, and a column such as
   * 1e7 + noise keeps its digits.
   */
  origins: number[] = [];
  private columns: Float64Array[] = [];

  constructor(readonly terms: readonly Term[]) {}

  /** The block's columns, unweighted. They are overwritten by the next call. */
  fill({ size, values }: Block): Float64Array[] {
    const { terms } = this;
    if (this.origins.length === 0) {
      this.origins = terms.map(({ variable }) => (variable && !variable.isFactor ? values.get(variable)![0] : 0));
    }
    if (!(this.columns[0]?.length >= size)) this.columns = terms.map(() => new Float64Array(size));
    terms.forEach(({ variable, level }, j) => {
      const out = this.columns[j];
      if (!variable) return void out.fill(1);
      const from = values.get(variable)!;
      if (level === undefined) subtract(from, this.origins[j], size, out);
      else for (let i = 0; i < size; i++) out[i] = +(from[i] === level);
    });
    return this.columns;
  }
}

function subtract(from: Float64Array, origin: number, size: number, out: Float64Array): void {
  for (let i = 0; i < size; i++) out[i] = from[i] - origin;
}

/** Multiplies each row by the root of its weight, which turns least squares into weighted least squares. */
export function applyWeights(columns: Float64Array[], { size, weights }: Block): Float64Array[] {
  if (!weights) return columns;
  const roots = weights.subarray(0, size).map(Math.sqrt);
  for (const column of columns) for (let i = 0; i < size; i++) column[i] *= roots[i];
  return columns;
}
