// For sims alone: the package does not export this.
import { CELLS, FIRST_CELL, HIGH_WORD } from '../conditional/critical-table.js';
import { likelihoodRatio } from '../model/q.js';
import { chiSquareCritical } from '../special/chi-square.js';
import { AR, AR0 } from '../tests/ar.js';
import { CLR, clrTable } from '../tests/clr.js';
import { LM, LM0, LM1 } from '../tests/lm.js';
import type { Test } from '../tests/test.js';

export const KERNEL_DRAWS = 1024;

/**
 * Five numbers a draw: the first coordinates of S and T before their means, and the qS, qST and qT of the other
 * coordinates. It is a module constant because V8 then compiles its address and length into the loop.
 */
const noise = new Float64Array(5 * KERNEL_DRAWS);
const box = new Float64Array(1);
const words = new Uint32Array(box.buffer);
const [high, first, count] = [HIGH_WORD, FIRST_CELL, CELLS];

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

/** Tallies draws from `from` on, and stops at the first whose CLR cell is not tabulated. */
function countTabulated(
  from: number,
  size: number,
  c: number,
  d: number,
  ar: number,
  lm: number,
  cells: Float64Array,
  counts: number[],
): number {
  let byAr = 0,
    byLm = 0,
    byClr = 0,
    arLm = 0,
    arClr = 0,
    lmClr = 0;
  let i = from;
  for (; i < size; i++) {
    const at = 5 * i;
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
    const a = +(qS > ar) | 0;
    const l = +(qST * qST > lm * qT) | 0;
    const r = +(qST * qST > clr * (clr + qT - qS)) | 0;
    byAr = (byAr + a) | 0;
    byLm = (byLm + l) | 0;
    byClr = (byClr + r) | 0;
    arLm = (arLm + (a & l)) | 0;
    arClr = (arClr + (a & r)) | 0;
    lmClr = (lmClr + (l & r)) | 0;
  }
  [byAr, arLm, byLm, arClr, lmClr, byClr].forEach((value, pair) => (counts[pair] += value));
  return i;
}

/**
 * A function that adds to `counts` how often each pair among AR, LM and CLR rejects the loaded draws (the lower triangle, by rows),
 * when Omega is known and the means are (c, d). These are the tests' own decisions, but faster for never storing Q.
 */
export function classicalCounter(
  { k, c, d }: { k: number; c: number; d: number },
  alpha: number,
): (counts: number[], size: number) => void {
  const [ar, lm, table] = [chiSquareCritical(alpha, k), chiSquareCritical(alpha, 1), clrTable(k, alpha)];
  return (counts, size) => {
    const countFrom = (from: number): number => countTabulated(from, size, c, d, ar, lm, table.upper, counts);
    for (let i = countFrom(0); i < size;) {
      const [s, t] = [noise[5 * i] + c, noise[5 * i + 1] + d];
      const q = { qS: s * s + noise[5 * i + 2], qST: s * t + noise[5 * i + 3], qT: t * t + noise[5 * i + 4] };
      const { upper } = table.at(q.qT);
      // That may have filled the draw's cell.
      const next = countFrom(i);
      if (next === i) {
        const [a, l, r] = [q.qS > ar, q.qST * q.qST > lm * q.qT, likelihoodRatio(q) > upper].map(Number);
        [a, a & l, l, a & r, l & r, r].forEach((value, pair) => (counts[pair] += value));
      }
      i = next > i ? next : countFrom(i + 1);
    }
  };
}
