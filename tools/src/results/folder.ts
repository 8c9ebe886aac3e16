// A results folder always holds one whole run: the new run is written beside it, and the two are then swapped.
import { randomUUID } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { InputError } from '@weak-iv/core';
import { explainWriteError, sha256 } from '@weak-iv/sims/runner';
import { MANIFEST, type Manifest, readManifest } from './manifest.js';

/** Contents by path, with forward slashes. */
export type Files = Map<string, string | Uint8Array>;

const FIX = 'choose another folder with --out';
/** A half-written folder this old was left by a killed run. */
const ABANDONED_MS = 3_600_000;

function beside(folder: string, purpose: string): string {
  return join(dirname(folder), `.${basename(folder)}.${purpose}`);
}

/** Refuses, before any work, a folder that cannot be written or that holds something other than results. */
export function prepareFolder(given: string): string {
  try {
    const folder = existsSync(given) ? realpathSync(given) : resolve(given);
    if (`${process.cwd()}${sep}`.startsWith(folder.endsWith(sep) ? folder : folder + sep)) {
      throw new InputError(`The results replace their folder, so it cannot be "${given}", which you are in; ${FIX}.`);
    }
    // A run killed between the two renames left the earlier results here.
    if (!existsSync(folder) && existsSync(beside(folder, 'old'))) renameSync(beside(folder, 'old'), folder);
    if (existsSync(folder) && !statSync(folder).isDirectory()) throw new InputError(`${given} is a file; ${FIX}.`);
    if (existsSync(folder) && readdirSync(folder).length > 0) {
      if (!existsSync(join(folder, MANIFEST)))
        throw new InputError(`${given} holds files that are not weak-iv results; ${FIX}.`);
      readManifest(folder);
    }
    const probe = `probe-${randomUUID()}`;
    for (const path of [beside(folder, probe), ...(existsSync(folder) ? [join(folder, `.${probe}`)] : [])]) {
      makeFolders(path);
      rmSync(path, { recursive: true });
    }
    return folder;
  } catch (error) {
    throw explainWriteError(error, `the results to ${given}`, FIX);
  }
}

/** Node's recursive mkdir never returns on some read-only file systems, such as /proc. */
function makeFolders(path: string): void {
  if (existsSync(path)) return;
  makeFolders(dirname(path));
  mkdirSync(path);
}

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).split(sep).join('/'));
}

/**
 * Replaces the folder's run. Files that the user added stay. If the earlier run had files that this one lacks, or
 * that the user edited, it is kept whole as FOLDER.previous, whose path is returned.
 */
export function publish(folder: string, files: Files, manifest: Manifest): string | undefined {
  const staging = beside(folder, `new-${randomUUID()}`);
  try {
    for (const name of readdirSync(dirname(folder)).filter((entry) =>
      entry.startsWith(basename(beside(folder, 'new-'))),
    )) {
      const path = join(dirname(folder), name);
      if (Date.now() - statSync(path).mtimeMs > ABANDONED_MS) rmSync(path, { recursive: true, force: true });
    }
    for (const [path, content] of [...files, [MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`] as const]) {
      mkdirSync(dirname(join(staging, path)), { recursive: true });
      writeFileSync(join(staging, path), content);
    }
    const earlier = existsSync(join(folder, MANIFEST)) ? readManifest(folder).files : {};
    let keep = false;
    for (const path of existsSync(folder) ? filesIn(folder).filter((file) => file !== MANIFEST) : []) {
      if (!(path in earlier) && !files.has(path))
        cpSync(join(folder, path), join(staging, path), { preserveTimestamps: true, verbatimSymlinks: true });
      else keep ||= !files.has(path) || sha256(readFileSync(join(folder, path))) !== earlier[path];
    }
    return swap(folder, staging, keep);
  } catch (error) {
    rmSync(staging, { recursive: true, force: true });
    throw explainWriteError(error, `the results in ${folder}`, FIX);
  }
}

function swap(folder: string, staging: string, keep: boolean): string | undefined {
  let old = beside(folder, 'old');
  if (keep) for (let n = 1; existsSync((old = `${folder}.previous${n > 1 ? `-${n}` : ''}`)); n++);
  else rmSync(old, { recursive: true, force: true });
  if (existsSync(folder)) renameSync(folder, old);
  renameSync(staging, folder);
  if (keep) return old;
  rmSync(old, { recursive: true, force: true });
  return undefined;
}

/** A path as short as it can be shown. */
export function shown(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith('..') ? path : near;
}

/** Publishes a run and says where its report is. */
export function announce(folder: string, files: Files, manifest: Manifest): void {
  const kept = publish(folder, files, manifest);
  if (kept)
    console.error(
      `The earlier results had files that this run does not replace as they were; they are kept in ${shown(kept)}.`,
    );
  console.log(`The report is ${join(folder, 'index.html')}`);
}
