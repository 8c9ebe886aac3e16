import type { DataSource } from '../data/source.js';
import { InputError } from '../errors.js';
import { openDelimited } from './delimited.js';
import { DataFile } from './file.js';
import { checkOptions, type DataFileOptions } from './options.js';

const SAVE_AS = 'save the data as CSV, xlsx, .dta or Parquet';

/** Formats that are recognised only to be refused, by their first bytes read as Latin-1. */
const OTHER_FORMATS: readonly (readonly [start: RegExp, what: string, fix?: string])[] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, 'an old Excel file (.xls) or a workbook with a password', 'save it as plain xlsx or CSV'],
  [/^\$FL[23]@/, 'an SPSS file'],
  [/^\0{12}\xc2\xea\x81\x60|^HEADER RECORD\*{7}/, 'a SAS file'],
  [/^RD[ABX][23]\n|^X\n\0\0\0/, 'an R data file', 'save the data with write.csv()'],
  [/^MATLAB \d|^\x89HDF/, 'a MATLAB or HDF5 file'],
  [/^ARROW1|^FEA1/, 'an Arrow (Feather) file'],
  [/^SQLite format/, 'an SQLite database'],
  [/^%PDF-/, 'a PDF document'],
  [/^BZh\d1AY|^\xfd7zXZ|^7z\xbc\xaf|^Rar!|^\x28\xb5\x2f\xfd|^[^]{257}ustar/, 'an archive', 'unpack it first'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'fetch the data with "git lfs pull"'],
];

function formatOf(label: string, start: Buffer): 'text' | 'xlsx' | 'Stata' | 'Parquet' {
  const text = start.toString('latin1', 0, 512);
  if (text.startsWith('PK\x03\x04')) return 'xlsx';
  if (start[4] === 0x15 && text.startsWith('PAR1')) return 'Parquet';
  // Before format 117: the format's number, the byte order, and a 1.
  if (text.startsWith('<stata_dta>') || (start[0] >= 102 && start[0] <= 115 && start[1] <= 2 && start[2] === 1)) {
    return 'Stata';
  }
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(text));
  if (other) throw new InputError(`${label} is ${other[1]}; ${other[2] ?? SAVE_AS}.`);
  return 'text';
}

/**
 * Opens a CSV or other delimited text file (also gzipped), an xlsx workbook, a Stata .dta file or a Parquet file,
 * told apart by content. Nothing needs closing. Throws InputError, here or while the batches are read.
 *
 * @example
 * const data = await openDataFile('survey.csv', { decimal: ',', missing: ['-99'] });
 */
export async function openDataFile(path: string, options: DataFileOptions = {}): Promise<DataSource> {
  const checked = checkOptions(options);
  const file = await DataFile.open(path);
  let start = await file.read(0, 4096);
  const gzip = start[0] === 0x1f && start[1] === 0x8b;
  if (gzip) {
    start = Buffer.alloc(0);
    for await (start of file.chunks(true)) break;
  }
  const format = formatOf(path, start);
  if (gzip && format !== 'text') throw new InputError(`${path} is a gzipped ${format} file; unpack it first.`);
  if (checked.sheet !== undefined && format !== 'xlsx') {
    throw new InputError(`${path} is a ${format} file, which has no sheets; leave out --sheet.`);
  }
  if (format === 'text') return openDelimited(file, start, gzip, checked);
  if (format === 'xlsx') return (await import('./xlsx.js')).openXlsx(file, checked);
  if (format === 'Stata') return (await import('./stata.js')).openStata(file, checked);
  return (await import('./parquet.js')).openParquet(file, checked);
}
