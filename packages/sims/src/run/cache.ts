import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { sha256 } from './code.js';
import { explainWriteError } from './disk.js';

const FOLDER = '.weak-iv-cache';

/** WEAK_IV_CACHE, or .weak-iv-cache here. A notebook in notebooks/ shares the cache of the folder above, if it has one. */
export function defaultCacheFolder(): string {
  const above = resolve('..', FOLDER);
  return resolve(
    process.env.WEAK_IV_CACHE || (basename(process.cwd()) === 'notebooks' && existsSync(above) ? above : FOLDER),
  );
}

/**
 * Finished work, one file for each key. A file appears by renaming, so runs can share a cache, and starts with its
 * own checksum, so a damaged file counts as absent. That makes flushing to disk, which write-file-atomic pays for,
 * unnecessary here.
 */
export class Cache {
  constructor(readonly folder: string) {}

  get<T>(key: string): T | undefined {
    try {
      const bytes = readFileSync(this.path(key));
      const body = bytes.subarray(64);
      return bytes.toString('latin1', 0, 64) === sha256(key, body) ? (deserialize(body) as T) : undefined;
    } catch {
      return undefined;
    }
  }

  set(key: string, value: unknown): void {
    const body = serialize(value);
    const path = this.path(key);
    const temporary = `${path}.${randomUUID()}.part`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(temporary, Buffer.concat([Buffer.from(sha256(key, body), 'latin1'), body]));
      renameSync(temporary, path);
    } catch (error) {
      if (existsSync(temporary)) rmSync(temporary);
      throw explainWriteError(error, `the cache ${this.folder}`, 'set WEAK_IV_CACHE to another folder');
    }
  }

  /** The stored value, or else the computed one, stored. */
  async through<T>(key: string, compute: () => Promise<T>): Promise<T> {
    const stored = this.get<T>(key);
    if (stored !== undefined) return stored;
    const value = await compute();
    this.set(key, value);
    return value;
  }

  private path(key: string): string {
    return join(this.folder, key.slice(0, 2), key.slice(2));
  }
}
