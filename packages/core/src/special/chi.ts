import gammaln from '@stdlib/math-base-special-gammaln';
import { hermiteCell, readCell } from '../numerics/hermite.js';
import { memoise } from '../numerics/memo.js';
import { chiSquareTail } from './chi-square.js';

/** The density of the length of a standard normal vector with `dof` entries. */
export function chiDensity(dof: number): (r: number) => number {
  const constant = (1 - dof / 2) * Math.LN2 - gammaln(dof / 2);
  return (r) => (r > 0 ? Math.exp(constant + (dof - 1) * Math.log(r) - 0.5 * r * r) : 0);
}

export function chiMean(dof: number): number {
  return Math.SQRT2 * Math.exp(gammaln((dof + 1) / 2) - gammaln(dof / 2));
}

/** The lengths outside which that vector falls with probability below 1e-13. */
export function chiRange(dof: number): [number, number] {
  return [Math.max(0, Math.sqrt(dof) - 6.5), Math.sqrt(dof) + 6.5];
}

const CELLS_PER_UNIT = 96;

/**
 * P(length > r) to an absolute 1e-9 or better, from cubic Hermite cells. The library's incomplete gamma function
 * takes 500 ns, which was most of the cost of the conditional quadrature.
 */
export class ChiTail {
  private readonly low: number;
  private readonly count: number;
  private readonly cells: Float64Array;

  constructor(dof: number) {
    const [low, high] = chiRange(dof);
    const density = chiDensity(dof);
    const node = (i: number): [number, number] => {
      const r = Math.max(1e-100, low + i / CELLS_PER_UNIT);
      return [chiSquareTail(r * r, dof), -density(r) / CELLS_PER_UNIT];
    };
    this.low = low;
    this.count = Math.ceil((high - low) * CELLS_PER_UNIT);
    this.cells = Float64Array.from(
      Array.from({ length: this.count }, (_, i) => hermiteCell(node(i), node(i + 1))).flat(),
    );
  }

  at(r: number): number {
    const position = (r - this.low) * CELLS_PER_UNIT;
    if (position <= 0) return 1;
    if (position >= this.count) return 0;
    return readCell(this.cells, position);
  }
}

export const chiTail: (dof: number) => ChiTail = memoise((dof: number) => new ChiTail(dof), 16);
