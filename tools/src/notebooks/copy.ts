import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@weak-iv/core';
import writeFileAtomic from 'write-file-atomic';

/** The notebooks that come with the package. */
export const NOTEBOOKS_DIR: string = fileURLToPath(new URL('../../../notebooks', import.meta.url));

/** Copies the notebooks into `dir`, which is made if need be. A file that is there already is kept as it is. */
export function copyNotebooks(dir: string, from: string = NOTEBOOKS_DIR): { copied: string[]; kept: string[] } {
  const names = existsSync(from) ? readdirSync(from).filter((name) => name.endsWith('.ipynb')) : [];
  if (names.length === 0) throw new Error(`There are no notebooks in ${from}; install weak-iv again.`);
  const kept = names.filter((name) => existsSync(join(dir, name))).sort();
  const copied = names.filter((name) => !kept.includes(name)).sort();
  try {
    mkdirSync(dir, { recursive: true });
    for (const name of copied) writeFileAtomic.sync(join(dir, name), readFileSync(join(from, name)));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot copy the notebooks into ${dir} (${code}); name a folder that you can write to.`);
  }
  return { copied, kept };
}
