import type { Moments } from '../model/moments.js';
import { qAt } from '../model/q.js';
import { chiSquareTail } from '../special/chi-square.js';
import { AR, arSet } from '../tests/ar.js';
import { CLR } from '../tests/clr.js';
import { LM, scoreSet } from '../tests/lm.js';
import type { InvariantTest } from '../tests/test.js';
import type { Analysis } from './analysis.js';
import { plainFirstStage } from './first-stage.js';
import { estimatesOf, fitsOf, plainSe } from './fits.js';
import { type Procedure, pivotal, wald } from './procedure.js';
import { referenceFor } from './reference.js';
import { P_STAR_TESTS, type Settings } from './settings.js';

/** `dof` is Infinity for chi-square critical values. */
export function arProcedure(moments: Moments, dof: number): Procedure {
  return pivotal(
    'AR',
    referenceFor(moments.k, dof),
    (beta0) => AR.statistic(qAt(moments, beta0)),
    (critical) => arSet(moments, critical),
  );
}

function bind(test: InvariantTest, moments: Moments): Procedure {
  const isPStar = P_STAR_TESTS.includes(test);
  return {
    name: test.name,
    distribution: !isPStar
      ? 'conditional'
      : test.name.endsWith('corrected')
        ? 'least favourable'
        : referenceFor(1).name,
    test(beta0) {
      const q = qAt(moments, beta0);
      return { statistic: test.statistic(q), pValue: test.pValue(q) };
    },
    set: (alpha) => test.confidenceSet(moments, 1 - alpha),
  };
}

/** Everything under homoskedasticity, from the moments alone. */
export function analyseIid(moments: Moments, { alpha, small, further }: Settings): Analysis {
  const { k, explained, omega } = moments;
  const dof = small ? moments.dof : Infinity;
  const estimates = estimatesOf(fitsOf(moments), (fit) => plainSe(moments, fit));
  const ar = arProcedure(moments, dof);
  const lm = pivotal(
    'LM',
    referenceFor(1, dof),
    (beta0) => LM.statistic(qAt(moments, beta0)),
    (critical) => scoreSet(moments, critical),
  );
  const procedures = [
    wald(estimates.tsls, referenceFor(1, dof + k - 1)),
    ar,
    lm,
    k === 1 ? { ...ar, name: 'CLR' } : bind(CLR, moments),
  ];

  const omitted: { name: string; reason: string }[] = [];
  const warnings: string[] = [];
  for (const test of further) {
    if (k === 1 && P_STAR_TESTS.includes(test)) {
      omitted.push({ name: test.name, reason: 'two instruments or more are needed; with one, AR is optimal' });
    } else if (test.needsTrueOmega && moments.dof !== Infinity) {
      omitted.push({ name: test.name, reason: 'the reduced-form covariance would have to be known' });
    } else {
      procedures.push(bind(test, moments));
      warnings.push(...[test.warning(k, alpha) ?? []].flat());
    }
  }

  const statistic = qAt(moments, estimates.tsls.estimate).qS;
  return {
    k,
    firstStage: plainFirstStage(explained.xx / omega.xx / k, k),
    estimates,
    overidentification:
      k > 1 ? { name: 'Basmann', statistic, dof: k - 1, pValue: chiSquareTail(statistic, k - 1) } : undefined,
    procedures,
    omitted,
    warnings,
  };
}
