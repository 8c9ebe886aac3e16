import { quoted } from '../data/words.js';
import { InputError } from '../errors.js';

/** A number from a paper. As text it keeps its trailing zeros, which say how finely it was rounded: '0.130'. */
export type Printed = number | string;

/** A printed number with the range of values that round to it. */
export interface Rounded {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

export function readPrinted(name: string, given: unknown, positive = false): Rounded {
  if (given === undefined) throw new InputError(`${name} is missing; give it as the paper prints it.`);
  const text = String(given).trim().replace('\u2212', '-');
  const parts = /^[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  const value = Number(text);
  const size = Math.abs(value);
  if (!parts || size > 1e50 || (size > 0 && size < 1e-50) || (positive && !(value > 0))) {
    const wanted = positive ? 'a positive number such as 0.055' : 'a number such as -0.132';
    throw new InputError(`${name} is ${quoted(given)}; it must be ${wanted}, without stars or brackets.`);
  }
  const half = Math.max(0.5 * 10 ** (Number(parts[2] ?? 0) - (parts[1]?.length ?? 0)), 1e-12 * size);
  return { value, low: value - half, high: value + half };
}

export function magnitude({ value, low, high }: Rounded): Rounded {
  return value < 0 ? { value: -value, low: -high, high: -low } : { value, low: Math.max(0, low), high };
}

/** |a| / |b|. */
export function ratio(a: Rounded, b: Rounded): Rounded {
  const [top, bottom] = [magnitude(a), magnitude(b)];
  return { value: top.value / bottom.value, low: top.low / bottom.high, high: top.high / bottom.low };
}

/** A rising function of a rounded number. */
export function through(f: (value: number) => number, { value, low, high }: Rounded): Rounded {
  return { value: f(value), low: f(low), high: f(high) };
}

export function overlap(a: Rounded, b: Rounded): boolean {
  return a.low <= b.high && b.low <= a.high;
}
