import { CHECK_LIMITS } from '../data/limits.js';
import { counted } from '../data/words.js';
import { InputError } from '../errors.js';
import type { ConfidenceSet } from '../sets/confidence-set.js';
import { clrPValue } from '../tests/clr-distribution.js';
import { type Procedure, pivotal } from './procedure.js';
import { type Reference, hotelling, referenceFor } from './reference.js';
import type { RobustModel, RobustPoint } from './robust-model.js';
import { invertRobust, landmarks } from './robust-sets.js';

export function requireRobustSize(k: number): void {
  if (k <= CHECK_LIMITS.robustInstruments) return;
  throw new InputError(
    `A robust variance takes up to ${CHECK_LIMITS.robustInstruments} instruments, and there are ${k}; use fewer, or --vcov iid.`,
  );
}

/** Cluster scores sum to zero, so G clusters give a covariance of rank G - 1 at most. */
export function requireClusters(clusters: number, k: number): void {
  if (clusters > k && clusters > 2) return;
  throw new InputError(
    `Too few clusters: ${clusters} cannot estimate the covariance of ${counted(k, 'instrument')}, which takes ${Math.max(3, k + 1)} or more (${2 * k + 1} for CLR). Use fewer instruments or smaller clusters.`,
  );
}

/** `dof` is Infinity for chi-square critical values. */
export function robustReference(restrictions: number, dof: number, clusters: number | undefined): Reference {
  return dof === Infinity || clusters === undefined
    ? referenceFor(restrictions, dof)
    : hotelling(restrictions, clusters);
}

export function whyNoClr(k: number, clusters: number | undefined): string {
  return clusters !== undefined && clusters <= 2 * k
    ? `its rank statistic needs ${2 * k + 1} clusters or more with ${k} instruments, and there are ${clusters}`
    : 'the joint robust covariance of the two reduced forms is singular, so its rank statistic does not exist';
}

/** AR, LM and CLR of Kleibergen (2005). CLR is absent when the joint covariance is singular. */
export function robustProcedures(
  model: RobustModel,
  dof: number,
  clusters: number | undefined,
): { AR: Procedure; LM: Procedure; CLR: Procedure | undefined } {
  let points: RobustPoint[] | undefined;
  const invert = (margin: (point: RobustPoint) => number): ConfidenceSet =>
    invertRobust(model, (points ??= landmarks(model)), margin);
  const at = (beta0: number): RobustPoint => model.at(model.angleOf(beta0));

  const AR = pivotal(
    'AR',
    robustReference(model.k, dof, clusters),
    (beta0) => at(beta0).ar,
    (critical) => invert(({ ar }) => ar - critical),
  );
  if (model.k === 1) return { AR, LM: { ...AR, name: 'LM' }, CLR: { ...AR, name: 'CLR' } };
  const LM = pivotal(
    'LM',
    robustReference(1, dof, clusters),
    (beta0) => model.lm(at(beta0)),
    (critical) => invert((point) => model.lm(point) - critical),
  );
  const CLR: Procedure = {
    name: 'CLR',
    distribution: 'conditional',
    test(beta0) {
      const given = model.clr(at(beta0));
      return { statistic: given.lr, pValue: clrPValue(given) };
    },
    set(alpha) {
      // Past the critical value of chi-square(k) the test rejects whatever qT is, and the p-value is not needed.
      const certain = 2 * referenceFor(model.k).critical(alpha);
      return invert((point) => {
        const given = model.clr(point);
        return given.lr > certain ? given.lr : Math.log(alpha / clrPValue(given));
      });
    },
  };
  return { AR, LM, CLR: model.total === undefined ? undefined : CLR };
}
