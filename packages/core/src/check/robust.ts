import type { Regression } from '../data/regression.js';
import { counted } from '../data/words.js';
import { InputError } from '../errors.js';
import type { Moments } from '../model/moments.js';
import { chiSquareTail } from '../special/chi-square.js';
import type { Analysis } from './analysis.js';
import { tooFewUnits } from './few-units.js';
import { robustFirstStage } from './first-stage.js';
import { estimatesOf, fitsOf, plainSe } from './fits.js';
import { wald } from './procedure.js';
import type { Overidentification } from './result.js';
import { RobustModel } from './robust-model.js';
import { requireClusters, robustProcedures, robustReference, whyNoClr } from './robust-procedures.js';
import { type ReducedForm, Scores } from './scores.js';
import type { Settings } from './settings.js';
import { cholesky, inner, trace, whiten } from './symmetric.js';
import { type Variance, correction } from './variance.js';

/** Everything under a sandwich variance, in one more pass over the data. */
export async function analyseRobust(
  regression: Regression,
  moments: Moments,
  variance: Variance,
  { small, further }: Settings,
): Promise<Analysis> {
  const { factor, k, n, p, nested } = regression;
  if (variance.kind === 'hac' && variance.lags >= n - 1) {
    throw new InputError(`${counted(variance.lags, 'lag')} are too many for ${counted(n, 'row')}; use far fewer.`);
  }
  const fits = fitsOf(moments);
  const tsls = fits.find(({ key }) => key === 'tsls')!;
  const scores = new Scores(factor, k, variance, fits, k > 1 ? tsls.estimate : undefined);
  let [first, last] = [Infinity, 0];
  for await (const { columns, size, labels } of regression.rows()) {
    scores.add(columns, size, labels);
    if (size > 0) [first, last] = [Math.min(first, labels[0]), labels[size - 1]];
  }
  const clusters = variance.kind === 'cluster' ? scores.clusters : undefined;
  if (clusters !== undefined) requireClusters(clusters, k);

  const corrected = (parameters: number): number => correction(variance, n, parameters - nested, scores.clusters);
  const form = scores.reducedForm(corrected(p + k));
  const equations = scores.equations.finish();
  const estimates = estimatesOf(
    fits,
    ({ denominator }, i) => Math.sqrt(corrected(p + 1) * equations[i * fits.length + i]) / denominator,
  );
  const ratio = trace(form.covariance, 2 * k) / (k * (moments.omega.yy + moments.omega.xx));
  if (ratio < 1e-14 || estimates.tsls.se < 1e-7 * plainSe(moments, tsls)) {
    throw new InputError(
      'The robust variance is zero: the instruments and controls fit every cluster or cell exactly. Use smaller clusters or fewer instruments.',
    );
  }
  const dof = small ? moments.dof : Infinity;
  const { AR, LM, CLR } = robustProcedures(new RobustModel(form), dof, clusters);
  const overidentification = k > 1 ? hansen(form, scores.conditions.finish()) : undefined;

  const omitted = further.map(({ name }) => ({
    name,
    reason: 'there is no robust form; --vcov iid gives the homoskedastic one',
  }));
  if (!CLR) omitted.push({ name: 'CLR', reason: whyNoClr(k, clusters) });
  if (k > 1 && !overidentification) omitted.push({ name: 'Hansen J', reason: 'its weighting matrix is singular' });
  return {
    k,
    clusters,
    firstStage: robustFirstStage(moments.explained.xx / moments.omega.xx / k, form),
    estimates,
    overidentification,
    procedures: [wald(estimates.tsls, robustReference(1, dof + k - 1, clusters)), AR, LM, ...(CLR ? [CLR] : [])],
    omitted,
    warnings: cautions(regression, variance, { clusters, small, gaps: last - first + 1 - n }),
  };
}

/** The least value of the GMM criterion, weighted by the uncentred sandwich at 2SLS with no small-sample correction. */
function hansen({ k, y, x }: ReducedForm, weight: Float64Array): Overidentification | undefined {
  const lower = cholesky(weight, k);
  if (!lower) return undefined;
  const [a, b] = [whiten(lower, y), whiten(lower, x)];
  const slope = inner(a, b) / inner(b, b);
  const residual = a.map((value, i) => value - slope * b[i]);
  const statistic = inner(residual, residual);
  return { name: 'Hansen J', statistic, dof: k - 1, pValue: chiSquareTail(statistic, k - 1) };
}

function cautions(
  { k, n, nested, absorbed }: Regression,
  { kind }: Variance,
  { clusters, small, gaps }: { clusters: number | undefined; small: boolean; gaps: number },
): string[] {
  const warnings: string[] = [];
  const few = tooFewUnits(k, n, clusters);
  if (few) warnings.push(`With ${few}${small ? '' : '; --small helps AR'}.`);
  if (nested > 0) warnings.push('Fixed effects that lie within clusters are not counted in the small-sample factor.');
  if (kind === 'hac' && gaps > 0) {
    warnings.push(
      `Newey-West kept the place in time of ${counted(gaps, 'dropped row')} inside the series; the gaps are not closed up.`,
    );
  }
  if (kind === 'hac' && absorbed.length > 0) {
    warnings.push('Newey-West reads the rows as one time series in their order; for a panel, cluster instead.');
  }
  return warnings;
}
