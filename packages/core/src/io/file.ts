import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../errors.js';

const CHUNK_BYTES = 2 ** 18;

function explain(path: string, error: unknown): unknown {
  const code = (error as NodeJS.ErrnoException).code;
  if (typeof code !== 'string') return error;
  if (code === 'ENOENT' || code === 'ENOTDIR') return new InputError(`There is no file ${path}; check the path.`);
  if (code === 'EACCES' || code === 'EPERM') return new InputError(`${path} may not be read; check its permissions.`);
  if (code === 'EBUSY') return new InputError(`${path} is locked by another program; close it there.`);
  if (code.startsWith('Z_')) return damaged(path, 'gzip');
  return new InputError(`${path} cannot be read (${code}); check the path.`);
}

export function damaged(label: string, format: string): InputError {
  return new InputError(`${label} is a damaged or truncated ${format} file; copy or export it again.`);
}

/** A file that is read more than once and must stay the same. It holds no descriptor between reads. */
export class DataFile {
  private constructor(
    readonly path: string,
    readonly size: number,
    private readonly modified: number,
  ) {}

  static async open(path: string): Promise<DataFile> {
    if (typeof path !== 'string' || path === '') throw new InputError('No data file was named; give its path.');
    if (/^https?:\/\//i.test(path)) throw new InputError(`${path} is a web address; download the file first.`);
    const status = await stat(path).catch((error) => Promise.reject(explain(path, error)));
    if (status.isDirectory()) throw new InputError(`${path} is a folder; name the data file inside it.`);
    if (!status.isFile()) {
      throw new InputError(`${path} is a pipe or a device, which cannot be read twice; save the data to a file.`);
    }
    if (status.size === 0) throw new InputError(`${path} is empty; export the data again.`);
    return new DataFile(path, status.size, status.mtimeMs);
  }

  async requireUnchanged(): Promise<void> {
    const now = await DataFile.open(this.path);
    if (now.size === this.size && now.modified === this.modified) return;
    throw new InputError(`${this.path} changed after it was opened; run again once it is written.`);
  }

  /** `length` bytes from `position`, or fewer at the end of the file, in memory of their own. */
  async read(position: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, this.size - position)));
    const handle = await open(this.path).catch((error) => Promise.reject(explain(this.path, error)));
    try {
      let filled = 0;
      while (filled < bytes.length) {
        const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, position + filled);
        if (bytesRead === 0) break;
        filled += bytesRead;
      }
      return bytes.subarray(0, filled);
    } finally {
      await handle.close();
    }
  }

  async *chunks(gzip: boolean): AsyncGenerator<Buffer> {
    const raw = createReadStream(this.path, { highWaterMark: CHUNK_BYTES });
    try {
      // An error reaches the loop through the last stream, so the callback has nothing to do.
      yield* gzip ? pipeline(raw, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : raw;
    } catch (error) {
      throw explain(this.path, error);
    } finally {
      raw.destroy();
    }
  }
}
