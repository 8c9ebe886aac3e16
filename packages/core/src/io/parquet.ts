import { parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet';
import type { AsyncBuffer, DecodedArray, FileMetaData, SchemaElement } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import type { ColumnValues, DataBatch, DataSource } from '../data/source.js';
import { InputError } from '../errors.js';
import { batchRows, ColumnBuffer, findColumns, usableNames, Warnings } from './batch.js';
import { cleanText, dateText, isLongInteger, missingCodes, type Cell } from './cells.js';
import { encodingWarning, lenientDecoder } from './encoding.js';
import { damaged, type DataFile } from './file.js';
import { quote, requireColumnCount, type DataFileOptions } from './options.js';
import { storedTextReader } from './stored-text.js';

/** A time stamp as text, keeping the digits below a millisecond that a Date would lose. */
function instant(ticks: bigint, digits: 3 | 6): Date | string {
  const perMillisecond = 10n ** BigInt(digits);
  const rest = ((ticks % perMillisecond) + perMillisecond) % perMillisecond;
  const date = new Date(Number((ticks - rest) / perMillisecond));
  if (rest === 0n || Number.isNaN(date.getTime())) return date;
  return date.toISOString().slice(0, -1) + String(rest).padStart(digits, '0');
}

const PARSERS = {
  timestampFromMicroseconds: (ticks: bigint) => instant(ticks, 3),
  timestampFromNanoseconds: (ticks: bigint) => instant(ticks, 6),
};

/** Big-endian two's complement. */
function integerOf(bytes: Uint8Array): bigint {
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
}

/** Turns what hyparquet gives for one column into cells. `scale` is set for a decimal, which arrives unscaled. */
function cellReader(
  label: string,
  name: string,
  scale: number | undefined,
  warnings: Warnings,
): (value: unknown) => Cell {
  const readText = storedTextReader(name, warnings);
  const decode = lenientDecoder((text) => warnings.add('encoding', encodingWarning(label, text)));
  const whole = (value: bigint): Cell => {
    if (Number.isSafeInteger(Number(value)) || !isLongInteger(String(value))) return Number(value);
    warnings.add(
      `codes ${name}`,
      `Column ${quote(name)} holds ${value}, too long for a number; such values stay text.`,
    );
    return String(value);
  };
  return (value) => {
    if (value === null || value === undefined) return null;
    if (scale !== undefined) {
      const digits = value instanceof Uint8Array ? integerOf(value) : BigInt(value as number | bigint);
      return scale === 0 ? whole(digits) : Number(`${digits}e${-scale}`);
    }
    if (typeof value === 'number' || typeof value === 'boolean') return value;
    if (typeof value === 'bigint') return whole(value);
    if (typeof value === 'string') return readText(value);
    if (value instanceof Date) return dateText(value);
    if (value instanceof Uint8Array) return readText(decode(Buffer.from(value), 0, value.length));
    throw nested(label, name);
  };
}

function nested(label: string, name: string): InputError {
  return new InputError(`${label}: column ${quote(name)} holds lists or records; put one value a row in a column.`);
}

/** The scale of a decimal column. Its annotation is removed, since hyparquet would round long ids together. */
function takeScale(element: SchemaElement): number | undefined {
  const logical = element.logical_type?.type === 'DECIMAL' ? element.logical_type : undefined;
  if (element.converted_type !== 'DECIMAL' && logical === undefined) return undefined;
  element.converted_type = element.logical_type = undefined;
  return logical?.scale ?? element.scale ?? 0;
}

/** One column of one row group, in pieces. */
async function readPieces(
  file: AsyncBuffer,
  metadata: FileMetaData,
  column: string,
  [rowStart, rowEnd]: readonly [number, number],
): Promise<DecodedArray[]> {
  const pieces: DecodedArray[] = [];
  const options = { file, metadata, compressors, parsers: PARSERS, utf8: false, columns: [column], rowStart, rowEnd };
  await parquetRead({ ...options, onChunk: ({ columnData }) => pieces.push(columnData) });
  return pieces;
}

/** A Parquet file, read one row group at a time and only in the columns asked for. */
export async function openParquet(file: DataFile, options: DataFileOptions): Promise<DataSource> {
  const label = file.path;
  const bytes: AsyncBuffer = {
    byteLength: file.size,
    slice: async (start, end = file.size) => (await file.read(start, end - start)).buffer as ArrayBuffer,
  };
  const explain = (error: unknown): never => {
    if (error instanceof InputError) throw error;
    const codec = /unsupported compression codec: (\w+)/.exec(String(error))?.[1];
    if (codec) throw new InputError(`${label} is compressed with ${codec}; save it with Snappy, gzip or Zstandard.`);
    throw damaged(label, 'Parquet');
  };
  const { metadata, fields } = await parquetMetadataAsync(bytes, { geoparquet: false })
    .then((metadata) => ({ metadata, fields: parquetSchema(metadata).children }))
    .catch(explain);
  requireColumnCount(label, fields.length);
  const names = fields.map(({ element }) => cleanText(element.name));
  const scales = fields.map(({ element }) => takeScale(element));
  const warnings = new Warnings();
  const missing = missingCodes(options.missing);

  async function* batches(wanted: readonly string[]): AsyncGenerator<DataBatch> {
    const indexes = findColumns(label, names, wanted);
    const readers = indexes.map((index) => {
      const { children, element } = fields[index];
      if (children.length > 0 || element.repetition_type === 'REPEATED') throw nested(label, names[index]);
      return cellReader(label, names[index], scales[index], warnings);
    });
    await file.requireUnchanged();
    const capacity = batchRows(wanted.length);
    const buffers: ColumnBuffer[] = [];
    let groupStart = 0;
    for (const group of metadata.row_groups) {
      const rows = Number(group.num_rows);
      if (rows === 0) continue;
      const values: ColumnValues[] = [];
      for (const [position, index] of indexes.entries()) {
        const range = [groupStart, groupStart + rows] as const;
        const pieces = await readPieces(bytes, metadata, fields[index].element.name, range).catch(explain);
        if (pieces.reduce((sum, piece) => sum + piece.length, 0) !== rows) throw damaged(label, 'Parquet');
        if (rows > (buffers[position]?.numbers.length ?? 0)) buffers[position] = new ColumnBuffer(rows, missing);
        const buffer = buffers[position];
        let row = 0;
        for (const piece of pieces) {
          for (let at = 0; at < piece.length; at++) {
            const value: unknown = piece[at];
            if (typeof value === 'number' && scales[index] === undefined) buffer.numbers[row++] = value;
            else buffer.set(row++, readers[position](value));
          }
        }
        values.push(buffer.take(rows));
      }
      for (let start = 0; start < rows; start += capacity) {
        const end = Math.min(rows, start + capacity);
        const first = groupStart + start;
        const columns = values.map((all) =>
          all instanceof Float64Array ? all.subarray(start, end) : all.slice(start, end),
        );
        yield { size: end - start, columns, locate: (row) => `row ${first + row + 1}` };
      }
      groupStart += rows;
    }
  }
  return { label, columnNames: usableNames(names), warnings: warnings.list, batches };
}
