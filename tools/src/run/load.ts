import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@weak-iv/core';
import type { Settings } from '@weak-iv/sims';
import {
  type Owner,
  type Schedule,
  fingerprint,
  hashFolder,
  packageRoot,
  schedule,
  sha256,
} from '@weak-iv/sims/runner';
import { scratchFolder } from '../workbench.js';
import { bundle } from './bundle.js';
import { type Subject, type catalogueFor, isExhibit } from './catalogue.js';

export interface LoadedExperiment {
  readonly subject: Subject;
  readonly owner: Owner;
  readonly plan: Schedule;
  readonly fileSha256: string;
}

export async function loadExperiment(given: string, settings: Settings): Promise<LoadedExperiment> {
  if (!existsSync(given) || !statSync(given).isFile())
    throw new InputError(`There is no file ${given}; check the name and the folder.`);
  const fileSha256 = sha256(readFileSync(given));
  const code = await bundle(resolve(given));
  const folder = scratchFolder();
  writeFileSync(join(folder, 'experiment.mjs'), code);
  writeFileSync(
    join(folder, 'catalogue.mjs'),
    `import { catalogueFor } from ${JSON.stringify(new URL('./catalogue.js', import.meta.url).href)};\n` +
      `import * as exports from './experiment.mjs';\nexport default catalogueFor(import.meta.url, exports);\n`,
  );
  try {
    const catalogue = (
      (await import(pathToFileURL(join(folder, 'catalogue.mjs')).href)) as { default: ReturnType<typeof catalogueFor> }
    ).default;
    const { subject, owners } = catalogue;
    const behaviour = isExhibit(subject) ? fingerprint(subject.parameters.tests ?? []) : fingerprint(subject);
    const key = sha256(code, behaviour, hashFolder(join(packageRoot(), 'dist/replications')));
    return { subject, owner: owners[0], plan: schedule(catalogue, owners, settings, key), fileSha256 };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const hint = error instanceof ReferenceError ? `; import it, as in: import { AR, CLR } from 'weak-iv/core'.` : '';
    throw new InputError(
      `In ${given}: ${message.replace(/'file:\S*\/dist\/(\S+)\/index\.js'/, "'weak-iv/$1'")}${hint}`,
    );
  }
}
