import {
  AR,
  CLR,
  CT,
  LM,
  LR,
  CW0,
  PStar,
  conditionalTest,
  defineTest,
  sampleTest,
  tStatistic,
  unbiasedTest,
} from '@weak-iv/core';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { CHUNK } from '../src/designs/q-sampler.js';
import { Tally, pairIndex } from '../src/experiment/tally.js';
import * as sims from '../src/index.js';

const { compare, customDesign, fixedOmega, simulate } = sims;
const designs = fixedOmega({ k: 4, rho: 0.8, lambda: 6, beta: [-0.5, 0, 1] });
const generator = (random, { n }) => ({ y: random.normals(n), x: random.normals(n), z: [random.normals(n)] });

it('the packed tally counts what a plain loop counts', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: CHUNK }), fc.integer({ min: 1, max: 5 }), (seed, size, tests) => {
      const [random, tally] = [sims.createStream(seed), new Tally(tests)];
      const plain = tally.decisions.map(
        (bytes) => (bytes.set(bytes.map(() => +(random.uniform() < 0.6))), [...bytes].slice(0, size)),
      );
      const counts = new Array(pairIndex(tests, 0)).fill(0);
      tally.addTo(counts, tests, size);
      plain.forEach((a, i) =>
        plain.forEach((b, j) => expect(counts[pairIndex(i, j)]).toBe(a.filter((bit, at) => bit && b[at]).length)),
      );
    }),
  );
});

it('adding a design or a test changes no other number, and the seed changes them all', () => {
  const { rows } = simulate({ designs, tests: [CLR], draws: 3000 });
  const more = simulate({
    designs: [...sims.polar({ k: 4, r2: 1, theta: 1 }), ...fixedOmega({ k: 4, rho: 0.8, lambda: 2 }), ...designs],
    tests: [AR, CLR],
    draws: 3000,
  });
  expect(more.rows.filter((row) => row.test === 'CLR' && row.lambda === 6)).toEqual(rows);
  expect(simulate({ designs, tests: [CLR], draws: 3000, seed: 2 }).rows).not.toEqual(rows);
});

it('the fused loop for AR, LM and CLR counts exactly what their own rules count', () => {
  const points = [1, 2, 5, 400].flatMap((k) => sims.polar({ k, r2: [0, 9, 900], theta: [0, 0.1, 1.2] }));
  const [fused, general] = [
    [CLR, AR, LM],
    [{ ...CLR }, AR, LM],
  ].map((tests) => simulate({ designs: points, tests, draws: 5000, alpha: 0.1 }));
  expect(fused.cells).toEqual(general.cells);
});

it('standard errors, single and paired, are the spread over seeds', () => {
  const runs = Array.from({ length: 400 }, (_, seed) =>
    simulate({ designs: [designs[2]], tests: [CLR, LM], draws: 500, seed }),
  );
  for (const [pick, field] of [
    [(run) => run.rows[0], 'power'],
    [(run) => compare(run, 'CLR', 'LM')[0], 'difference'],
  ] as const) {
    const rows = runs.map(pick);
    const mean = (f) => rows.reduce((sum, row) => sum + f(row), 0) / rows.length;
    const centre = mean((row) => row[field]);
    expect(Math.abs(Math.sqrt(mean((row) => (row[field] - centre) ** 2)) / mean((row) => row.se) - 1)).toBeLessThan(
      0.14,
    );
  }
});

it('a target standard error is met, across several blocks', () => {
  const { rows } = simulate({ designs, tests: [AR], targetSe: 0.0009 });
  expect(rows[0].draws).toBe(308_642);
  for (const { se } of rows) expect(se).toBeLessThanOrEqual(0.0009);
});

it("a user's statistics give the library's tests", () => {
  const tests = [
    CLR,
    conditionalTest('my LR', (q) => q.qS - q.qT + Math.hypot(q.qS - q.qT, 2 * q.qST)),
    CT('2SLS'),
    unbiasedTest('my t', tStatistic('2SLS', 'null')),
  ];
  const result = simulate({ designs, tests, draws: 20_000 });
  for (const row of [...compare(result, 'CLR', 'my LR'), ...compare(result, 'CT-2SLS', 'my t')]) {
    expect(row.firstPower + row.secondPower - 2 * row.both).toBeLessThan(1e-3);
  }
});

it('sizeAndBias finds the tests that fail', () => {
  const [clr, lr, wald] = sims.sizeAndBias(
    simulate({
      designs: [...designs, ...fixedOmega({ k: 4, rho: 0.8, lambda: 0 })],
      tests: [CLR, LR, CW0('2SLS')],
      draws: 20_000,
    }),
  );
  expect(clr.finding).toBe('size holds; no bias found');
  expect(lr.finding).toMatch(/^over-rejects in fixed-omega .*lambda = 0/);
  expect(wald.finding).toMatch(/^size holds; biased in .*beta = -0.5/);
});

it('simulated P* has its exact size, and warns', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { r2, rate } = PStar.size(10);
  const [row] = simulate({ designs: sims.polar({ k: 10, r2, theta: 0 }), tests: [PStar], draws: 400_000 }).rows;
  expect(Math.abs(row.power - rate)).toBeLessThan(4 * row.se);
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/P\* over-rejects/));
  warn.mockRestore();
});

describe("a user's failure is reported with its cell and seed", () => {
  const own = customDesign('mine', { n: 12 }, generator);
  const fail = () => {
    throw new Error('no luck');
  };
  it.each([
    [
      designs,
      conditionalTest('T', (q) => (q.qS > 15 ? NaN : q.qS)),
      /test T failed in fixed-omega \(k = 4.* seed 9, block 0: the statistic returned NaN/,
    ],
    [designs, conditionalTest('T', fail), /test T failed in fixed-omega .* seed 9.*no luck/],
    [designs, defineTest({ name: 'T', statistic: (q) => q.qS, pValue: () => NaN }), /test T failed .*NaN/],
    [own, sampleTest('T', () => NaN), /test T failed in mine \(n = 12\) with seed 9.*p-value was NaN/],
    [own, { kind: 'sample', name: 'T', rejects: () => undefined }, /not true or false/],
    [customDesign('mine', {}, fail), AR, /generator failed in mine with seed 9.*no luck/],
    [
      customDesign('mine', { n: 12 }, (random, p) => ({ ...generator(random, p), x: Array(12).fill(NaN) })),
      AR,
      /generator failed .*NaN/,
    ],
  ])('%#', (given, test, message) =>
    expect(() => simulate({ designs: given, tests: [test], seed: 9, draws: 500 })).toThrow(message),
  );
});

describe("the thesis's algorithm", () => {
  const t = tStatistic('2SLS', 'null');
  const condition = { k: 5, rho: 0.5, qT: 40 };

  it('agrees with quadrature where the problem is well conditioned', () => {
    const [simulated] = sims.simulatedCriticalValues(t, [condition]);
    const exact = CT('2SLS').criticalValues(condition);
    expect(Math.abs(simulated.lower - exact.lower) + Math.abs(simulated.upper - exact.upper)).toBeLessThan(0.03);
  });

  it('leaves exactly alpha of its own draws outside', () => {
    const seen = [];
    const [{ lower, upper }] = sims.simulatedCriticalValues((q) => (seen.push(t(q)), t(q)), [condition], {
      draws: 4000,
    });
    expect(seen.filter((value) => value < lower || value > upper)).toHaveLength(200);
  });
});

it('a histogram has the density that it estimates', () => {
  const study = sims.distributionStudy({
    name: 'LM',
    designs: sims.givenQT({ k: 3, rho: 0, qT: 4 }),
    statistics: () => ({ lm: (q) => q.qST / 2 }),
    bins: { from: -2, to: 2, count: 40 },
  });
  const [{ density, mean, meanSe }] = sims.runStudy(study);
  expect(Math.abs(mean)).toBeLessThan(4 * meanSe);
  for (const { x, density: height, se } of density)
    expect(Math.abs(height - Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI))).toBeLessThan(4 * se);
});

it('a conditional test keeps its size below the smallest tabulated qT', () => {
  const designs = sims.givenQT({ k: 5, rho: 0, qT: 1e-12 });
  const [{ power, se }] = simulate({ designs, tests: [CT('Fuller')], draws: 20_000 }).rows;
  expect(Math.abs(power - 0.05)).toBeLessThan(4 * se);
});

it.each([
  [(sample) => ({ ...sample, control: [sample.x] }), /"control", which no test reads/],
  [(sample) => ({ ...sample, y: sample.x + sample.y }), /Arithmetic does not apply to whole arrays/],
])("a generator's slip is named (%#)", (spoil, message) => {
  const designs = sims.customDesign('slip', {}, (random) =>
    spoil({ y: random.normals(9), x: random.normals(9), z: [random.normals(9)] }),
  );
  expect(() => simulate({ designs, tests: [AR], draws: 100 })).toThrow(message);
});
