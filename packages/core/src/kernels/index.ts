// For sims alone: the package does not export this.
import { CELLS, type CriticalTable, FIRST_CELL, HIGH_WORD } from '../conditional/critical-table.js';
import { likelihoodRatio } from '../model/q.js';
import { chiSquareCritical } from '../special/chi-square.js';
import { AR, AR0 } from '../tests/ar.js';
import { CLR, clrTable } from '../tests/clr.js';
import { LM, LM0, LM1 } from '../tests/lm.js';
import type { Test } from '../tests/test.js';

export { requireNoCaret } from '../errors.js';

/** A power of two. */
export const KERNEL_DRAWS = 1024;

// The arrays are module constants because V8 then compiles their addresses and lengths into the loop.
/** Five numbers a draw: the first coordinates of S and T before their means, and the qS, qST and qT of the others. */
const noise = new Float64Array(5 * KERNEL_DRAWS);
/** A copy of the CLR table last used. */
const cells = new Float64Array(3 * CELLS);
let cellsFrom: Float64Array | undefined;
const outcomes = new Int32Array(8);
const box = new Float64Array(1);
const words = new Uint32Array(box.buffer);
const [high, first, count, mask] = [HIGH_WORD, FIRST_CELL, CELLS, KERNEL_DRAWS - 1];

const POSITIONS = new Map<Test, number>([
  [AR, 0],
  [AR0, 0],
  [LM, 1],
  [LM0, 1],
  [LM1, 1],
  [CLR, 2],
]);

/** A test's place in the order AR, LM, CLR, if it is one of them. */
export function classicalPosition(test: Test): number | undefined {
  return POSITIONS.get(test);
}

export function loadNoise(columns: readonly Float64Array[], size: number): void {
  columns.forEach((column, j) => {
    for (let i = 0; i < size; i++) noise[5 * i + j] = column[i];
  });
}

/** Counts draws from `from` on, and stops at the first whose CLR cell is not tabulated. */
function countTabulated(from: number, size: number, c: number, d: number, ar: number, lm: number): number {
  let i = from;
  for (; i < size; i++) {
    // The mask changes nothing, and spares V8 its overflow checks.
    const at = 5 * (i & mask);
    const s = noise[at] + c;
    const t = noise[at + 1] + d;
    const qS = s * s + noise[at + 2];
    const qST = s * t + noise[at + 3];
    const qT = t * t + noise[at + 4];
    box[0] = qT;
    const cell = (words[high] >>> 15) - first;
    if (cell < 0 || cell >= count) break;
    const clr = cells[3 * cell] + qT * (cells[3 * cell + 1] + qT * cells[3 * cell + 2]);
    if (clr !== clr) break;
    outcomes[+(qS > ar) | (+(qST * qST > lm * qT) << 1) | (+(qST * qST > clr * (clr + qT - qS)) << 2)]++;
  }
  return i;
}

interface Rules {
  readonly ar: number;
  readonly lm: number;
  readonly table: CriticalTable;
}

export function classicalRules(k: number, alpha: number): Rules {
  return { ar: chiSquareCritical(alpha, k), lm: chiSquareCritical(alpha, 1), table: clrTable(k, alpha) };
}

/**
 * Adds the loaded draws to eight counts, one for each outcome of AR, LM and CLR (bits 0 to 2 of its index), when Omega
 * is known and the means are (c, d). These are the tests' own decisions, but Q is never stored.
 */
export function countClassical({ ar, lm, table }: Rules, c: number, d: number, size: number, counts: number[]): void {
  if (cellsFrom !== table.upper) cells.set((cellsFrom = table.upper));
  outcomes.fill(0);
  for (let i = countTabulated(0, size, c, d, ar, lm); i < size;) {
    const [s, t] = [noise[5 * i] + c, noise[5 * i + 1] + d];
    const q = { qS: s * s + noise[5 * i + 2], qST: s * t + noise[5 * i + 3], qT: t * t + noise[5 * i + 4] };
    const { upper } = table.at(q.qT);
    // That may have filled the draw's cell.
    cells.set(table.upper);
    const next = countTabulated(i, size, c, d, ar, lm);
    if (next === i) outcomes[+(q.qS > ar) + 2 * +(q.qST * q.qST > lm * q.qT) + 4 * +(likelihoodRatio(q) > upper)]++;
    i = next > i ? next : countTabulated(i + 1, size, c, d, ar, lm);
  }
  for (let outcome = 0; outcome < 8; outcome++) counts[outcome] += outcomes[outcome];
}
