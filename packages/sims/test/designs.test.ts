import {
  AR,
  AR0,
  CLR,
  CW,
  LM,
  LM0,
  LM1,
  LM2,
  LMW,
  chiSquareCritical,
  fTail,
  rejectsSample,
  sampleTest,
  sufficientStatistics,
} from '@weak-iv/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as sims from '../src/index.js';

const { fixedOmega, fixedSigma, noncentralityOf, simulate } = sims;
const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
const native = fc.record({
  k: fc.integer({ min: 1, max: 9 }),
  lambda: between(0.1, 50),
  rho: between(-0.95, 0.95),
  beta: between(-4, 4),
  beta0: between(-4, 4),
});
const variance = between(0.2, 5);

/** Q is unchanged when both means change sign. */
function expectSameLaw(first, second) {
  const [a, b] = [first, second].map(noncentralityOf);
  for (const f of [({ c }) => c * c, ({ d }) => d * d, ({ c, d }) => c * d, ({ rho }) => rho])
    expect(f(a)).toBeCloseTo(f(b), 7);
}

describe('known-Omega designs', () => {
  it('convert into each other', () => {
    fc.assert(
      fc.property(native, variance, variance, (point, first, varianceV) => {
        for (const design of [
          ...fixedOmega({ ...point, varianceR: first, varianceV }),
          ...fixedSigma({ ...point, varianceU: first, varianceV }),
        ]) {
          for (const convert of [sims.toPolar, sims.toFixedOmega, sims.toFixedSigma]) {
            expectSameLaw(convert(design), design);
            expectSameLaw(convert(sims.toPolar(design)), design);
          }
        }
      }),
    );
  });

  it("fixed-Sigma has Van de Sijpe and Windmeijer's noncentralities (16) to (18)", () => {
    fc.assert(
      fc.property(native, variance, variance, (point, varianceU, varianceV) => {
        const { c, d } = noncentralityOf(fixedSigma({ ...point, varianceU, varianceV })[0]);
        const delta = (point.beta - point.beta0) * Math.sqrt(varianceV / varianceU);
        const [strength, spread, rest] = [
          point.lambda / varianceV,
          1 + 2 * point.rho * delta + delta ** 2,
          1 - point.rho ** 2,
        ];
        expect(c * c).toBeCloseTo((strength * delta ** 2) / spread, 7);
        expect(c * d).toBeCloseTo((strength * delta * (1 + point.rho * delta)) / spread / Math.sqrt(rest), 7);
        expect(c * c + d * d).toBeCloseTo(strength / rest, 7);
      }),
    );
  });

  it('fixed-Omega has those of their appendix A.4.2', () => {
    fc.assert(
      fc.property(native, variance, variance, (point, varianceR, varianceV) => {
        const { c, d } = noncentralityOf(fixedOmega({ ...point, varianceR, varianceV })[0]);
        const { beta, beta0, lambda, rho } = point;
        const covariance = rho * Math.sqrt(varianceR * varianceV);
        const sigma2 = varianceR - 2 * beta0 * covariance + beta0 ** 2 * varianceV;
        const cross = varianceR - (beta + beta0) * covariance + beta * beta0 * varianceV;
        expect(c * c).toBeCloseTo((lambda * (beta - beta0) ** 2) / sigma2, 6);
        expect(d * d).toBeCloseTo((lambda * cross ** 2) / sigma2 / (varianceR * varianceV - covariance ** 2), 6);
      }),
    );
  });

  it('fixing beta and moving beta0 mirrors the fixed-Sigma curve, and unit variances lose nothing there', () => {
    fc.assert(
      fc.property(native, variance, variance, ({ beta, beta0: delta, ...rest }, varianceU, varianceV) => {
        expectSameLaw(
          sims.fixedBeta({ ...rest, beta, beta0: [beta - delta] })[0],
          fixedSigma({ ...rest, beta: beta + delta, beta0: beta })[0],
        );
        const unit = { ...rest, lambda: rest.lambda / varianceV, beta: delta * Math.sqrt(varianceV / varianceU) };
        expectSameLaw(fixedSigma({ ...rest, beta: delta, varianceU, varianceV })[0], fixedSigma(unit)[0]);
      }),
    );
  });

  it('simulated power is the exact power', () => {
    const designs = [
      ...fixedOmega({ k: [1, 2, 20], rho: 0.7, lambda: 12, beta: 1.4, beta0: 0.6, varianceR: 2 }),
      ...fixedSigma({ k: 5, rho: 0.99, lambda: 4, beta: [-1, 0, 2] }),
      ...sims.polar({ k: 3, r2: 15, theta: [0.4, Math.PI / 2] }),
    ];
    const tests = [AR, LM, CLR];
    simulate({ designs, tests, draws: 200_000 }).rows.forEach((row, i) => {
      const exact = sims.exactPower(tests[i % 3], designs[Math.floor(i / 3)]);
      expect(Math.abs(row.power - exact)).toBeLessThan(4 * sims.rateSe(exact, row.draws) + 1e-5);
    });
  });

  it('strengthForPower inverts exactPower', () => {
    const [design] = fixedOmega({ k: 4, rho: 0.3, lambda: 1, beta: 0.5 });
    for (const test of [AR, LM, CLR])
      expect(sims.exactPower(test, { ...design, lambda: sims.strengthForPower(test, design, 0.8) })).toBeCloseTo(
        0.8,
        6,
      );
    expect(() => sims.strengthForPower(AR, { ...design, beta: 0 }, 0.8)).toThrow(/At the null/);
  });
});

describe('finite-sample designs', () => {
  it('design I from its sufficient statistics is design I from whole samples', () => {
    const [fast, raw] = [false, true].map((whole) =>
      simulate({
        designs: sims.staigerStockI({
          n: 12,
          k: 3,
          rho: [0.2, 0.9],
          lambda: 6,
          beta: [0.3, -0.8],
          beta0: 0.3,
          raw: whole,
        }),
        tests: [AR, AR0, LM0, LM1, LM2, LMW, CLR],
        draws: 40_000,
      }),
    );
    fast.rows.forEach((row, i) =>
      expect(Math.abs(row.power - raw.rows[i].power)).toBeLessThan(4 * Math.hypot(row.se, raw.rows[i].se)),
    );
  });

  it('the size of AR in design I is an F probability', () => {
    const [row] = simulate({
      designs: sims.staigerStockI({ n: 20, k: 4, rho: 0.5, lambda: 3 }),
      tests: [AR],
      draws: 500_000,
    }).rows;
    expect(Math.abs(row.power - fTail(chiSquareCritical(0.05, 4) / 4, 4, 16))).toBeLessThan(4 * row.se);
  });

  it("the restricted first stage has mean pi times Moreira's d of (11)", () => {
    const [design] = sims.staigerStockI({ n: 10, k: 1, rho: 0.5, lambda: 25, beta: 1 });
    const omega = sims.omegaOf(design);
    const fitted = Array.from({ length: 4000 }, (_, i) => {
      const { piHat, standardise } = sufficientStatistics(sims.drawSample(design, 1, i), { beta0: 0, omega });
      return standardise(piHat)[0];
    });
    expect(Math.abs(fitted.reduce((a, b) => a + b) / 4000 - (5 * (omega.yy - omega.xy)) / omega.yy)).toBeLessThan(
      4 / Math.sqrt(4000),
    );
  });

  it.each([4, 5])('design II from the sums of %d cells counts what whole samples count', (cells) => {
    const designs = sims.staigerStockII({ n: 20, k: 4, cells, rho: 0.5, lambda: [0, 9], beta: [0.2, 1], beta0: 0.2 });
    const tests = [AR, LM0, LM2, LMW];
    const viaSample = {
      kind: 'sample' as const,
      name: 'LMW again',
      rejects: (sample, { beta0 }, alpha) => rejectsSample(LMW, sample, { beta0 }, alpha),
    };
    const [sums, whole] = [tests, [...tests, viaSample]].map((list) => simulate({ designs, tests: list, draws: 2000 }));
    expect(whole.rows.filter(({ test }) => test !== viaSample.name)).toEqual(sums.rows);
    for (const row of sims.compare(whole, 'LMW', viaSample.name)) expect(row.se).toBe(0);
  });

  it('the errors of design II have unit variance, correlation rho and the skew of a chi-square', () => {
    const { y: u, x: v } = sims.drawSample(sims.staigerStockII({ n: 400_000, k: 4, rho: 0.5, lambda: 0 })[0], 1);
    const mean = (f) => Array.from(u, (value, i) => f(value, v[i])).reduce((a, b) => a + b) / u.length;
    expect(mean((a) => a * a)).toBeCloseTo(1, 1);
    expect(mean((a, b) => a * b)).toBeCloseTo(0.5, 1);
    expect(mean((_, b) => b ** 3)).toBeCloseTo(Math.sqrt(8), 0);
  });

  it('a conditional Wald test keeps its size with Omega estimated in a large sample', () => {
    const [row] = simulate({
      designs: sims.staigerStockI({ n: 5000, k: 3, rho: 0.8, lambda: 2 }),
      tests: [CW('LIML')],
      draws: 4000,
    }).rows;
    expect(Math.abs(row.power - 0.05)).toBeLessThan(4 * row.se);
  });
});

it.each([
  [() => fixedOmega({ k: 2, rho: 1, lambda: 1 }), /rho is 1/],
  [() => fixedOmega({ k: 2, rho: 0, lamda: 1 } as never), /no parameter "lamda"/],
  [() => fixedOmega({ k: [], rho: 0, lambda: 1 }), /list for k is empty/],
  [() => sims.staigerStockII({ n: 21, k: 4, rho: 0, lambda: 1 }), /multiple of k/],
  [() => sims.polar({ k: 2, r2: Array(1000).fill(1), theta: Array(1000).fill(1) }), /limit is 100000/],
  [
    () => simulate({ designs: sims.polar({ k: 2, r2: 1, theta: 0 }), tests: [sampleTest('raw', () => 1)] }),
    /needs whole samples/,
  ],
])('names the fault in a bad design (%#)', (make, message) => expect(make).toThrow(message));
