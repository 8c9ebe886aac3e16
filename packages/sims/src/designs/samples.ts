// Draws whole samples, for the designs and tests that need more than Q.
import { type Hypothesis, InputError, type Sample } from '@weak-iv/core';
import { type Seed, type Stream, createStream } from '../random/stream.js';
import { omegaOf } from './conversions.js';
import type { Custom, Design, StaigerStockI, StaigerStockII } from './design.js';
import { requireDesign } from './validate.js';

export type SampleDesign = StaigerStockI | StaigerStockII | Custom;

export function hypothesisOf(design: SampleDesign): Hypothesis {
  if (design.design === 'custom') return { beta0: Number(design.parameters.beta0 ?? 0), omega: design.omega };
  return { beta0: design.beta0, omega: omegaOf(design) };
}

export function cellSize({ n, k, cells = k }: StaigerStockII): number {
  return n / cells;
}

/** A function that draws one sample of the design. The seed fixes the instruments of design I. */
export function sampler(design: SampleDesign, seed: Seed): (random: Stream) => Sample {
  if (design.design === 'custom') {
    return (random) => {
      const sample = design.generate(random);
      if (sample?.y === undefined) throw new InputError('it must return { y, x, z }, with z a list of columns.');
      return sample;
    };
  }
  const { n, k, beta, lambda } = design;
  const fixed = createStream(seed, 'instruments', n, k);
  const z = Array.from({ length: k }, (_, j) =>
    design.design === 'staiger-stock-i'
      ? fixed.normals(n)
      : new Float64Array(n).fill(1, j * cellSize(design), (j + 1) * cellSize(design)),
  );
  // All first-stage coefficients are equal, and scaled so that pi'Z'Z pi is exactly lambda.
  const sums = z[0].map((_, i) => z.reduce((sum, column) => sum + column[i], 0));
  const pi = Math.sqrt(lambda / sums.reduce((sum, value) => sum + value * value, 0));
  const errors = new Float64Array(2 * n);
  return (random) => {
    drawErrors(design, random, errors);
    // Plain arrays: a typed array this small costs more to allocate than to fill.
    const [y, x]: number[][] = [[], []];
    for (let i = 0; i < n; i++) {
      x.push(pi * sums[i] + errors[2 * i + 1]);
      y.push(beta * x[i] + errors[2 * i]);
    }
    return { y, x, z };
  };
}

/** Fills `out` with u1, v1, u2, v2, ... */
export function drawErrors(design: StaigerStockI | StaigerStockII, random: Stream, out: Float64Array): void {
  const squared = design.design === 'staiger-stock-ii';
  const correlation = squared ? (design.xiCorrelation ?? Math.sqrt(design.rho)) : design.rho;
  const rest = Math.sqrt(1 - correlation * correlation);
  random.fillNormal(out);
  for (let i = 0; i < out.length; i += 2) {
    const first = out[i];
    const second = correlation * first + rest * out[i + 1];
    out[i] = squared ? (first * first - 1) * Math.SQRT1_2 : first;
    out[i + 1] = squared ? (second * second - 1) * Math.SQRT1_2 : second;
  }
}

/** One sample of a finite-sample design. Designs that differ only in their parameters share the random numbers. */
export function drawSample(design: Design, seed: Seed, index = 0): Sample {
  requireDesign(design);
  if (design.design !== 'custom' && !('n' in design)) {
    throw new InputError(`The ${design.design} design has no rows; use staigerStockI, staigerStockII or customDesign.`);
  }
  return sampler(design, seed)(createStream(seed, 'one sample', index));
}
