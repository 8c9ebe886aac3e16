import { InputError } from '../errors.js';
import { kClassEstimate, kappaOf } from '../model/k-class.js';
import { residualForm } from '../model/matrix2.js';
import type { Moments } from '../model/moments.js';
import type { CheckResult, Estimate } from './result.js';
import type { Fit } from './scores.js';

export interface NamedFit extends Fit {
  readonly key: keyof CheckResult['estimates'];
  /** x'(I - kappa M)x. */
  readonly denominator: number;
}

/** OLS, 2SLS, LIML and Fuller. OLS needs the residual sums of squares, which a known Omega does not give. */
export function fitsOf(moments: Moments): NamedFit[] {
  const { explained, omega, dof } = moments;
  if (!(explained.xx > 1e-20 * omega.xx)) {
    throw new InputError(
      'The instruments explain none of the endogenous variable, so 2SLS does not exist; check them.',
    );
  }
  const estimators = { tsls: '2SLS', liml: 'LIML', fuller: 'Fuller' } as const;
  const fits = (['tsls', 'liml', 'fuller'] as const).map((key): NamedFit => {
    const excess = kappaOf(moments, estimators[key]);
    const estimate = kClassEstimate(moments, estimators[key]);
    return { key, estimate, kappa: 1 + excess / dof, denominator: explained.xx - excess * omega.xx };
  });
  if (dof === Infinity) return fits;
  const denominator = explained.xx + dof * omega.xx;
  return [{ key: 'ols', estimate: (explained.xy + dof * omega.xy) / denominator, kappa: 0, denominator }, ...fits];
}

/** The homoskedastic standard error, with the residual sum of squares divided by n - p - 1. */
export function plainSe({ k, explained, omega, dof }: Moments, { estimate, denominator }: NamedFit): number {
  const unexplained = residualForm(omega, estimate);
  const variance =
    dof === Infinity ? unexplained : (residualForm(explained, estimate) + dof * unexplained) / (dof + k - 1);
  return Math.sqrt(variance / denominator);
}

export function estimatesOf(
  fits: readonly NamedFit[],
  seOf: (fit: NamedFit, index: number) => number,
): CheckResult['estimates'] {
  const entries = fits.map((fit, i): [string, Estimate] => [fit.key, { estimate: fit.estimate, se: seOf(fit, i) }]);
  return Object.fromEntries(entries) as CheckResult['estimates'];
}
