import readXlsxFile from 'read-excel-file/node';
import type { DataBatch, DataSource } from '../data/source.js';
import { InputError } from '../errors.js';
import { batchRows, ColumnBuffer, findColumns, usableNames, Warnings } from './batch.js';
import { cleanText, dateText, isLongInteger, isNumberText, missingCodes, type DecimalMark } from './cells.js';
import { LAYOUT_ROWS, SAMPLE_ROWS } from './dialect.js';
import { damaged, type DataFile } from './file.js';
import { chooseHeader, findFirstData, TotalsWatch } from './layout.js';
import { LIMITS, quote, type DataFileOptions } from './options.js';
import { markOf, TextColumn, type TextTable } from './text-column.js';
import { surveyWorkbook, workbookTooLarge } from './xlsx-survey.js';

interface Sheet {
  readonly sheet: string;
  /** Absent for a chart. */
  readonly data?: readonly (readonly unknown[])[];
}

function textOf(cell: unknown): string {
  return cell instanceof Date ? (dateText(cell) ?? '') : cleanText(String(cell ?? ''));
}

function isFilled(cell: unknown): boolean {
  return cell !== null && cell !== undefined;
}

/** Whether at least two rows hold two numbers each, which a cover sheet or a list of variables does not. */
function holdsData({ data = [] }: Sheet): boolean {
  const numbers = (row: readonly unknown[]): number => row.filter((cell) => isNumberText(textOf(cell))).length;
  return data.slice(0, LIMITS.headerLine + LAYOUT_ROWS).filter((row) => numbers(row) >= 2).length >= 2;
}

function chooseSheet(label: string, sheets: readonly Sheet[], asked: string | undefined, warnings: Warnings): Sheet {
  const list = (some: readonly Sheet[]): string => some.map(({ sheet }) => quote(sheet)).join(', ');
  if (asked !== undefined) {
    const key = (name: string): string => cleanText(String(name)).toLowerCase();
    const found = sheets.find(({ sheet }) => key(sheet) === key(asked)) ?? sheets[Number(asked) - 1];
    if (found) return found;
    throw new InputError(`${label} has no sheet ${quote(String(asked))}; give --sheet one of ${list(sheets)}.`);
  }
  const filled = sheets.filter(({ data }) => data?.some((row) => row.some(isFilled)));
  if (filled.length === 0) throw new InputError(`${label} is empty; export the data again.`);
  if (filled.length === 1) return filled[0];
  const tables = filled.filter(holdsData);
  if (tables.length !== 1) throw new InputError(`${label} has the sheets ${list(filled)}; choose one with --sheet.`);
  warnings.add('sheet', `Read the sheet ${list(tables)}, the only table of numbers; --sheet chooses another.`);
  return tables[0];
}

/** One sheet of a workbook, held in memory. Cells stored as text are read as in a CSV file. */
export async function openXlsx(file: DataFile, options: DataFileOptions): Promise<DataSource> {
  const label = file.path;
  if (file.size > LIMITS.workbookBytes) throw workbookTooLarge(label);
  const zip = await file.read(0, file.size);
  const warnings = new Warnings();
  const { blanked } = surveyWorkbook(label, zip);
  if (blanked > 0) {
    const cells = `${blanked} ${blanked === 1 ? 'cell' : 'cells'}`;
    warnings.add('errors', `${label} has ${cells} with an error or an uncalculated formula, read as missing.`);
  }
  const parseNumber = (text: string): number | string => (isLongInteger(text) ? text : Number(text));
  const sheets = await readXlsxFile(zip, { parseNumber }).catch(() => Promise.reject(damaged(label, 'xlsx')));
  const rows = (chooseSheet(label, sheets, options.sheet, warnings).data ?? [])
    .map((cells, index) => ({ line: index + 1, cells }))
    .filter(({ line, cells }) => line >= (options.headerLine ?? 1) && cells.some(isFilled));

  // A table need not start in column A.
  const top = rows.slice(0, LAYOUT_ROWS);
  const margin = Math.min(...top.map(({ cells }) => cells.findIndex(isFilled)));
  const texts = top.map(({ line, cells }) => ({ line, cells: cells.slice(margin).map(textOf) }));
  const headerIndex = chooseHeader({ label, unit: 'row', warnings }, texts, options.headerLine);
  const names = rows[headerIndex].cells.map(textOf);
  const data = rows.slice(findFirstData({ unit: 'row', warnings }, texts, headerIndex));
  const sample = data.slice(0, SAMPLE_ROWS);

  // Only text shows how its author writes decimals; stored numbers have no mark.
  const strings = (cells: readonly unknown[]): string[] =>
    cells.filter((cell) => typeof cell === 'string').map(cleanText);
  const mark = markOf(sample.flatMap(({ cells }) => strings(cells)));
  const settle = (): DecimalMark | undefined => (mark === 'both' ? undefined : mark);
  const missing = missingCodes(options.missing);
  const table: TextTable = { label, unit: 'row', warnings, missing, decimal: options.decimal, settle };

  async function* batches(wanted: readonly string[]): AsyncGenerator<DataBatch> {
    const fields = findColumns(label, names, wanted);
    if (data.length === 0) throw new InputError(`${label} has column names but no rows; export the data again.`);
    const totals = new TotalsWatch();
    for (const { line, cells } of data) totals.see(textOf(cells.find(isFilled)), line);
    totals.finish(table, data[data.length - 1].line);

    const readers = fields.map((field) => {
      // A stored fraction, turned into text, would pass for evidence of a decimal point.
      const cells = sample
        .map((row) => row.cells[field])
        .filter((cell) => typeof cell !== 'number' || Number.isInteger(cell));
      return new TextColumn(table, names[field], cells.map(textOf));
    });
    const capacity = batchRows(fields.length);
    const buffers = fields.map(() => new ColumnBuffer(capacity, missing));
    for (let first = 0; first < data.length; first += capacity) {
      const part = data.slice(first, first + capacity);
      const columns = fields.map((field, index) => {
        part.forEach(({ line, cells }, row) => {
          const cell = cells[field];
          const isNumber = typeof cell === 'number' && !readers[index].holdsCodes;
          buffers[index].set(row, isNumber ? cell : readers[index].read(textOf(cell), line));
        });
        return buffers[index].take(part.length);
      });
      yield { size: part.length, columns, locate: (row) => `row ${part[row].line}` };
    }
    for (const reader of readers) reader.finish();
  }
  return { label, columnNames: usableNames(names), warnings: warnings.list, batches };
}
