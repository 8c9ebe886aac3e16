/** The four coefficients of the cubic on [0, 1] with the given value and slope at each end. */
export function hermiteCell([f0, d0]: readonly number[], [f1, d1]: readonly number[]): number[] {
  return [f0, d0, 3 * (f1 - f0) - 2 * d0 - d1, 2 * (f0 - f1) + d0 + d1];
}

/** The value at `position`, in cells, of such cubics stored one after another. */
export function readCell(cells: Float64Array, position: number): number {
  const cell = position | 0;
  const t = position - cell;
  return cells[4 * cell] + t * (cells[4 * cell + 1] + t * (cells[4 * cell + 2] + t * cells[4 * cell + 3]));
}
