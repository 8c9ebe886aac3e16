// Each function takes a value or a list for every parameter, and returns all combinations.
import { InputError, type Matrix2, type Sample } from '@weak-iv/core';
import { requireNoCaret } from '@weak-iv/core/kernels';
import type { Stream } from '../random/stream.js';
import type {
  Custom,
  Design,
  FixedOmega,
  FixedSigma,
  GivenQT,
  Parameter,
  Polar,
  StaigerStockI,
  StaigerStockII,
} from './design.js';
import { requireDesign } from './validate.js';

export const MAX_DESIGNS = 100_000;

export type Grid<T> = { readonly [Key in keyof T]: T[Key] | readonly NonNullable<T[Key]>[] };
export type Point<G> = { [Key in keyof G]: G[Key] extends readonly (infer Value)[] ? Value : G[Key] };
type Defaulted = 'beta' | 'beta0';
type GridOf<D extends Design> = Grid<Omit<D, 'design' | Defaulted> & Partial<Pick<D, Defaulted & keyof D>>>;

/**
 * Every combination of the listed values; the last parameter varies fastest.
 * @example combinations({ a: [1, 2], b: 3 }) // [{ a: 1, b: 3 }, { a: 2, b: 3 }]
 */
export function combinations<G extends object>(grid: G): Point<G>[] {
  const axes = Object.entries(grid)
    .filter(([, values]) => values !== undefined)
    .map(([name, values]): [string, unknown[]] => [name, Array.isArray(values) ? values : [values]]);
  const empty = axes.find(([, values]) => values.length === 0);
  if (empty) throw new InputError(`The list for ${empty[0]} is empty; give at least one value.`);
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  if (count > MAX_DESIGNS)
    throw new InputError(`The grid has ${count} points; the limit is ${MAX_DESIGNS}. Use a coarser one.`);
  return axes.reduce<object[]>(
    (points, [name, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  ) as Point<G>[];
}

function designs<D extends Design>(kind: D['design'], grid: object, defaults: object = { beta: 0, beta0: 0 }): D[] {
  return combinations(grid).map((point) => {
    const design = { design: kind, ...point, ...defaults, ...point } as unknown as D;
    requireDesign(design);
    return design;
  });
}

/** @example fixedOmega({ k: 5, rho: 0.5, lambda: [5, 20], beta: linspace(-2, 2, 21) }) */
export function fixedOmega(grid: GridOf<FixedOmega>): FixedOmega[] {
  return designs('fixed-omega', grid);
}

export function fixedSigma(grid: GridOf<FixedSigma>): FixedSigma[] {
  return designs('fixed-sigma', grid);
}

/** The design of Andrews, Marmer and Yu (2019): one true beta and many beta0. It is fixed-Sigma, mirrored. */
export function fixedBeta(
  grid: GridOf<FixedSigma> & { readonly beta: number; readonly beta0: readonly number[] },
): FixedSigma[] {
  return fixedSigma(grid);
}

export function polar(grid: GridOf<Polar>): Polar[] {
  return designs('polar', grid, {});
}

export function givenQT(grid: GridOf<GivenQT>): GivenQT[] {
  return designs('given-qt', grid, {});
}

export function staigerStockI(grid: GridOf<StaigerStockI>): StaigerStockI[] {
  return designs('staiger-stock-i', grid);
}

export function staigerStockII(grid: GridOf<StaigerStockII>): StaigerStockII[] {
  return designs('staiger-stock-ii', grid);
}

/**
 * A design from a function that draws one sample, using only `random` for its randomness. The hypothesis is the
 * parameter beta0, or 0. Name the true coefficient beta, so that the points of a curve share draws. Omega is
 * estimated from each sample; give `omega` to run the tests that need the true one.
 */
export function customDesign<G extends Record<string, Parameter | readonly Parameter[]>>(
  name: string,
  grid: G,
  generate: (random: Stream, parameters: Point<G>) => Sample,
  omega?: (parameters: Point<G>) => Matrix2,
): Custom[] {
  if (typeof name !== 'string' || typeof generate !== 'function') {
    throw new InputError('Call customDesign(name, parameters, (random, parameters) => ({ y, x, z })).');
  }
  requireNoCaret(`The design ${name}`, generate);
  return combinations(grid).map((parameters) => {
    const design: Custom = {
      design: 'custom',
      name,
      parameters: parameters as Custom['parameters'],
      generate: (random) => generate(random, parameters),
      omega: omega?.(parameters),
    };
    requireDesign(design);
    return design;
  });
}
