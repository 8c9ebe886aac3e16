import { InputError } from '../errors.js';
import type { TriangularFactor } from '../numerics/triangular-factor.js';
import type { Design } from './design.js';
import type { FixedEffects } from './fixed-effects.js';
import { COLLINEAR, independentColumns } from './rank.js';
import type { Role } from './variable.js';
import { counted, listed } from './words.js';

/** Single precision, in which Stata stores most columns, can leave this much of an exact dependence. */
const NEARLY_COLLINEAR = 1e-5;

interface Factorised {
  /** The factor of all the design's terms: the controls, the instruments, y and x. */
  readonly whole: TriangularFactor;
  readonly design: Design;
  readonly effects: FixedEffects | undefined;
  readonly n: number;
}

/** Drops redundant controls and instruments with a warning, and refuses a model that is left with nothing to test. */
export function selectTerms(
  { whole, design: { terms, origins }, effects, n }: Factorised,
  warnings: string[],
): { kept: number[]; factor: TriangularFactor; k: number; p: number } {
  const [y, x] = [terms.length - 2, terms.length - 1];
  const lengthBelow = (row: number, j: number): number => {
    let sum = 0;
    for (let i = row; i <= j; i++) sum += whole.at(i, j) ** 2;
    return Math.sqrt(sum);
  };
  const spreads = effects?.spreads ?? terms.map((_, j) => lengthBelow(1, j));
  // The second floor catches a column that varies only in its last bits.
  const rootWeight = effects ? effects.rootWeight : whole.at(0, 0);
  const floors = spreads.map((spread, j) => Math.max(COLLINEAR * spread, 1e-15 * Math.abs(origins[j]) * rootWeight));
  const { kept, remainders, factor } = independentColumns(whole, floors);

  const roleOf = (j: number): Role => terms[j].variable?.role ?? 'control';
  const k = kept.filter((j) => roleOf(j) === 'instrument').length;
  const p = kept.filter((j) => roleOf(j) === 'control').length + (effects?.rank ?? 0);
  if (n < p + Math.max(1, k) + 2) {
    const lost = effects?.singletons ? ` (${counted(effects.singletons, 'row')} alone in a level went)` : '';
    const columns = y + (effects?.rank ?? 0);
    throw new InputError(
      `Too few rows: ${n.toLocaleString('en-US')} usable${lost}, and these instruments and controls need ${Math.max(3, columns + 2).toLocaleString('en-US')} or more.`,
    );
  }

  const reasonFor = (j: number): string => {
    if (spreads[j] <= floors[j]) return 'constant';
    if (effects && whole.norm(j) <= floors[j]) return 'explained entirely by the fixed effects';
    if (roleOf(j) === 'control') return 'collinear with the other controls';
    return `collinear with the controls and ${roleOf(j) === 'instrument' ? 'the other ' : ''}instruments`;
  };
  const groups = new Map<string, string[]>();
  for (let j = 0; j < y; j++) {
    if (kept.includes(j)) continue;
    const key = `${roleOf(j)}:${reasonFor(j)}`;
    groups.set(key, [...(groups.get(key) ?? []), terms[j].label]);
  }
  const instrumentFaults: string[] = [];
  for (const [key, labels] of groups) {
    const [role, reason] = key.split(':');
    const [s, verb] = labels.length === 1 ? ['', 'is'] : ['s', 'are'];
    warnings.push(`Dropped the ${role}${s} ${listed(labels)}, which ${verb} ${reason}.`);
    if (role === 'instrument')
      instrumentFaults.push(`${listed(labels)} ${verb} ${reason.replace(/ and the other.*/, '')}`);
  }
  if (k === 0) {
    const why = instrumentFaults.join('; ') || 'each is constant';
    throw new InputError(`No instrument is left: ${why}. Give one that varies apart from the controls.`);
  }

  for (const j of [x, y]) {
    if (kept.includes(j)) continue;
    const subject = `The ${roleOf(j)} ${terms[j].label}`;
    if (j === x && kept.includes(y) && independentWithout(whole, floors, y)) {
      throw new InputError(
        `The outcome ${terms[y].label} is an exact linear function of the other variables; there is no error to test against.`,
      );
    }
    const danger = j === x && spreads[j] > floors[j] ? 'it is not instrumented at all' : 'there is nothing to estimate';
    throw new InputError(`${subject} is ${reasonFor(j)}, so ${danger}; check the columns named.`);
  }
  const nearly = kept.filter((j) => remainders[j] < NEARLY_COLLINEAR * spreads[j]).map((j) => terms[j].label);
  if (nearly.length > 0) {
    warnings.push(
      `Kept ${listed(nearly)}, though collinear with other columns to five digits; the rest may be only rounding.`,
    );
  }
  return { kept, factor, k, p };
}

/** Whether the last column is independent of the others once column `left` is left out. */
function independentWithout(whole: TriangularFactor, floors: readonly number[], left: number): boolean {
  const raised = floors.map((floor, j) => (j === left ? Infinity : floor));
  return independentColumns(whole, raised).kept.includes(whole.size - 1);
}
