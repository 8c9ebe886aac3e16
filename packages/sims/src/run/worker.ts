// What a worker thread runs: one exported function of one module.
import { InputError } from '@weak-iv/core';
import type { Catalogue, Studies } from '../paper/paper.js';

export interface Call {
  readonly module: string;
  readonly name: string;
  readonly args: readonly unknown[];
}

/** An InputError loses its class between threads, so it travels as a value. */
export type Reply = { readonly value: unknown } | { readonly inputError: string };

export default async function answer({ module, name, args }: Call): Promise<Reply> {
  try {
    const exports = (await import(module)) as Record<string, (...args: unknown[]) => unknown>;
    return { value: await exports[name](...args) };
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}

let current: { readonly address: string; readonly studies: Studies } | undefined;

export async function computeBlock(module: string, ownerId: string, study: string, block: unknown): Promise<unknown> {
  const address = `${module} ${ownerId}`;
  if (current?.address !== address) {
    const { owners } = ((await import(module)) as { default: Catalogue }).default;
    current = { address, studies: owners.find(({ id }) => id === ownerId)?.studies() ?? {} };
  }
  return current.studies[study].compute(block);
}
