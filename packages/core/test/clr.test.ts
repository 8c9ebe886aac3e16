import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as core from '../src/index.js';
import { clrTailByQuadrature } from '../src/tests/clr-distribution.js';
import { between, relativeError } from './support.js';

const reference = readFileSync(new URL('fixtures/clr-p-values.csv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(',').map(Number));

it('matches all 240 reference p-values to a relative 1e-8, also by quadrature alone', () => {
  expect(reference).toHaveLength(240);
  for (const [k, qT, lr, p] of reference) {
    expect(relativeError(core.clrPValue({ k, qT, lr }), p)).toBeLessThan(1e-8);
    expect(relativeError(clrTailByQuadrature(lr, qT, k), p)).toBeLessThan(1e-8);
  }
});

it('is chi-square(k) at qT = 0, and chi-square(1) for large qT or one instrument', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), between(0.01, 150), (k, lr) => {
      expect(relativeError(core.clrPValue({ k, qT: 0, lr }), core.chiSquareTail(lr, k))).toBeLessThan(1e-8);
      expect(relativeError(core.clrPValue({ k, qT: 1e13, lr }), core.chiSquareTail(lr, 1))).toBeLessThan(1e-8);
      expect(core.clrPValue({ k: 1, qT: 3, lr })).toBe(core.chiSquareTail(lr, 1));
    }),
  );
});

it('agrees with the general conditional quadrature, whose critical value it inverts', () => {
  const general = core.conditionalTest('LR by rays', core.likelihoodRatio);
  fc.assert(
    fc.property(
      fc.constantFrom(1, 2, 3, 10, 100),
      between(-5, 7),
      fc.constantFrom(0.01, 0.05, 0.2),
      (k, log, alpha) => {
        const qT = Math.exp(log);
        const { upper } = general.criticalValues({ k, qT, rho: 0 }, alpha);
        expect(core.clrPValue({ k, qT, lr: upper })).toBeCloseTo(alpha, 7);
        expect(relativeError(core.clrCriticalValue({ k, qT }, alpha), upper)).toBeLessThan(1e-5);
      },
    ),
  );
});
