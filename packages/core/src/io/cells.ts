export type Cell = number | string | boolean | null;
export type DecimalMark = '.' | ',';

const MISSING = new Set([
  ...['', 'NA', 'na', 'N/A', 'n/a', 'N.A.', 'n.a.', '<NA>', '#N/A', '#NA', '#NULL!', 'NULL', 'null', '\\N', 'NaT'],
  ...['NaN', 'nan', 'NAN', '-nan', '-NaN', '.', '..'],
  ...[...'abcdefghijklmnopqrstuvwxyz'].map((letter) => `.${letter}`),
]);

/** Text without the blanks and NULs that pad it, and with accents in one form, so that equal labels compare equal. */
export function cleanText(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  const isPadding = (character: string): boolean => character === '\0' || /[\s\u200b]/.test(character);
  let start = 0;
  let end = text.length;
  while (start < end && isPadding(text[start])) start++;
  while (end > start && isPadding(text[end - 1])) end--;
  return text.slice(start, end).normalize('NFC');
}

export function isMissingWord(text: string): boolean {
  return MISSING.has(text);
}

/** The value of a word that has one: true, false or an infinity. */
export function wordValue(text: string): boolean | number | undefined {
  if (/^(true|false)$/i.test(text)) return text.length === 4;
  if (/^[+\u2212-]?(inf|infinity|∞)$/i.test(text)) return /^[\u2212-]/.test(text) ? -Infinity : Infinity;
  return undefined;
}

function spelling(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${group} '’\u00a0\u202f\u2009])\\d{3}(?:\\1\\d{3})*`;
  const lakhs = group === ',' ? '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}' : '';
  const plain = `(?:\\d+(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:[eE][+-]?\\d+)?`;
  return new RegExp(`^[+-]?(?:${plain}|(?:${grouped}${lakhs})(?:[${decimal}]\\d+)?)$`);
}
const SPELLINGS = { '.': spelling('.', ','), ',': spelling(',', '.') };

/** The number that `text` spells with this decimal mark, thousands marks allowed, or NaN. */
export function numberWith(text: string, mark: DecimalMark): number {
  const ascii = text.replace(/[\uff0b-\uff19\u2212]/g, (wide) => (wide === '\u2212' ? '-' : wide.normalize('NFKC')));
  if (!SPELLINGS[mark].test(ascii)) return NaN;
  return Number(mark === '.' ? ascii.replace(/[^\d.eE+-]/g, '') : ascii.replace(/[^\d,eE+-]/g, '').replace(',', '.'));
}

export function isNumberText(text: string): boolean {
  return !Number.isNaN(numberWith(text, '.')) || !Number.isNaN(numberWith(text, ','));
}

/** Text that is neither a number nor a missing value. */
export function isWord(text: string): boolean {
  return !isMissingWord(text) && !isNumberText(text) && typeof wordValue(text) !== 'number';
}

/** The decimal mark that `text` proves: "1,5" and "1.234.567" prove a comma; "1,234" and "12" prove nothing. */
export function provenMark(text: string): DecimalMark | undefined {
  const point = !Number.isNaN(numberWith(text, '.'));
  const comma = !Number.isNaN(numberWith(text, ','));
  return point === comma ? undefined : point ? '.' : ',';
}

/** A whole number that a double would not give back digit for digit, so that two of them could merge. */
export function isLongInteger(text: string): boolean {
  if (text.length < 16 || !/^[+-]?\d+$/.test(text)) return false;
  return String(Math.abs(Number(text))) !== text.replace(/^[+-]?0*(?=\d)/, '');
}

/** The codes of --missing. One that is a number matches however the file spells it: -99, -99.0. */
export function missingCodes(codes: readonly string[] = []): ReadonlySet<Cell> {
  const words = codes.map(cleanText);
  const numbers = words.filter((word) => word !== '' && !isLongInteger(word)).map(Number);
  return new Set<Cell>([...words, ...numbers.filter((value) => !Number.isNaN(value))]);
}

/** A date as ISO text in UTC, without the time at midnight. */
export function dateText(date: Date): string | null {
  return Number.isNaN(date.getTime()) ? null : date.toISOString().replace(/(T00:00:00)?\.000Z$|Z$/, '');
}
