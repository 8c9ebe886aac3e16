// Written by hand because making a string of each cell for Number() takes most of the time of reading a large file.

const LARGEST_POWER = 250;
const SPLITTER = 2 ** 27 + 1;

/** 10^e as an unevaluated sum of two doubles, at index e + LARGEST_POWER. */
const POWER_HIGH = new Float64Array(2 * LARGEST_POWER + 1);
const POWER_LOW = new Float64Array(2 * LARGEST_POWER + 1);
for (let e = -LARGEST_POWER; e <= LARGEST_POWER; e++) {
  const shift = e < 0 ? 120 + Math.ceil(-e * Math.log2(10)) : 0;
  const scaled = e < 0 ? (1n << BigInt(shift)) / 10n ** BigInt(-e) : 10n ** BigInt(e);
  const high = Number(scaled);
  const unit = 1 / Number(1n << BigInt(shift));
  POWER_HIGH[e + LARGEST_POWER] = high * unit;
  POWER_LOW[e + LARGEST_POWER] = Number(scaled - BigInt(high)) * unit;
}

/** a * b - product, exactly, where product is a * b rounded (Dekker 1971). */
function productError(a: number, b: number, product: number): number {
  const aSplit = SPLITTER * a;
  const aHigh = aSplit - (aSplit - a);
  const bSplit = SPLITTER * b;
  const bHigh = bSplit - (bSplit - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** (head * tailScale + tail) * 10^exponent from about 100 bits, or NaN where those do not settle the rounding. */
function scale(head: number, tail: number, tailScale: number, exponent: number): number {
  const high = head * tailScale;
  const low = productError(head, tailScale, high) + tail;
  const digits = high + low;
  const rest = low - (digits - high);
  const power = POWER_HIGH[exponent + LARGEST_POWER];
  const product = digits * power;
  const error = productError(digits, power, product) + (digits * POWER_LOW[exponent + LARGEST_POWER] + rest * power);
  const doubt = product * 1e-28;
  const rounded = product + (error + doubt);
  return rounded === product + (error - doubt) ? rounded : NaN;
}

/** The value of four digits held in one little-endian word, or -1 if any byte is not a digit. */
function fourDigits(word: number): number {
  const digits = word ^ 0x30303030;
  if (((digits | ((digits + 0x06060606) | 0)) & 0xf0f0f0f0) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >>> 16);
}

/**
 * Stores the number spelt by bytes[start, end), not empty, in out[index], equal to what Number() gives, and returns true.
 * Returns false for anything but a plain decimal with the decimal mark `mark`, and for the few that need more care:
 * whole numbers with a leading zero or over 15 digits, over about 21 significant digits, extreme exponents and near ties.
 */
export function parseNumber(
  bytes: DataView,
  start: number,
  end: number,
  mark: number,
  out: Float64Array,
  index: number,
): boolean {
  // Arithmetic in place of a branch, which the processor would guess wrongly half the time.
  const negative = Number(bytes.getUint8(start) === 45);
  const first = start + negative;
  let at = first;
  let head = 0;
  let digit: number;
  for (; at < end && (digit = bytes.getUint8(at) - 48) >>> 0 <= 9; at++) head = head * 10 + digit;
  const whole = at - first;
  if (whole > 15 || (whole > 1 && bytes.getUint8(first) === 48)) return false;

  let tail = 0;
  let tailScale = 1;
  let exponent = 0;
  if (at < end && bytes.getUint8(at) === mark) {
    const fraction = ++at;
    for (; at + 4 <= end && head < 1e11 && (digit = fourDigits(bytes.getInt32(at, true))) >= 0; at += 4) {
      head = head * 1e4 + digit;
    }
    if (at + 4 <= end && (digit = fourDigits(bytes.getInt32(at, true))) >= 0) {
      tail = digit;
      tailScale = 1e4;
      at += 4;
    }
    for (; at < end && tailScale === 1 && head < 1e14 && (digit = bytes.getUint8(at) - 48) >>> 0 <= 9; at++)
      head = head * 10 + digit;
    for (; at < end && (digit = bytes.getUint8(at) - 48) >>> 0 <= 9; at++) {
      if (tailScale === 1e9) return false;
      tail = tail * 10 + digit;
      tailScale *= 10;
    }
    exponent = fraction - at;
  }
  if (whole === 0 && exponent === 0) return false;

  if (at < end) {
    if ((bytes.getUint8(at++) | 32) !== 101 || at === end) return false;
    const sign = bytes.getUint8(at) === 45 ? -1 : 1;
    if (bytes.getUint8(at) === 45 || bytes.getUint8(at) === 43) at++;
    if (at >= end || end - at > 3) return false;
    let written = 0;
    for (; at < end; at++) {
      if ((digit = bytes.getUint8(at) - 48) >>> 0 > 9) return false;
      written = written * 10 + digit;
    }
    exponent += sign * written;
  }

  let value: number;
  if (tailScale === 1 && exponent <= 0 && exponent >= -22) {
    // Both operands are exact, so the one division rounds correctly (Clinger 1990).
    value = head / POWER_HIGH[LARGEST_POWER - exponent];
  } else {
    if (exponent < -LARGEST_POWER || exponent > LARGEST_POWER) return false;
    value = scale(head, tail, tailScale, exponent);
    if (Number.isNaN(value)) return false;
  }
  out[index] = (1 - 2 * negative) * value;
  return true;
}
