import { chebyshevNodes, interpolate } from '../numerics/chebyshev.js';
import type { CriticalValues } from './regions.js';

const LOWEST_OCTAVE = -32;
const OCTAVES = 64;
const OCTAVES_PER_PANEL = 4;
const CELLS_PER_OCTAVE = 32;
const DEGREE = 6;
const NARROWEST_PIECE = 2 ** -8;

export const CELLS = OCTAVES * CELLS_PER_OCTAVE;
/** Which 32-bit half of a double holds its exponent on this machine. */
export const HIGH_WORD: number = new Uint32Array(new Float64Array([1]).buffer)[0] === 0 ? 1 : 0;
/** The cell of a qT is (its high word >>> 15) - FIRST_CELL: its exponent and five leading bits, with no logarithm. */
export const FIRST_CELL = (1023 + LOWEST_OCTAVE) * CELLS_PER_OCTAVE;

/** The exact critical values at one qT, and how far others are from meeting the test's conditions there. */
export interface ExactCriticalValues {
  solve(qT: number): CriticalValues;
  error(qT: number, values: CriticalValues): number;
}

interface Piece {
  readonly nodes: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/**
 * Critical values as a function of qT, for simulations. Polynomial pieces in log qT are halved until the exact size
 * of the interpolated region is within `tolerance` between their nodes. A range of qT is tabulated when a draw first
 * falls in it, and independently of every other range, so the values do not depend on the order of the draws.
 */
export class CriticalTable {
  /** Three coefficients of a quadratic in qT for each cell; NaN sends the caller to `at`. */
  readonly lower: Float64Array = new Float64Array(3 * CELLS).fill(NaN);
  readonly upper: Float64Array = new Float64Array(3 * CELLS).fill(NaN);
  private readonly panels: Piece[][] = [];

  constructor(
    private readonly exact: ExactCriticalValues,
    private readonly tolerance: number,
  ) {}

  at(qT: number): CriticalValues {
    const octave = Math.min(LOWEST_OCTAVE + OCTAVES - 1e-9, Math.max(LOWEST_OCTAVE, Math.log2(qT)));
    const index = Math.floor((octave - LOWEST_OCTAVE) / OCTAVES_PER_PANEL);
    const pieces = (this.panels[index] ??= this.fit(LOWEST_OCTAVE + index * OCTAVES_PER_PANEL, OCTAVES_PER_PANEL));
    const piece = pieces.find(({ nodes }) => octave < nodes[DEGREE]) ?? pieces[pieces.length - 1];
    return valuesOf(piece, octave);
  }

  /** The critical values for many qT at once. */
  lookUp(qT: Float64Array, size: number, lowerOut: Float64Array, upperOut: Float64Array): void {
    const words = new Uint32Array(qT.buffer, qT.byteOffset, 2 * size);
    const { lower, upper } = this;
    for (let i = 0; i < size; i++) {
      const cell = (words[2 * i + HIGH_WORD] >>> 15) - FIRST_CELL;
      const x = qT[i];
      const at = 3 * cell;
      if (cell < 0 || cell >= CELLS || Number.isNaN(upper[at])) {
        const values = this.at(x);
        lowerOut[i] = values.lower;
        upperOut[i] = values.upper;
        // If that filled the cell, read the cell, as every later draw will.
        if (cell < 0 || cell >= CELLS || Number.isNaN(upper[at])) continue;
      }
      lowerOut[i] = lower[at] + x * (lower[at + 1] + x * lower[at + 2]);
      upperOut[i] = upper[at] + x * (upper[at + 1] + x * upper[at + 2]);
    }
  }

  private fit(from: number, width: number): Piece[] {
    const nodes = chebyshevNodes(from, from + width, DEGREE);
    const solved = nodes.map((octave) => this.exact.solve(2 ** octave));
    const piece = { nodes, lower: solved.map((v) => v.lower), upper: solved.map((v) => v.upper) };
    const good = [0.03, 0.15, 0.37, 0.63, 0.85, 0.97].every((share) => {
      const octave = from + share * width;
      return this.exact.error(2 ** octave, valuesOf(piece, octave)) <= this.tolerance;
    });
    if (!good && width > NARROWEST_PIECE)
      return [...this.fit(from, width / 2), ...this.fit(from + width / 2, width / 2)];
    // A narrower piece bends too sharply for the cells.
    if (width >= 1) this.fillCells(piece, from, width);
    return [piece];
  }

  private fillCells(piece: Piece, from: number, width: number): void {
    for (let i = 0; i < width * CELLS_PER_OCTAVE; i++) {
      const base = 2 ** (from + Math.floor(i / CELLS_PER_OCTAVE));
      const step = base / CELLS_PER_OCTAVE / 2;
      const middle = base + (2 * (i % CELLS_PER_OCTAVE) + 1) * step;
      const samples = [-1, 0, 1].map((side) => valuesOf(piece, Math.log2(middle + side * step)));
      const at = 3 * ((from - LOWEST_OCTAVE) * CELLS_PER_OCTAVE + i);
      for (const end of ['lower', 'upper'] as const) {
        const [left, centre, right] = samples.map((values) => values[end]);
        const slope = centre === -Infinity ? 0 : (right - left) / (2 * step);
        const bend = centre === -Infinity ? 0 : (right - 2 * centre + left) / (2 * step * step);
        this[end].set([centre - middle * (slope - middle * bend), slope - 2 * middle * bend, bend], at);
      }
    }
  }
}

function valuesOf({ nodes, lower, upper }: Piece, octave: number): CriticalValues {
  return {
    lower: lower[0] === -Infinity ? -Infinity : interpolate(nodes, lower, octave),
    upper: interpolate(nodes, upper, octave),
  };
}

/** The error in size that a table allows at its check points: a third of the 1e-4 that it promises at the 5% level. */
export function tableTolerance(alpha: number): number {
  return Math.min(3e-5, 1e-3 * alpha);
}
