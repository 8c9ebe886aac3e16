import { requireNumber, requireWhole } from '../errors.js';

/**
 * `count` evenly spaced numbers, ends included, rounded so that 0.6 is not 0.6000000000000001.
 * @example linspace(-1, 1, 5) // [-1, -0.5, 0, 0.5, 1]
 */
export function linspace(from: number, to: number, count: number): number[] {
  requireNumber('from', from);
  requireNumber('to', to);
  requireWhole('count', count, 2, 1_000_000);
  return Array.from({ length: count }, (_, i) =>
    Number(((from * (count - 1 - i) + to * i) / (count - 1)).toPrecision(14)),
  );
}
