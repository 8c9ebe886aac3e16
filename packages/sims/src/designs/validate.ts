import { InputError, MAX_INSTRUMENTS, requireCorrelation, requireNumber, requireWhole } from '@weak-iv/core';
import type { Design } from './design.js';

const NATIVE = ['k', 'lambda', 'rho', 'beta', 'beta0'];
const FIELDS: Readonly<Record<string, { required: string[]; optional: string[] }>> = {
  'fixed-omega': { required: NATIVE, optional: ['varianceR', 'varianceV'] },
  'fixed-sigma': { required: NATIVE, optional: ['varianceU', 'varianceV'] },
  polar: { required: ['k', 'r2', 'theta'], optional: ['rho'] },
  'given-qt': { required: ['k', 'rho', 'qT'], optional: [] },
  'staiger-stock-i': { required: [...NATIVE, 'n'], optional: ['raw'] },
  'staiger-stock-ii': { required: [...NATIVE, 'n'], optional: ['xiCorrelation', 'cells'] },
};
const RESERVED = ['design', 'test', 'power', 'se', 'draws', 'alpha'];

export function requireDesign(design: Design): void {
  if (design?.design === 'custom') {
    if (typeof design.generate !== 'function')
      throw new InputError('A custom design needs a function that draws a sample.');
    const taken = RESERVED.find((name) => name in design.parameters);
    if (taken) throw new InputError(`"${taken}" is a column of the results; give the parameter another name.`);
    return requireNumber('beta0', design.parameters.beta0 ?? 0);
  }
  if (!Object.hasOwn(FIELDS, design?.design)) {
    throw new InputError(
      'Make designs with fixedOmega, fixedSigma, polar, staigerStockI, staigerStockII or customDesign.',
    );
  }
  const { required, optional } = FIELDS[design.design];
  const { design: kind, ...given } = design as unknown as Record<string, unknown>;
  for (const name of new Set([...Object.keys(given), ...required])) {
    const value = given[name];
    if (![...required, ...optional].includes(name)) {
      throw new InputError(
        `The ${kind} design has no parameter "${name}"; it has ${[...required, ...optional].join(', ')}.`,
      );
    }
    if (name === 'raw' || (value === undefined && optional.includes(name))) continue;
    if (name === 'k') requireWhole(name, value, 1, MAX_INSTRUMENTS);
    else if (name === 'n') requireWhole(name, value, Number(given.k) + 2, 1_000_000);
    else if (name === 'cells') requireWhole(name, value, Number(given.k), 1_000_000);
    else if (name === 'rho' || name === 'xiCorrelation') requireCorrelation(name, value);
    else if (name.startsWith('variance')) requireNumber(name, value, 'positive', (v) => v > 0);
    else if (name === 'qT') requireNumber(name, value, 'above 0 and at most 1e9', (v) => v > 0 && v <= 1e9);
    else if (name === 'lambda' || name === 'r2') requireNumber(name, value, 'from 0 to 1e9', (v) => v >= 0 && v <= 1e9);
    else requireNumber(name, value, 'a number from -1e6 to 1e6', (v) => Math.abs(v) <= 1e6);
  }
  if (design.design !== 'staiger-stock-ii') return;
  if (design.n % (design.cells ?? design.k) !== 0) {
    const count = design.cells ? 'cells' : 'k';
    throw new InputError(`Design II has equal cells, so n (${design.n}) must be a multiple of ${count}.`);
  }
  if (design.rho < 0)
    throw new InputError('The squared errors of design II cannot have a negative correlation; use rho >= 0.');
}
