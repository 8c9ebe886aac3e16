import type { ColumnValues } from '../data/source.js';
import { InputError } from '../errors.js';
import { cleanText, type Cell } from './cells.js';
import { quote } from './options.js';

/** Rows in a batch, so that one takes about 2 MB however many columns were asked for. */
export function batchRows(columns: number): number {
  return Math.max(64, Math.min(8192, Math.floor(2 ** 18 / Math.max(1, columns))));
}

/** Collects one column of a batch. Numbers may be written straight into `numbers`. */
export class ColumnBuffer {
  readonly numbers: Float64Array;
  private others: (string | boolean | undefined)[] | undefined;

  constructor(
    capacity: number,
    private readonly missing: ReadonlySet<Cell>,
  ) {
    this.numbers = new Float64Array(capacity);
  }

  set(row: number, value: Cell): void {
    this.numbers[row] = typeof value === 'number' ? value : NaN;
    if (typeof value === 'number' || value === null || this.missing.has(value)) return;
    (this.others ??= new Array<undefined>(this.numbers.length))[row] = value;
  }

  /** The first `size` values; the buffer then starts afresh. */
  take(size: number): ColumnValues {
    const { others, missing } = this;
    const numbers = this.numbers.subarray(0, size);
    this.others = undefined;
    if (missing.size > 0) for (let row = 0; row < size; row++) if (missing.has(numbers[row])) numbers[row] = NaN;
    if (others === undefined) return numbers;
    const values = new Array<Cell>(size);
    for (let row = 0; row < size; row++)
      values[row] = others[row] ?? (Number.isNaN(numbers[row]) ? null : numbers[row]);
    return values;
  }
}

/** The names that can be asked for: each once, and none for an unnamed column. */
export function usableNames(names: readonly string[]): string[] {
  return [...new Set(names)].filter((name) => name !== '');
}

/** Where each wanted column is. An empty or repeated name is a fault only here, when it is asked for. */
export function findColumns(label: string, names: readonly string[], wanted: readonly string[]): number[] {
  return wanted.map((asked) => {
    const name = cleanText(asked);
    const first = name === '' ? -1 : names.indexOf(name);
    if (first < 0) {
      const unnamed = names.indexOf('');
      const hint = unnamed < 0 ? 'check the spelling' : `column ${unnamed + 1} has no name, so name it if you mean it`;
      throw new InputError(`${label} has no column ${quote(asked)}; ${hint}.`);
    }
    const second = names.indexOf(name, first + 1);
    if (second < 0) return first;
    throw new InputError(`${label}: columns ${first + 1} and ${second + 1} are both named ${quote(name)}; rename one.`);
  });
}

/** Warnings, one for each topic however many cells or passes raise it. */
export class Warnings {
  readonly list: string[] = [];
  private readonly topics = new Set<string>();

  add(topic: string, message: string): void {
    if (this.topics.has(topic)) return;
    this.topics.add(topic);
    this.list.push(message);
  }
}
