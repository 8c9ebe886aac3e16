import { InputError } from '@weak-iv/core';
import { type Exhibit, type Experiment, experimentStudy } from '@weak-iv/sims';
import type { Catalogue } from '@weak-iv/sims/runner';
import type { View } from '../replicate/selection.js';

export type Subject = Experiment | Exhibit<View>;

export function isExhibit(subject: Subject): subject is Exhibit<View> {
  return 'studies' in subject && 'output' in subject;
}

/** Wraps an experiment file's exports so that the main thread and each worker find the same studies. */
export function catalogueFor(
  module: string,
  exports: { default?: unknown },
): Catalogue & { readonly subject: Subject } {
  let subject = exports.default as Subject & { default?: Subject };
  // A CommonJS file's exports arrive one level down.
  if (subject?.default) subject = subject.default;
  if (typeof subject !== 'object' || subject === null || Array.isArray(subject)) {
    throw new InputError('its default export must be one experiment, as in: export default { designs, tests }.');
  }
  const owner = isExhibit(subject)
    ? subject
    : { id: 'experiment', studies: () => ({ power: experimentStudy(subject) }) };
  return { module, owners: [owner], subject };
}
