import { InputError } from '../errors.js';
import { CHECK_LIMITS } from './limits.js';
import { findColumn } from './names.js';
import type { DataSource } from './source.js';
import { type Role, Variable } from './variable.js';
import { counted, quoted } from './words.js';

/** The columns of y = x beta + controls gamma + u, by name. An intercept is always added. */
export interface Specification {
  readonly y: string;
  readonly x: string;
  /** The excluded instruments. */
  readonly z: string | readonly string[];
  readonly controls?: string | readonly string[];
  /** The numeric columns among z and the controls whose values are categories. Text columns need not be named. */
  readonly factors?: string | readonly string[];
  /** A column of analytic weights. Rows with a weight of zero are dropped. */
  readonly weights?: string;
}

export interface Variables {
  readonly y: Variable;
  readonly x: Variable;
  readonly z: Variable[];
  readonly controls: Variable[];
  readonly cluster: Variable | undefined;
  readonly all: Variable[];
}

/** Checks the names against the source and against each other, before any row is read. */
export function variablesOf(
  source: DataSource,
  specification: Specification,
  clusterName: string | undefined,
  warnings: string[],
): Variables {
  const one = (option: string, name: unknown): string => {
    if (typeof name === 'string' && name.trim() !== '') return findColumn(source, name);
    const several = Array.isArray(name) && option === 'x' ? ': only one variable can be endogenous' : '';
    throw new InputError(`--${option} must name one column${several}.`);
  };
  const many = (option: 'z' | 'controls' | 'factors'): string[] => {
    const given = [specification[option] ?? []].flat();
    requireColumnCount(given.length);
    const names = given.map((name) => one(option, name));
    for (const name of new Set(names.filter((name, i) => names.indexOf(name) < i))) {
      warnings.push(`${quoted(name)} is named more than once in --${option}; the duplicate was dropped.`);
    }
    return [...new Set(names)];
  };
  const [y, x] = [one('y', specification.y), one('x', specification.x)];
  const [z, controls, factors] = [many('z'), many('controls'), many('factors')];
  requireColumnCount(z.length + controls.length);
  if (z.length === 0) throw new InputError('--z must name at least one instrument.');
  if (x === y) throw new InputError(`${quoted(y)} is both the outcome and the endogenous variable; change one.`);
  for (const [role, name] of Object.entries({ outcome: y, 'endogenous variable': x })) {
    const among = z.includes(name) ? 'instruments' : controls.includes(name) ? 'controls' : undefined;
    if (among) throw new InputError(`The ${role} ${quoted(name)} is also among the ${among}; remove it from them.`);
  }
  const unused = factors.find((name) => !z.includes(name) && !controls.includes(name));
  if (unused !== undefined) {
    throw new InputError(`${quoted(unused)} is in --factors only; name it in --controls or --z as well.`);
  }

  const make = (role: Role) => (name: string) => new Variable(name, role, factors.includes(name));
  const variables = {
    y: make('outcome')(y),
    x: make('endogenous variable')(x),
    z: z.map(make('instrument')),
    controls: controls.map(make('control')),
    cluster: clusterName === undefined ? undefined : new Variable(findColumn(source, clusterName), 'cluster', true),
  };
  const all = [variables.y, variables.x, ...variables.z, ...variables.controls];
  if (variables.cluster) all.push(variables.cluster);
  if (specification.weights !== undefined)
    all.push(new Variable(one('weights', specification.weights), 'weight', false));
  return { ...variables, all };
}

export function requireColumnCount(count: number): void {
  if (count <= CHECK_LIMITS.columns) return;
  throw new InputError(
    `The instruments and controls make ${counted(count, 'column')}, and the limit is ${CHECK_LIMITS.columns.toLocaleString('en-US')}. Only the two largest factors among the controls are absorbed; drop or merge others.`,
  );
}
