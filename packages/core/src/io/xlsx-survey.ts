// read-excel-file unpacks a whole workbook, pads each sheet to a rectangle and blanks error cells, all without a word.
// This looks inside the zip archive first, to refuse what would exhaust memory and to count the errors.
import { inflateRawSync } from 'node:zlib';
import { InputError } from '../errors.js';
import { damaged } from './file.js';
import { LIMITS } from './options.js';

interface ZipEntry {
  readonly name: string;
  readonly size: number;
  unpack(): Buffer;
}

export function workbookTooLarge(label: string): InputError {
  const limit = `${LIMITS.workbookBytes / 2 ** 20} MB unpacked, about 2 million cells`;
  return new InputError(`${label} is past the limit for a workbook (${limit}); save the sheet as CSV.`);
}

/** The central directory of a zip archive. Throws RangeError where it is cut short. */
function zipEntries(zip: Buffer): ZipEntry[] {
  const end = zip.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  const end64 = zip.lastIndexOf('PK\x06\x06', end, 'latin1');
  if (end < 0) throw new RangeError('no central directory');
  let at = zip.readUInt32LE(end + 16);
  if (at === 0xffffffff) at = Number(zip.readBigUInt64LE(end64 + 48));
  const entries: ZipEntry[] = [];
  while (zip.readUInt32LE(at) === 0x02014b50) {
    const deflated = zip.readUInt16LE(at + 10) !== 0;
    const extra = at + 46 + zip.readUInt16LE(at + 28);
    // In Zip64, each field that is all ones follows in this order in the extra field numbered 1.
    let wide = extra;
    const [size, packedSize, local] = [24, 20, 42].map((offset) => {
      const value = zip.readUInt32LE(at + offset);
      if (value !== 0xffffffff) return value;
      if (wide === extra) {
        while (zip.readUInt16LE(wide) !== 1) wide += 4 + zip.readUInt16LE(wide + 2);
        wide -= 4;
      }
      return Number(zip.readBigUInt64LE((wide += 8)));
    });
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    const packed = zip.subarray(start, start + packedSize);
    const unpack = (): Buffer => (deflated ? inflateRawSync(packed, { maxOutputLength: size + 1 }) : packed);
    entries.push({ name: zip.toString('utf8', at + 46, extra), size, unpack });
    at = extra + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return entries;
}

function requireCompact(label: string, xml: string): void {
  let [lastColumn, lastRow] = ['', 0];
  for (const [, column, row] of xml.matchAll(/<c r="([A-Z]{1,3})(\d+)"[^>/]*>/g)) {
    if (column.length > lastColumn.length || (column.length === lastColumn.length && column > lastColumn)) {
      lastColumn = column;
    }
    lastRow = Math.max(lastRow, Number(row));
  }
  const columns = [...lastColumn].reduce((count, letter) => 26 * count + letter.charCodeAt(0) - 64, 0);
  if (columns * lastRow <= LIMITS.sheetCells) return;
  throw new InputError(
    `${label} has a sheet that reaches column ${lastColumn} and row ${lastRow}, past the limit of ` +
      `${LIMITS.sheetCells.toLocaleString('en-US')} cells; delete stray cells, or save the sheet as CSV.`,
  );
}

/** Throws unless `zip` is a workbook within the limits. Counts the cells that show an error or lack their result. */
export function surveyWorkbook(label: string, zip: Buffer): { blanked: number } {
  try {
    const entries = zipEntries(zip);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    if (has('xl/workbook.bin') || has('content.xml')) {
      const kind = has('content.xml') ? 'an OpenDocument file' : 'a binary workbook (.xlsb)';
      throw new InputError(`${label} is ${kind}; save it as xlsx or CSV.`);
    }
    if (!has('xl/workbook.xml')) throw new InputError(`${label} is a zip archive and not a workbook; unpack it first.`);
    const parts = entries.filter(({ name }) => name.endsWith('.xml'));
    if (parts.reduce((sum, { size }) => sum + size, 0) > LIMITS.workbookBytes) throw workbookTooLarge(label);
    let blanked = 0;
    for (const part of parts) {
      const xml = part.unpack().toString('latin1');
      if (!part.name.includes('worksheets/')) continue;
      requireCompact(label, xml);
      blanked += xml.match(/ t="e"|<\/f>(?:<v ?\/>|<v><\/v>)?<\/c>/g)?.length ?? 0;
    }
    return { blanked };
  } catch (error) {
    throw error instanceof InputError ? error : damaged(label, 'xlsx');
  }
}
