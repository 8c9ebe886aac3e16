import { dsvFormat } from 'd3-dsv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseNumber } from '../../src/io/parse-number.js';
import { RecordScanner } from '../../src/io/records.js';
import { file, read } from './support.js';

/** The fast parser's number, or undefined where it declines. Digits follow the text, and must not be read. */
function fast(text: string): number | undefined {
  const out = new Float64Array(1);
  const view = new DataView(new TextEncoder().encode(`${text}99999`).buffer);
  return parseNumber(view, 0, text.length, 46, out, 0) ? out[0] : undefined;
}

const digits = (minLength: number, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength, maxLength, size: 'max' });
const decimal = fc
  .tuple(fc.constantFrom('', '-'), digits(0, 17), digits(1, 24), fc.option(fc.integer({ min: -330, max: 310 })))
  .map(([sign, whole, fraction, power]) => `${sign}${whole}.${fraction}${power === null ? '' : `e${power}`}`);

describe('numbers', () => {
  it('equals Number on any decimal it accepts', () => {
    fc.assert(
      fc.property(decimal, (text) => Object.is(fast(text) ?? Number(text), Number(text))),
      { numRuns: 30_000 },
    );
  });

  it('accepts and equals Number on doubles as programs print them', () => {
    const double = fc.tuple(fc.integer({ min: 1 }), fc.integer({ min: 1 })).map(([a, b]) => (a / b) * Math.SQRT1_2);
    const spellings = (x: number) => [String(x), (-x).toPrecision(17), x.toExponential(18), x.toFixed(4)];
    fc.assert(
      fc.property(double, (x) => spellings(x).every((text) => Object.is(fast(text), Number(text)))),
      { numRuns: 10_000 },
    );
  });

  it('accepts nothing that Number rejects', () => {
    const noise = fc.string({ unit: fc.constantFrom(...'0123456789..eE+-/:x '), minLength: 1 });
    fc.assert(
      fc.property(noise, (text) => fast(text) === undefined || Object.is(fast(text), Number(text))),
      { numRuns: 30_000 },
    );
  });

  it('rounds ties and extremes as Number does, through a file', async () => {
    const texts = ['9.007199254740993e15', '9.007199254740995e15', '9.0071992547409930001e15', '1e23', '-0.0', '5.'];
    texts.push('4.9e-324', '2.2250738585072011e-308', '1.7976931348623157e308', '1e999', '+.5', '1E+05');
    texts.push('1.00000000000000011102230246251565404236316680908203125', '12345678901234567891');
    const { columns } = await read(file(`x,y\n${texts.map((text) => `${text},1`).join('\n')}`));
    expect(columns.x).toEqual(texts.map(Number));
  });
});

describe('records', () => {
  it('splits as d3-dsv does, wherever the chunks end', () => {
    const cell = fc
      .string({ unit: fc.constantFrom(...'ab1é語,;|"\n\r \t\x01'), maxLength: 9 })
      .map((text) => (/[,;|"\n\r \t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
    const rows = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1 });
    const marks = fc.tuple(fc.constantFrom(',', ';', '\t', '|'), fc.constantFrom('\n', '\r\n', '\r'), fc.boolean());
    const property = fc.property(
      rows,
      marks,
      fc.integer({ min: 1, max: 40 }),
      (table, [separator, end, last], step) => {
        const text = table.map((row) => row.join(separator)).join(end) + (last ? end : '');
        const bytes = Buffer.from(text);
        const scanner = new RecordScanner('text', separator);
        const found: string[][] = [];
        const field = (index: number) => scanner.text(index, (all, start, stop) => all.toString('utf8', start, stop));
        for (let at = 0; at < bytes.length + step; at += step) {
          scanner.push(at < bytes.length ? bytes.subarray(at, at + step) : null);
          while (scanner.next()) found.push(Array.from({ length: scanner.count }, (_, index) => field(index)));
        }
        expect(found).toEqual(dsvFormat(separator).parseRows(text));
      },
    );
    fc.assert(property, { numRuns: 3000 });
  });
});
