import { availableParallelism } from 'node:os';
import { InputError, requireWhole } from '@weak-iv/core';
import type { Piscina } from 'piscina';
import type { Reply } from './worker.js';

export const WORKER: string = new URL('./worker.js', import.meta.url).href;

/** Worker threads, started only when there is work for them. */
export class Pool {
  private threads?: Promise<Piscina>;

  constructor(readonly jobs: number = availableParallelism()) {
    requireWhole('jobs', jobs, 1, 1024);
  }

  /** Calls an exported function of a module in a worker. */
  async call<T>(module: string, name: string, ...args: readonly unknown[]): Promise<T> {
    this.threads ??= import('piscina').then(
      ({ Piscina }) =>
        new Piscina({
          filename: WORKER,
          minThreads: 0,
          maxThreads: this.jobs,
          idleTimeout: 600_000,
          atomics: 'disabled',
        }),
    );
    const reply = (await (await this.threads).run({ module, name, args })) as Reply;
    if ('inputError' in reply) throw new InputError(reply.inputError);
    return reply.value as T;
  }

  /** Does `work` for every item, `jobs` or `most` at a time. After a failure it starts no more. */
  async each<T>(items: readonly T[], work: (item: T) => Promise<void>, most = Infinity): Promise<void> {
    let next = 0;
    const lane = async (): Promise<void> => {
      try {
        while (next < items.length) await work(items[next++]);
      } finally {
        next = items.length;
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.jobs, items.length, most) }, lane));
  }

  async close(): Promise<void> {
    const { threads } = this;
    this.threads = undefined;
    await (await threads)?.destroy();
  }
}
