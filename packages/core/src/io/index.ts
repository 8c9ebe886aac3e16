export { exampleDataPath } from './example.js';
export { openDataFile } from './open.js';
export type { DataFileOptions } from './options.js';
