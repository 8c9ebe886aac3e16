import { listed } from '../data/words.js';
import { type ConfidenceSet, formatSet, shapeOf } from '../sets/confidence-set.js';
import { tooFewUnits } from './few-units.js';
import type { CheckResult, TestResult } from './result.js';

type Numbers = Omit<CheckResult, 'findings' | 'warnings' | 'pValueAt'>;

const short = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));
const percent = (share: number): string => `${short(100 * share, 8)}%`;

/** The conclusions in plain sentences. The test that decides is fixed beforehand: CLR, else AR, else tF. */
export function findingsOf(result: Numbers): string[] {
  return [strength(result), ...validity(result), ...conclusion(result), ...shapes(result)];
}

function strength({ k, firstStage: { effectiveF, criticalValue } }: Numbers): string {
  const subject = k === 1 ? 'The instrument' : 'The instruments';
  const figures = `the effective F is ${short(effectiveF, 4)}`;
  const bar = `${short(criticalValue, 4)}, the 5% critical value of Montiel Olea and Pflueger`;
  return effectiveF > criticalValue
    ? `${subject} ${k === 1 ? 'passes' : 'pass'} the test for weakness: ${figures}, above ${bar}. That limits the bias of 2SLS; it does not make the t test exact.`
    : `${subject} may be weak: ${figures}, below ${bar}, so 2SLS may be biased and its t test unreliable.`;
}

/** Reasons not to take the verdict at its word. They belong in its own bullet, which may be quoted alone. */
function caveats(result: Numbers): string[] {
  const { k, n, clusters, vcov = 'iid', tests } = result;
  const few = vcov === 'iid' || n === undefined ? undefined : tooFewUnits(k, n, clusters);
  const doubted = validity(result).length > 0 || tests.ar?.set.length === 0;
  return [
    ...(few ? [`Do not rely on that alone: with ${few}.`] : []),
    ...(doubted ? ['That assumes valid instruments, and these data speak against them.'] : []),
  ];
}

const width = (set: ConfidenceSet): number => set.reduce((sum, [low, high]) => sum + (high - low), 0);

function conclusion(result: Numbers): string[] {
  const { k, beta0, level, tests, tF, estimates } = result;
  const alpha = 1 - level;
  const rejects = (test: TestResult): boolean => test.pValue < alpha;
  const p = ({ pValue }: TestResult): string => (pValue < 1e-4 ? 'p < 0.0001' : `p = ${short(pValue)}`);
  const main = k > 1 ? (tests.clr ?? tests.ar) : tests.ar;
  const robust = main
    ? { name: main.name, rejects: rejects(main), detail: ` (${p(main)})`, set: main.set }
    : tF && { name: 'tF', rejects: tF.rejects, detail: '', set: tF.set };
  if (!robust) return [];

  const { estimate, se } = estimates.tsls;
  const crosses = robust.set.flat().some((end) => (end - beta0) * (estimate - beta0) < 0);
  const hypothesis = `β = ${beta0} at the ${percent(alpha)} level (${p(tests.wald)})`;
  const other = `${robust.name}, which allows for weak instruments,`;
  const verdict = rejects(tests.wald)
    ? robust.rejects
      ? `The conventional conclusion holds${crosses || robust.set.length === 0 ? ' only in part' : ''}: the Wald test rejects ${hypothesis}, and ${other} rejects it too`
      : `The conventional conclusion does not hold: the Wald test rejects ${hypothesis}, but ${other} does not`
    : robust.rejects
      ? `The conclusion changes: the Wald test does not reject ${hypothesis}, but ${other} does`
      : `The conventional conclusion holds: the Wald test does not reject ${hypothesis}, and ${other} does not either`;
  const digits = Math.min(15, Math.max(4, Math.ceil(Math.log10(Math.abs(estimate) / se)) + 2));
  const ratio = width(robust.set) / width(tests.wald.set);
  const wider = `But the Wald interval overstates the precision: the ${robust.name} set is ${ratio === Infinity ? 'unbounded' : `${short(ratio, 2)} times as wide`}.`;
  const agree = rejects(tests.wald) === robust.rejects;
  const sentences = [
    [`${verdict}${robust.detail}.`, ...(agree && ratio >= 2 ? [wider] : []), ...caveats(result)].join(' '),
    `The ${percent(level)} ${robust.name} set is ${formatSet(robust.set, digits)}; the Wald interval is ${formatSet(tests.wald.set, digits)}.`,
  ];
  if (robust.rejects && crosses) {
    const side = estimate > beta0 ? 'below' : 'above';
    sentences.push(
      `The direction of the estimate is not established: the ${robust.name} set has values ${side} ${beta0}.`,
    );
  }
  const others = k > 1 ? [tests.ar, tests.lm].filter((test) => rejects(test) !== robust.rejects) : [];
  const dissent = [...others.map(({ name }) => name), ...(tF && tF.rejects !== robust.rejects ? ['tF'] : [])];
  if (dissent.length > 0) {
    const verb = robust.rejects
      ? `${dissent.length > 1 ? 'do' : 'does'} not reject`
      : `reject${dissent.length > 1 ? '' : 's'}`;
    sentences.push(`${listed(dissent)} ${verb} β = ${beta0}, so the answer depends on which robust test is used.`);
  }
  return sentences;
}

function shapes({ k, tests, tF, level }: Numbers): string[] {
  const shown = Object.values(tests).filter(({ name }) => k > 1 || (name !== 'LM' && name !== 'CLR'));
  const sets = [...shown, ...(tF ? [{ name: 'tF', set: tF.set }] : [])];
  const sentence = (holds: (set: ConfidenceSet) => boolean, rest: string): string[] => {
    const names = sets.filter(({ set }) => holds(set)).map(({ name }) => name);
    return names.length === 0 ? [] : [`The ${listed(names)} ${names.length > 1 ? 'sets are' : 'set is'} ${rest}`];
  };
  const sentences = [
    ...sentence(
      (set) => shapeOf(set) === 'whole line',
      `the whole line: at ${percent(level)} no value of β is ruled out, because the first stage cannot be told from zero.`,
    ),
    ...sentence(
      (set) => shapeOf(set) === 'unbounded',
      'unbounded: values of β of any size are not ruled out. Report all of such a set, not only its finite ends.',
    ),
    ...sentence(
      (set) => set.length === 0,
      'empty: no β makes all the instruments uncorrelated with the error. That is evidence against the model (an invalid instrument, or effects that differ), not precision about β.',
    ),
  ];
  const { lm, ar } = tests;
  const isSpurious = ([low, high]: readonly number[]): boolean =>
    ![...ar.set, ...(tests.clr?.set ?? [])].some(([from, to]) => from <= high && low <= to);
  if (k > 1 && lm.set.length > 1 && lm.set.some(isSpurious)) {
    sentences.push(
      'The LM set has more than one piece because LM is zero wherever the AR statistic is flat, even where the model fits worst; a piece far from the AR and CLR sets is no support for its values.',
    );
  }
  return sentences;
}

function validity({ overidentification: test, level }: Numbers): string[] {
  if (!test || test.pValue >= 1 - level) return [];
  return [
    `The ${test.name} test rejects the overidentifying restrictions: the instruments disagree about β. Every test here assumes that they are all valid, though this one can itself over-reject when they are weak.`,
  ];
}
