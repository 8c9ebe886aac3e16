export { InputError, requireAlpha, requireCorrelation, requireNumber, requireWhole } from './errors.js';
export type { ColumnValues, DataBatch, DataSource } from './data/source.js';

export { linspace } from './numerics/grid.js';
export { findMinimum } from './numerics/minimum.js';
export { findRoot } from './numerics/root.js';
export { logScaledBesselI } from './special/bessel.js';
export { chiSquareCdf, chiSquareCritical, chiSquareTail } from './special/chi-square.js';
export { fCritical, fTail } from './special/f.js';
export { noncentralChiSquareCdf, noncentralChiSquareTail } from './special/noncentral-chi-square.js';
export { normalCdf, normalDensity, normalQuantile } from './special/normal.js';

export { type Noncentrality, densityOfQ, densityOfQT } from './model/densities.js';
export { ESTIMATORS, type Estimator, kClassEstimate, tStatistic } from './model/k-class.js';
export type { Matrix2 } from './model/matrix2.js';
export { MAX_INSTRUMENTS, type Moments, momentsOf } from './model/moments.js';
export { type Q, type QBatch, type Statistic, likelihoodRatio, loadings, qAt } from './model/q.js';
export type { Column, Sample } from './model/sample.js';
export { type Hypothesis, type SufficientStatistics, sufficientStatistics } from './model/sufficient-statistics.js';
export {
  type ConfidenceSet,
  type Interval,
  type SetShape,
  contains,
  formatSet,
  shapeOf,
} from './sets/confidence-set.js';

export type { Condition, ConditionalLaw } from './conditional/law.js';
export { conditionalLaw } from './conditional/quadrature-law.js';
export { type CriticalValues, sizeAndMoment } from './conditional/regions.js';

export { AR, AR0 } from './tests/ar.js';
export { chiSquareTest } from './tests/chi-square-test.js';
export { clrCriticalValue, clrPValue } from './tests/clr-distribution.js';
export { CLR, LR } from './tests/clr.js';
export { CT, CW, CW0, tLaw } from './tests/conditional-t.js';
export { type ConditionalOptions, type ConditionalTest, conditionalTest, unbiasedTest } from './tests/conditional.js';
export { type JointOptions, jointTest } from './tests/joint.js';
export { type LeastFavourable, leastFavourable } from './tests/least-favourable.js';
export { LM, LM0, LM1, LM2, LMW } from './tests/lm.js';
export {
  PStar,
  PStarB,
  PStarBCorrected,
  PStarCorrected,
  type PStarOptions,
  type PStarTest,
  pStarTest,
} from './tests/p-star.js';
export { type Alternative, nonsimilarStatistic, optimalSimilarTest } from './tests/point-optimal.js';
export {
  type Direction,
  type NormalTest,
  type Sides,
  fixedDirection,
  preTest,
  scoreDirection,
  similarFamilyTest,
  splitSampleTest,
  strongestInstrument,
} from './tests/similar-family.js';
export {
  type Decider,
  type InvariantTest,
  type SampleTest,
  type Test,
  type TestDefinition,
  defineTest,
  rejectsSample,
  sampleTest,
  withTrueOmega,
} from './tests/test.js';

export { powerEnvelopes } from './power/envelopes.js';
export { powerByQuadrature } from './power/exact.js';

export * from './check/index.js';
