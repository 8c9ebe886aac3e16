import { isUtf8 } from 'node:buffer';
import { InputError } from '../errors.js';
import { quote } from './options.js';

export type Decode = (bytes: Buffer, start: number, end: number) => string;

const MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The encoding that a byte-order mark declares, or that the zero bytes of unmarked UTF-16 show. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([hex]) => start.startsWith(hex));
  if (marked) return marked[1];
  const zeros = [0, 0];
  const length = Math.min(head.length, 4096);
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at & 1]++;
  if (zeros[1] > length / 4 && zeros[0] < length / 50) return 'utf-16le';
  if (zeros[0] > length / 4 && zeros[1] < length / 50) return 'utf-16be';
  return undefined;
}

export async function loadIconv(encoding: string): Promise<typeof import('iconv-lite')> {
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding) && !/^(hex|base64)$/i.test(encoding)) return iconv;
  throw new InputError(`--encoding ${quote(String(encoding))} is unknown; try utf-8, windows-1252, gbk or shift_jis.`);
}

/** The chunks as UTF-8 without a byte-order mark. With no encoding, the bytes pass as they are. */
export async function* toUtf8(chunks: AsyncIterable<Buffer>, encoding: string | undefined): AsyncGenerator<Buffer> {
  if (encoding === undefined || /^utf-?8(-sig|-bom)?$/i.test(encoding)) {
    let first = true;
    for await (const chunk of chunks) {
      yield first && chunk.toString('hex', 0, 3) === 'efbbbf' ? chunk.subarray(3) : chunk;
      first = false;
    }
    return;
  }
  const decoder = (await loadIconv(encoding)).getDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}

/** Windows-1252 from 0x80 to 0x9f. Its five gaps keep their Latin-1 codes, so that no two bytes merge. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes UTF-8. Other bytes are read as Windows-1252 and shown to `guessed`: labels may look wrong, numbers cannot. */
export function lenientDecoder(guessed: (text: string) => void): Decode {
  return (bytes, start, end) => {
    const text = bytes.toString('utf8', start, end);
    if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
    const latin = bytes.toString('latin1', start, end);
    const guess = latin.replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\x80-\xff]/g, (run) => {
      const part = Buffer.from(run, 'latin1');
      return isUtf8(part) ? part.toString() : (WINDOWS_1252[part[0] - 0x80] ?? run);
    });
    guessed(guess);
    return guess;
  };
}

export function encodingWarning(label: string, text: string): string {
  return `${label} has text that is not UTF-8, read as Windows-1252 (${quote(text)}); if that is wrong, give --encoding.`;
}
