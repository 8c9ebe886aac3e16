// Every statistic that core computes from Q, against the papers' matrix formulas on the raw sample.
import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix, inverse } from 'ml-matrix';
import { expect, it } from 'vitest';
import * as core from '../src/index.js';
import { between, form, matrixOf, projection, sampleOf, samples, textbook } from './support.js';

const close = (value, expected) => expect(Math.abs(value - expected)).toBeLessThan(1e-7 * (1 + Math.abs(expected)));
const forSamples = (check, least = 1) => fc.assert(fc.property(samples(least), between(-3, 3), check));
const vector = Matrix.columnVector;
const KNOWN = { yy: 3, xy: 0.7, xx: 1.2 };
const knownMatrix = new Matrix([
  [KNOWN.yy, KNOWN.xy],
  [KNOWN.xy, KNOWN.xx],
]);

it("Moreira's (3), (10), (12), (13) and LMW", () => {
  forSamples((sample, beta0) => {
    const { I, Y, Z, P, omega, x, n } = textbook(sample);
    const [a, b] = [vector([beta0, 1]), vector([1, -beta0])];
    const u0 = Y.mmul(b);
    const along = (fitted, variance) => form(fitted, I, u0) ** 2 / form(fitted, I) / variance;
    const restricted = (covariance) => P.mmul(Y).mmul(inverse(covariance)).mmul(a);
    const M0 = Matrix.sub(I, projection(u0));
    const pi0 = inverse(Z.transpose().mmul(M0).mmul(Z)).mmul(Z.transpose()).mmul(M0).mmul(x);

    const [q, known] = [undefined, KNOWN].map((given) => core.qAt(core.momentsOf(sample, given), beta0));
    close(core.AR0.statistic(known), form(u0, P) / form(b, knownMatrix));
    close(core.LM0.statistic(known), along(restricted(knownMatrix), form(b, knownMatrix)));
    close(core.AR.statistic(q), form(u0, P) / form(b, omega));
    close(core.LM1.statistic(q), along(restricted(omega), form(b, omega)));
    close(core.LM2.statistic(q), along(Z.mmul(pi0), form(u0, I) / n));
    close(core.LMW.statistic(q), along(P.mmul(x), form(u0, I) / n));
  });
});

it('k-class estimates, their t statistics, and LR', () => {
  forSamples((sample, beta0) => {
    const { Y, P, omega, x, y } = textbook(sample);
    const smallest = Math.min(
      ...new EigenvalueDecomposition(inverse(omega).mmul(Y.transpose()).mmul(P).mmul(Y)).realEigenvalues,
    );
    const moments = core.momentsOf(sample);
    const q = core.qAt(moments, beta0);
    const sigma = (beta) => Math.sqrt(form(vector([1, -beta]), omega));
    for (const [estimator, kappa] of [
      ['2SLS', 0],
      ['LIML', smallest],
      ['Fuller', smallest - 1],
    ] as const) {
      const information = form(x, P) - kappa * omega.get(1, 1);
      const estimate = (form(x, P, y) - kappa * omega.get(0, 1)) / information;
      close(core.kClassEstimate(moments, estimator), estimate);
      close(core.tStatistic(estimator, 'null')(q), ((estimate - beta0) * Math.sqrt(information)) / sigma(beta0));
      close(core.tStatistic(estimator, 'estimate')(q), ((estimate - beta0) * Math.sqrt(information)) / sigma(estimate));
    }
    close(core.CLR.statistic(q), q.qS - smallest);
  });
});

it('the family T_g with Examples 1 to 3, on one side and on both', () => {
  forSamples((sample, beta0) => {
    const { I, Y, Z } = textbook(sample);
    const [a, b] = [vector([beta0, 1]), vector([1, -beta0])];
    const piHat = inverse(Z.transpose().mmul(Z))
      .mmul(Z.transpose())
      .mmul(Y)
      .mmul(inverse(knownMatrix))
      .mmul(a)
      .div(form(a, inverse(knownMatrix)))
      .to1DArray();
    const hypothesis = { beta0, omega: KNOWN };
    const found = core.sufficientStatistics(sample, hypothesis);
    found.piHat.forEach((value, j) => close(value, piHat[j]));
    close(
      found.S.reduce((sum, s, j) => sum + s * found.T[j], 0),
      found.q.qST,
    );

    const weights = piHat.map((_, j) => j + 1);
    const best = Math.max(...piHat.map(Math.abs));
    const cases = [
      [core.scoreDirection, piHat],
      [core.fixedDirection(weights), weights],
      [core.strongestInstrument, piHat.map((v) => +(Math.abs(v) === best))],
    ];
    for (const [direction, g] of cases) {
      const fitted = Z.mmul(vector(g));
      const expected = form(fitted, I, Y.mmul(b)) / Math.sqrt(form(fitted, I) * form(b, knownMatrix));
      const p = (sides) => core.similarFamilyTest('T', direction, sides).pValue(sample, hypothesis);
      close(core.similarFamilyTest('T', direction).statistic(sample, hypothesis), expected);
      close(p('greater'), core.normalCdf(-expected));
      close(p('less'), core.normalCdf(expected));
      close(p('two-sided'), core.chiSquareTail(expected ** 2, 1));
    }
  });
});

it('the split-sample statistic', () => {
  forSamples((sample, beta0) => {
    const [first, second] = [0, 20].map((from) => {
      const cut = (column) => column.slice(from, from + 20);
      return textbook({ y: cut(sample.y), x: cut(sample.x), z: sample.z.map(cut), controls: sample.controls.map(cut) });
    });
    const fitted = second.Z.mmul(inverse(first.Z.transpose().mmul(first.Z)).mmul(first.Z.transpose()).mmul(first.x));
    const b = vector([1, -beta0]);
    const expected =
      form(fitted, second.I, second.Y.mmul(b)) / Math.sqrt(form(fitted, second.I) * form(b, knownMatrix));
    close(core.splitSampleTest().statistic(sample, { beta0, omega: KNOWN }), expected);
  });
});

it('a pre-test decides as the test that it chose', () => {
  const test = core.preTest('either', ({ qT }) => qT > 10, core.LM0, core.AR0);
  forSamples((sample, beta0) => {
    const q = core.qAt(core.momentsOf(sample, KNOWN), beta0);
    expect(test.rejects(sample, { beta0, omega: KNOWN }, 0.3)).toBe((q.qT > 10 ? core.LM : core.AR).rejects(q, 0.3));
  });
});

it("the joint test is section 5's formula, and LM2 or LM0 for one regressor", () => {
  forSamples((sample, beta0) => {
    const one = { ...sample, x: [sample.x] };
    close(core.jointTest(one, [beta0]).statistic, core.LM2.statistic(core.qAt(core.momentsOf(sample), beta0)));
    close(
      core.jointTest(one, [beta0], { omega: knownMatrix.to2DArray() }).pValue,
      core.LM0.pValue(core.qAt(core.momentsOf(sample, KNOWN), beta0)),
    );

    const other = sampleOf({ seed: 'other', k: 1, pi: 1, rho: 0 }).x.map((value, i) => value + sample.z[1][i]);
    const { I, Z, y, x, n } = textbook(sample);
    const X = matrixOf([x.to1DArray(), textbook({ ...sample, x: other }).x.to1DArray()]);
    const u0 = Matrix.sub(y, X.mmul(vector([beta0, 0.3])));
    const M = Matrix.sub(I, projection(u0));
    const fitted = Z.mmul(inverse(Z.transpose().mmul(M).mmul(Z)).mmul(Z.transpose()).mmul(M).mmul(X));
    const result = core.jointTest({ ...sample, x: [sample.x, other] }, [beta0, 0.3], { direction: (pi) => pi });
    close(result.statistic, form(u0, projection(fitted)) / (form(u0, I) / n));
    expect(result.dof).toBe(2);
  }, 2);
});

it('names the fault in a bad sample', () => {
  const sample = sampleOf({ seed: 1, k: 2, pi: 1, rho: 0 });
  expect(() => core.momentsOf({ ...sample, z: [sample.z[0], sample.z[0]] })).toThrow(/z\[1\] is a linear combination/);
  expect(() => core.momentsOf({ ...sample, z: [sample.z[0].slice(1)] })).toThrow(/z\[0\] has 39 rows/);
  expect(() => core.momentsOf({ ...sample, y: sample.y.with(3, NaN) })).toThrow(/NaN/);
  expect(() => core.momentsOf(sample, { yy: 1, xy: 2, xx: 1 })).toThrow(/positive definite/);
  expect(() => core.LM.pValue({ qS: 1, qST: 5, qT: 1, k: 2, rho: 0 })).toThrow(/cannot exceed/);
  expect(() => core.AR.confidenceSet(core.momentsOf(sample), 0.05)).toThrow(/such as 0.95/);
});
