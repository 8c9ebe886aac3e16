import gammaln from '@stdlib/math-base-special-gammaln';
import { chebyshevNodes, interpolate } from '../numerics/chebyshev.js';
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

const PIECES_PER_UNIT = 8;
const DEGREE = 7;
const UNIT_NODES = chebyshevNodes(0, 1, DEGREE);

/**
 * P(length > r) to an absolute 1e-12, from polynomial pieces. The library's incomplete gamma function takes 500 ns,
 * which was most of the cost of the conditional quadrature.
 */
export const tabulatedChiTail: (dof: number) => (r: number) => number = memoise((dof: number) => {
  const [low, high] = chiRange(dof);
  const pieces = Array.from({ length: Math.ceil((high - low) * PIECES_PER_UNIT) + 1 }, (_, piece) =>
    UNIT_NODES.map((node) => chiSquareTail((low + (piece + node) / PIECES_PER_UNIT) ** 2, dof)),
  );
  return (r: number): number => {
    if (r <= low) return 1;
    if (r >= high) return 0;
    const position = (r - low) * PIECES_PER_UNIT;
    const piece = Math.floor(position);
    return interpolate(UNIT_NODES, pieces[piece], position - piece);
  };
}, 16);
