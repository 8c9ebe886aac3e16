import { chiSquareCritical, chiSquareTail, fTail, normalCdf, normalQuantile } from '@weak-iv/core';
import { describe, expect, it } from 'vitest';
import { createStream } from '../src/index.js';

const mean = (values, f = (x) => x) => values.reduce((sum, value, i) => sum + f(value, i), 0) / values.length;

/** Pearson's test of the draws against cells whose edges and upper tail probabilities are given. */
function fitPValue(values, edges, tails) {
  const counts = new Array(edges.length + 1).fill(0);
  for (const value of values) {
    let [low, high] = [0, edges.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (value > edges[middle]) low = middle + 1;
      else high = middle;
    }
    counts[low]++;
  }
  const expected = counts.map((_, i) => values.length * ((tails[i - 1] ?? 1) - (tails[i] ?? 0)));
  return chiSquareTail(
    counts.reduce((sum, count, i) => sum + (count - expected[i]) ** 2 / expected[i], 0),
    edges.length,
  );
}

const TAILS = [0.99999, 0.9999, 0.999, ...Array.from({ length: 99 }, (_, i) => 0.99 - i / 100), 1e-3, 1e-4, 1e-5];

describe('normal draws', () => {
  const values = createStream(1, 'normal').normals(4e6);

  it('have the right moments and shape', () => {
    for (const [power, moment, variance] of [
      [1, 0, 1],
      [2, 1, 2],
      [3, 0, 15],
      [4, 3, 96],
      [6, 15, 10170],
    ]) {
      expect(Math.abs(mean(values, (x) => x ** power) - moment)).toBeLessThan(4 * Math.sqrt(variance / values.length));
    }
    expect(
      fitPValue(
        values,
        TAILS.map((p) => -normalQuantile(p)),
        TAILS,
      ),
    ).toBeGreaterThan(1e-4);
  });

  it('reach into both far tails', () => {
    const [random, buffer, far] = [createStream(1, 'tails'), new Float64Array(1e6), []];
    for (let round = 0; round < 60; round++) {
      random.fillNormal(buffer);
      for (let i = 0; i < buffer.length; i++) if (Math.abs(buffer[i]) > 3.5) far.push(buffer[i]);
    }
    for (const cut of [3.5, 3.7, 4, 4.5, 5]) {
      const expected = 6e7 * normalCdf(-cut);
      for (const sign of [1, -1])
        expect(Math.abs(far.filter((x) => sign * x > cut).length - expected)).toBeLessThan(4 * Math.sqrt(expected));
    }
  });

  it('are not correlated with their neighbours, in level or in size', () => {
    for (const lag of [1, 2, 128, 1024]) {
      const later = values.subarray(lag);
      expect(Math.abs(mean(later, (x, i) => x * values[i]))).toBeLessThan(4 / 2000);
      expect(Math.abs(mean(later, (x, i) => (x * x - 1) * (values[i] ** 2 - 1)))).toBeLessThan(8 / 2000);
    }
  });
});

it.each([0.5, 1, 2, 3, 19, 400])('chi-square(%d) draws have the right moments, shape and tails', (dof) => {
  const values = new Float64Array(2e6);
  createStream(1, 'chi-square', dof).fillChiSquare(values, dof);
  expect(Math.abs(mean(values) - dof)).toBeLessThan(4 * Math.sqrt((2 * dof) / values.length));
  expect(Math.abs(mean(values, (x) => (x - dof) ** 2) - 2 * dof)).toBeLessThan(
    4 * Math.sqrt((8 * dof * (dof + 6)) / values.length),
  );
  expect(
    fitPValue(
      values,
      TAILS.map((p) => chiSquareCritical(p, dof)),
      TAILS,
    ),
  ).toBeGreaterThan(1e-4);
});

it("Student's t and uniform draws fit their distributions", () => {
  const random = createStream(1, 'others');
  const edges = [0.5, 1, 2, 5, 15];
  expect(
    fitPValue(
      Array.from({ length: 2e5 }, () => Math.abs(random.studentT(3))),
      edges,
      edges.map((t) => fTail(t * t, 1, 3)),
    ),
  ).toBeGreaterThan(1e-4);
  const cuts = [0.001, 0.1, 0.5, 0.9, 0.999];
  expect(
    fitPValue(
      Array.from({ length: 2e5 }, random.uniform),
      cuts,
      cuts.map((u) => 1 - u),
    ),
  ).toBeGreaterThan(1e-4);
});

it('streams with neighbouring keys are distinct and independent', () => {
  const starts = Array.from({ length: 20_001 }, (_, block) => createStream(1, 'run', block).normals(2));
  expect(new Set(starts.map(String)).size).toBe(starts.length);
  expect(
    fitPValue(
      starts.map(([first]) => first),
      [-2, -1, 0, 1, 2],
      [2, 1, 0, -1, -2].map(normalCdf),
    ),
  ).toBeGreaterThan(1e-4);
  expect(Math.abs(mean(starts.slice(1), ([first], i) => first * starts[i][0]))).toBeLessThan(4 / Math.sqrt(20_000));
  const [one, two] = [1, 2].map((seed) => createStream(seed, 'run').normals(1e6));
  expect(Math.abs(mean(one, (x, i) => x * two[i]))).toBeLessThan(4e-3);
});

it('a key always names the same stream', () => {
  expect(createStream(7, 'a').normals(5)).toEqual(createStream('7', 'a').normals(5));
  expect(createStream(7, 'a', 'b').normal()).not.toBe(createStream(7, 'ab').normal());
  expect(() => createStream(NaN)).toThrow(/seed/);
});
