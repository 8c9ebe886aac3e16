// Written by hand, on bytes: the CSV libraries make a string of every cell, and the fastest of them (udsv) took over
// twice as long on a million rows.
import { InputError } from '../errors.js';
import { LIMITS, requireColumnCount } from './options.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;

/** The first position from `at` of the separator or of a byte up to CR, found four bytes at a time. */
function nextStop(view: DataView, at: number, separator: number): number {
  const separators = Math.imul(separator, 0x01010101);
  for (; ; at += 4) {
    const word = view.getInt32(at, true);
    const other = word ^ separators;
    // A subtraction sets the top bit of a byte that was too small; the lowest such bit is always a true find.
    const found = ((((other - 0x01010101) | 0) & ~other) | (((word - 0x0e0e0e0e) | 0) & ~word)) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & ((0 - found) | 0))) >> 3);
  }
}

/**
 * Splits delimited text (RFC 4180, with any line end) into records as its chunks arrive. After `next()` returns true,
 * field i is bytes[starts[i], ends[i]), without its quotes. A space as the separator means runs of blanks.
 */
export class RecordScanner {
  bytes: Buffer = Buffer.alloc(1);
  /** The same memory as `bytes`. */
  view: DataView = new DataView(this.bytes.buffer);
  readonly starts = new Int32Array(LIMITS.columns + 1);
  readonly ends = new Int32Array(LIMITS.columns + 1);
  readonly quoted = new Uint8Array(LIMITS.columns + 1);
  count = 0;
  /** The line on which the record starts. */
  line = 0;
  private nextLine = 1;
  private position = 0;
  private length = 0;
  private finished = false;
  private readonly separator: number;

  /** Lines before `firstLine` are passed over unread, as empty records. */
  constructor(
    private readonly label: string,
    separator: string,
    private readonly firstLine = 1,
  ) {
    this.separator = separator.charCodeAt(0);
  }

  /** Adds a chunk, or with null marks the end of the text. */
  push(chunk: Uint8Array | null): void {
    if (chunk === null) {
      this.finished = true;
      return;
    }
    const kept = this.length - this.position;
    const old = this.bytes;
    if (kept + chunk.length + 4 > old.length) {
      this.bytes = Buffer.alloc(2 * (kept + chunk.length) + 4);
      this.view = new DataView(this.bytes.buffer);
    }
    old.copy(this.bytes, 0, this.position, this.length);
    this.bytes.set(chunk, kept);
    this.position = 0;
    this.length = kept + chunk.length;
    // A line end after the data spares the inner loops a bounds test.
    this.bytes[this.length] = LF;
  }

  /** Moves to the next record. False if it has not wholly arrived, or there is none. */
  next(): boolean {
    const { bytes, view, length, separator, starts, ends, quoted } = this;
    let at = this.position;
    if (at >= length) return false;
    let count = 0;
    let breaks = 0;
    let byte = bytes[at];
    if (this.nextLine < this.firstLine) while (byte !== LF && byte !== CR) byte = bytes[++at];
    else {
      for (;;) {
        while (byte === SPACE || (byte === TAB && separator !== TAB)) byte = bytes[++at];
        if (separator === SPACE && (byte === LF || byte === CR)) break;
        let start = at;
        let end = -1;
        if (byte === QUOTE) {
          const before = breaks;
          for (;;) {
            byte = bytes[++at];
            if (byte === QUOTE) {
              if (bytes[at + 1] !== QUOTE) break;
              at++;
            } else if (byte === LF || byte === CR) {
              if (at >= length) return this.finished ? this.unclosed() : this.wait(true);
              if (byte === LF || bytes[at + 1] !== LF) breaks++;
            }
          }
          const close = at;
          do byte = bytes[++at];
          while (separator !== SPACE && (byte === SPACE || (byte === TAB && separator !== TAB)));
          if (byte === separator || byte === LF || byte === CR || byte === TAB) {
            start++;
            end = close;
          } else if (breaks > before) this.unclosed();
        }
        quoted[count] = end < 0 ? 0 : 1;
        if (end < 0) {
          if (separator === SPACE)
            while (byte !== SPACE && byte !== TAB && byte !== LF && byte !== CR) byte = bytes[++at];
          else {
            for (;;) {
              at = nextStop(view, at, separator);
              byte = bytes[at];
              if (byte === separator || byte === LF || byte === CR) break;
              at++;
            }
          }
          end = at;
          while (end > start && bytes[end - 1] === SPACE) end--;
        }
        starts[count] = start;
        ends[count++] = end;
        if (count > LIMITS.columns) requireColumnCount(this.label, count);
        if (byte === LF || byte === CR) break;
        byte = bytes[++at];
      }
    }
    if (!this.finished && at + (byte === CR ? 1 : 0) >= length) return this.wait(false);
    if (at - this.position > LIMITS.lineBytes) this.tooLong(false);
    this.position = Math.min(length, at + (byte === CR && bytes[at + 1] === LF ? 2 : 1));
    this.count = count;
    this.line = this.nextLine;
    this.nextLine += breaks + 1;
    return true;
  }

  /** The first field from `from` on that holds anything, or -1. */
  firstFilled(from = 0): number {
    for (let field = from; field < this.count; field++) if (this.ends[field] > this.starts[field]) return field;
    return -1;
  }

  text(field: number, decode: (bytes: Buffer, start: number, end: number) => string): string {
    const text = decode(this.bytes, this.starts[field], this.ends[field]);
    return this.quoted[field] ? text.replaceAll('""', '"') : text;
  }

  private wait(inQuotes: boolean): false {
    if (this.length - this.position > LIMITS.lineBytes) this.tooLong(inQuotes);
    return false;
  }

  private tooLong(inQuotes: boolean): never {
    if (inQuotes) this.unclosed();
    throw new InputError(
      `${this.label}, line ${this.nextLine}, is longer than the limit of ${LIMITS.lineBytes / 2 ** 20} MB; ` +
        'save only the columns you need.',
    );
  }

  private unclosed(): never {
    throw new InputError(
      `${this.label}, line ${this.nextLine}: a quotation mark opens a value and none closes it; ` +
        'close it, or check that the file is whole.',
    );
  }
}
