const BLOCK = 128;

/**
 * The upper triangular R of a QR factorisation, updated a block of rows at a time by Householder reflections, so
 * that memory does not grow with the rows and no cross-product is ever formed. It is ours because ml-matrix, which
 * needs the whole matrix, took 14 s and 1.3 GB for a million rows.
 */
export class TriangularFactor {
  /** R by rows: entry (i, j) is at i * size + j. Its diagonal is never negative, and R'R = A'A. */
  readonly r: Float64Array;
  private block: Float64Array = new Float64Array(0);

  constructor(readonly size: number) {
    this.r = new Float64Array(size * size);
  }

  /** Appends rows `from` to `to` (exclusive) of the given columns to A. */
  add(columns: readonly ArrayLike<number>[], from = 0, to: number = columns[0].length): this {
    const needed = this.size * Math.min(BLOCK, to - from);
    if (this.block.length < needed) this.block = new Float64Array(needed);
    const { block, size } = this;
    for (let start = from; start < to; start += BLOCK) {
      const rows = Math.min(BLOCK, to - start);
      for (let j = 0; j < size; j++) {
        const column = columns[j];
        for (let i = 0; i < rows; i++) block[j * rows + i] = column[start + i];
      }
      reflect(this.r, size, block, rows);
    }
    return this;
  }

  at(row: number, column: number): number {
    return this.r[row * this.size + column];
  }

  /** The length of a column of A. */
  norm(column: number): number {
    let sum = 0;
    for (let i = 0; i <= column; i++) sum += this.at(i, column) ** 2;
    return Math.sqrt(sum);
  }
}

/** Folds a block, stored by columns, into R, and overwrites the block. */
function reflect(r: Float64Array, size: number, block: Float64Array, rows: number): void {
  for (let j = 0; j < size; j++) {
    const pivot = j * rows;
    let squares = 0;
    for (let i = 0; i < rows; i++) squares += block[pivot + i] * block[pivot + i];
    if (squares === 0) continue;
    const diagonal = r[j * size + j];
    const norm = Math.sqrt(diagonal * diagonal + squares);
    const head = diagonal + norm;
    r[j * size + j] = norm;
    for (let l = j + 1; l < size; l++) {
      const other = l * rows;
      let dot = head * r[j * size + l];
      for (let i = 0; i < rows; i++) dot += block[pivot + i] * block[other + i];
      const multiple = dot / norm / head;
      // The row is negated to keep the diagonal positive.
      r[j * size + l] = multiple * head - r[j * size + l];
      for (let i = 0; i < rows; i++) block[other + i] -= multiple * block[pivot + i];
    }
  }
}
