import { InputError } from '../errors.js';
import { TriangularFactor } from '../numerics/triangular-factor.js';
import { type Block, CompleteRows } from './complete-rows.js';
import { Design, INTERCEPT, type Term, applyWeights, termsOf } from './design.js';
import { type FixedEffects, fitFixedEffects } from './fixed-effects.js';
import { selectTerms } from './select-terms.js';
import type { DataSource } from './source.js';
import { type Variables, requireColumnCount } from './specification.js';
import type { Variable } from './variable.js';
import { counted, listed, quoted } from './words.js';

/** A second factor with no more levels than this is cheaper as indicators. */
const SMALL_FACTOR = 30;

/** Weighted rows of the kept columns, with the fixed effects removed. */
export interface RegressionRows {
  readonly size: number;
  readonly columns: Float64Array[];
  /** Each row's cluster, or without clusters its place in the source. */
  readonly labels: Float64Array;
}

/** A data set reduced to the triangular factor of its independent columns: [controls, z, y, x]. */
export interface Regression {
  readonly factor: TriangularFactor;
  readonly k: number;
  readonly n: number;
  /** The rank of the controls, with the intercept and any absorbed factors. */
  readonly p: number;
  /** How much of p is fixed effects that lie within clusters. */
  readonly nested: number;
  readonly absorbed: readonly Variable[];
  readonly dropped: { missing: number; zeroWeight: number; singleton: number };
  /** Reads the data once more. */
  rows(): AsyncIterable<RegressionRows>;
}

/**
 * Memory does not grow with the rows, unless two factors are absorbed. Numeric data takes one pass.
 * `requireInstruments` may refuse the number of instrument columns, as soon as that is known.
 */
export async function reduceData(
  source: DataSource,
  variables: Variables,
  warnings: string[],
  requireInstruments: (columns: number) => void,
): Promise<Regression> {
  const { y, x, z, controls, cluster } = variables;
  requireInstruments(z.length);
  const complete = new CompleteRows(source, variables.all);
  const numeric = await survey(complete, variables);
  warnings.unshift(...source.warnings);
  describeDropped(complete, warnings);

  const bySize = controls.filter(({ levels }) => levels.size > 1).sort((a, b) => b.levels.size - a.levels.size);
  const absorbed = bySize.slice(0, bySize[1]?.levels.size > SMALL_FACTOR ? 2 : 1);
  const expanded = [...controls.filter((control) => !absorbed.includes(control)), ...z];
  requireColumnCount(widthOf(expanded));
  requireInstruments(widthOf(z));
  describeFactors([...controls, ...z], absorbed, warnings);
  for (const variable of variables.all) {
    const pair = variable.lookAlikes()?.map(quoted).join(' and ');
    const warning = `Column ${quoted(variable.name)} has both ${pair}, which count as different; correct one if they are the same.`;
    if (pair && !warnings.includes(warning)) warnings.push(warning);
  }
  const terms: Term[] = [...(absorbed.length > 0 ? [] : [INTERCEPT]), ...[...expanded, y, x].flatMap(termsOf)];
  const design = numeric?.design ?? new Design(terms);
  const effects = absorbed.length > 0 ? await fitFixedEffects(complete, design, absorbed, cluster) : undefined;

  async function* rowsOf(kept: readonly number[]): AsyncGenerator<RegressionRows> {
    for await (const block of complete.blocks()) {
      const { size, columns, labels } = prepare(block, design, effects, cluster);
      yield { size, labels, columns: kept.map((j) => columns[j]) };
    }
  }
  const whole = numeric?.factor ?? new TriangularFactor(terms.length);
  if (!numeric) for await (const { columns, size } of rowsOf([...terms.keys()])) whole.add(columns, 0, size);

  const singleton = effects?.singletons ?? 0;
  if (singleton > 0) {
    const names = absorbed.map(({ name }) => quoted(name)).join(' or ');
    warnings.push(`Dropped ${counted(singleton, 'row')} alone in a level of ${names}: such rows carry no information.`);
  }
  const n = complete.complete - singleton;
  const { kept, factor, k, p } = selectTerms({ whole, design, effects, n }, warnings);
  const dropped = { missing: complete.missing, zeroWeight: complete.zeroWeight, singleton };
  return { factor, k, n, p, nested: effects?.nested ?? 0, absorbed, dropped, rows: () => rowsOf(kept) };
}

function widthOf(variables: readonly Variable[]): number {
  return variables.reduce((sum, { isFactor, levels }) => sum + (isFactor ? levels.size - 1 : 1), 0);
}

/** Learns each column's kind and levels. While all are numeric it factorises them too, and then returns the factor. */
async function survey(
  complete: CompleteRows,
  { y, x, z, controls }: Variables,
): Promise<{ design: Design; factor: TriangularFactor } | undefined> {
  const regressors = [...controls, ...z, y, x];
  const allNumeric = (): boolean => regressors.every(({ isNumeric }) => isNumeric);
  const design = new Design([INTERCEPT, ...regressors.flatMap(termsOf)]);
  const factor = new TriangularFactor(design.terms.length);
  for await (const block of complete.blocks()) {
    if (allNumeric()) factor.add(applyWeights(design.fill(block), block), 0, block.size);
  }
  const wasRight = complete.variables.map((variable) => variable.settle());
  if (allNumeric()) return { design, factor };
  // A column that turned to text after the first batch has no levels yet.
  if (wasRight.includes(false)) for await (const block of complete.blocks()) void block;
  for (const variable of regressors) variable.requireCategories();
  return undefined;
}

function prepare(block: Block, design: Design, effects?: FixedEffects, cluster?: Variable): RegressionRows {
  const columns = design.fill(block);
  const labels = cluster ? block.values.get(cluster)! : block.positions;
  const size = effects?.remove(columns, block, block.weights ? [labels, block.weights] : [labels]) ?? block.size;
  return { size, labels, columns: applyWeights(columns, { ...block, size }) };
}

function describeDropped(
  { source, variables, read, missing, zeroWeight, complete }: CompleteRows,
  warnings: string[],
): void {
  if (read === 0) throw new InputError(`There are no rows in ${source.label}.`);
  const lacking = variables.filter((variable) => variable.missing > 0).sort((a, b) => b.missing - a.missing);
  const where = listed([...new Set(lacking.map((v) => `${v.missing.toLocaleString('en-US')} in ${quoted(v.name)}`))]);
  const reasons = [
    ...(missing > 0 ? [`${counted(missing, 'row')} with missing values (${where})`] : []),
    ...(zeroWeight > 0 ? [`${counted(zeroWeight, 'row')} with a weight of zero`] : []),
  ];
  if (complete === 0) throw new InputError(`No rows are left after dropping ${listed(reasons)}.`);
  if (reasons.length > 0) warnings.push(`Dropped ${listed(reasons)}.`);
}

function describeFactors(variables: readonly Variable[], absorbed: readonly Variable[], warnings: string[]): void {
  for (const variable of variables.filter(({ isFactor }) => isFactor)) {
    const { name, role, levels } = variable;
    const subject = `The ${role} ${quoted(name)}`;
    const use = absorbed.includes(variable)
      ? 'absorbed as fixed effects'
      : `entered as ${counted(levels.size - 1, 'indicator')}`;
    if (levels.size === 1) warnings.push(`${subject} was dropped: it is constant.`);
    else if ([...levels.keys()].some((level) => typeof level === 'string')) {
      const labels = levels.size <= 6 ? ` (${listed([...levels.keys()].map(quoted))})` : '';
      warnings.push(`${subject} holds text, so it is a factor of ${counted(levels.size, 'level')}${labels}, ${use}.`);
    }
  }
}
