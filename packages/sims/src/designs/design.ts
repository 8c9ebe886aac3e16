import type { Matrix2, Sample } from '@weak-iv/core';
import type { Stream } from '../random/stream.js';

interface Native {
  readonly k: number;
  /** pi'Z'Z pi. */
  readonly lambda: number;
  readonly rho: number;
  readonly beta: number;
  readonly beta0: number;
}

/** Omega is known and stays fixed as beta moves; rho is the correlation of the reduced-form errors. */
export interface FixedOmega extends Native {
  readonly design: 'fixed-omega';
  /** Variances of the reduced-form errors of y and of x; 1 if absent. */
  readonly varianceR?: number;
  readonly varianceV?: number;
}

/** Omega is known, and it is the covariance of (u, v) that stays fixed; rho is their correlation. */
export interface FixedSigma extends Native {
  readonly design: 'fixed-sigma';
  readonly varianceU?: number;
  readonly varianceV?: number;
}

/** Omega is known, and the means of S and T are r sin(theta) and r cos(theta). */
export interface Polar {
  readonly design: 'polar';
  readonly k: number;
  readonly r2: number;
  readonly theta: number;
  /** The rho of Q, 0 if absent. Only the tests on t statistics depend on it. */
  readonly rho?: number;
}

/** The null hypothesis with QT held at one value. */
export interface GivenQT {
  readonly design: 'given-qt';
  readonly k: number;
  readonly rho: number;
  readonly qT: number;
}

/** Design I of Staiger and Stock (1997): n rows, fixed normal instruments, normal (u, v), no intercept. */
export interface StaigerStockI extends Native {
  readonly design: 'staiger-stock-i';
  readonly n: number;
  /** Draw every row in place of the sufficient statistics. Tests that need the sample need this. */
  readonly raw?: boolean;
}

/** Their design II: indicators of equal cells, and errors (xi^2 - 1) / sqrt(2) for normal xi. */
export interface StaigerStockII extends Native {
  readonly design: 'staiger-stock-ii';
  readonly n: number;
  /** The correlation of the two xi. If absent it is sqrt(rho), which gives the errors correlation rho. */
  readonly xiCorrelation?: number;
  /** How many cells there are; k if absent. The instruments indicate the first k. */
  readonly cells?: number;
}

export type Parameter = number | string | boolean;

/** A user's own way to draw a sample. */
export interface Custom {
  readonly design: 'custom';
  readonly name: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly generate: (random: Stream) => Sample;
  readonly omega?: Matrix2;
}

export type KnownOmega = FixedOmega | FixedSigma | Polar;
export type Design = KnownOmega | GivenQT | StaigerStockI | StaigerStockII | Custom;

export function isKnownOmega(design: Design): design is KnownOmega {
  return design.design === 'fixed-omega' || design.design === 'fixed-sigma' || design.design === 'polar';
}

/** A design as the columns of a tidy row. */
export type Labels = Readonly<Record<string, Parameter>> & { readonly design: string };

export function labelsOf(design: Design): Labels {
  if (design.design === 'custom') return { design: design.name, ...design.parameters };
  return Object.fromEntries(Object.entries(design).filter(([, value]) => value !== undefined)) as Labels;
}

/** @example describe(labels) // 'polar (k = 5, r2 = 4, theta = 0)' */
export function describe({ design, ...parameters }: Labels): string {
  const list = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return list.length > 0 ? `${design} (${list.join(', ')})` : design;
}

/**
 * The name of a design's stream. Known-Omega designs of one kind share draws if they have the same k, and the others
 * if they differ only in the alternative or in strength. So the points of a curve have the same noise.
 */
export function streamOf(design: Design): string {
  if (isKnownOmega(design)) return JSON.stringify([design.design, design.k]);
  const entries = Object.entries(labelsOf(design)).filter(([name]) => !['beta', 'beta0', 'lambda'].includes(name));
  return JSON.stringify(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Whether the null hypothesis is true. A custom design says so through its parameters beta and beta0. */
export function isNull(labels: Labels): boolean {
  if (labels.design === 'polar') return Math.abs(Math.sin(Number(labels.theta))) < 1e-12;
  return (labels.beta ?? 0) === (labels.beta0 ?? 0);
}
