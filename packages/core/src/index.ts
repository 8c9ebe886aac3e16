export { InputError } from './errors.js';
export type { ColumnValues, DataBatch, DataSource } from './data/source.js';
