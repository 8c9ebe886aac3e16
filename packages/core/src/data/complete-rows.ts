import { InputError } from '../errors.js';
import type { ColumnValues, DataBatch, DataSource } from './source.js';
import type { Variable } from './variable.js';
import { quoted } from './words.js';

/** Complete rows, by columns. The arrays are reused for the next block and may be longer than `size`. */
export interface Block {
  readonly size: number;
  /** Numbers, or the codes of a factor's levels. */
  readonly values: ReadonlyMap<Variable, Float64Array>;
  /** Each row's place in the source, dropped rows counted. */
  readonly positions: Float64Array;
  readonly weights: Float64Array | undefined;
}

/** Reads a source any number of times, leaving out each row that has a missing value or a weight of zero. */
export class CompleteRows {
  /** Counts from the last pass. */
  read = 0;
  missing = 0;
  zeroWeight = 0;
  private readonly names: string[];
  private passes = 0;

  constructor(
    readonly source: DataSource,
    readonly variables: readonly Variable[],
  ) {
    this.names = [...new Set(variables.map(({ name }) => name))];
  }

  get complete(): number {
    return this.read - this.missing - this.zeroWeight;
  }

  async *blocks(): AsyncGenerator<Block> {
    const { variables } = this;
    const before = [this.read, this.complete].join();
    this.read = this.missing = this.zeroWeight = 0;
    for (const variable of variables) variable.restart();
    const places = variables.map(({ name }) => this.names.indexOf(name));
    const weight = variables.findIndex(({ role }) => role === 'weight');
    let buffers: Float64Array[] = [];
    let positions = new Float64Array(0);

    for await (const batch of this.source.batches(this.names)) {
      if (batch.size === 0) continue;
      if (positions.length < batch.size) {
        buffers = variables.map(() => new Float64Array(batch.size));
        positions = new Float64Array(batch.size);
      }
      const dropped = new Uint8Array(batch.size);
      variables.forEach((variable, j) => variable.inspect(batch.columns[places[j]], batch, dropped));
      if (this.passes === 0 && this.read === 0) for (const variable of variables) variable.guess();

      const rows = new Int32Array(batch.size);
      const weights = weight < 0 ? undefined : batch.columns[places[weight]];
      const size = this.keep(dropped, weights, rows, positions);
      this.read += batch.size;
      variables.forEach((variable, j) => {
        variable.read(batch.columns[places[j]], rows, size, buffers[j]);
        if (this.passes === 0) requireUsable(variable, buffers[j], size, rows, batch);
      });
      if (size === 0) continue;
      const values = new Map(variables.map((variable, j) => [variable, buffers[j]]));
      yield { size, values, positions, weights: weight < 0 ? undefined : buffers[weight] };
    }
    if (this.passes++ > 0 && before !== [this.read, this.complete].join()) {
      throw new InputError(`${this.source.label} changed while it was being read; run the check again.`);
    }
  }

  /** Lists the batch's complete rows and their places in the source, and counts the others. */
  private keep(
    dropped: Uint8Array,
    weights: ColumnValues | undefined,
    rows: Int32Array,
    positions: Float64Array,
  ): number {
    let size = 0;
    for (let i = 0; i < dropped.length; i++) {
      if (dropped[i]) this.missing++;
      else if (weights && Number(weights[i]) === 0) this.zeroWeight++;
      else {
        positions[size] = this.read + i;
        rows[size++] = i;
      }
    }
    return size;
  }
}

/** Squares and fourth powers of larger numbers overflow. */
const LARGEST = 1e50;

function requireUsable(
  variable: Variable,
  values: Float64Array,
  size: number,
  rows: Int32Array,
  batch: DataBatch,
): void {
  const least = variable.role === 'weight' ? 0 : -LARGEST;
  const i = firstOutside(values, size, least, LARGEST);
  if (i < 0) return;
  const where = `Column ${quoted(variable.name)} has ${values[i]} in ${batch.locate(rows[i])}`;
  if (!Number.isFinite(values[i])) {
    throw new InputError(`${where}; an infinite value (the logarithm of 0?) must be corrected or made missing.`);
  }
  if (least === 0 && values[i] < 0) throw new InputError(`${where}; weights cannot be negative.`);
  throw new InputError(`${where}, past the limit of 1e50; rescale the column, or declare the code with --missing.`);
}

function firstOutside(values: Float64Array, size: number, least: number, most: number): number {
  for (let i = 0; i < size; i++) if (values[i] < least || values[i] > most) return i;
  return -1;
}
