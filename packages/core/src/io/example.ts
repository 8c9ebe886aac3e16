import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * Where this package keeps its synthetic example of wages and schooling, in which the true coefficient is 0.05.
 * @example await openDataFile(exampleDataPath())
 */
export function exampleDataPath(): string {
  // The compiled file lies deeper in a clone than in an installed package.
  for (let folder = fileURLToPath(import.meta.url); folder !== dirname(folder); folder = dirname(folder)) {
    const path = join(dirname(folder), 'data', 'example.csv');
    if (existsSync(path)) return path;
  }
  throw new Error('data/example.csv is missing from the weak-iv package; install it again.');
}
