import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Nx forces colour, which would reach the output of every program that a test starts.
delete process.env.FORCE_COLOR;

export default defineConfig({
  test: {
    // Generous on purpose: no test judges speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The default leaves one core free, which on two cores runs the files one at a time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    setupFiles: ['./tools/test/support/seed-properties.mjs'],
    // Built packages load as Node loads them, so that a test and a worker thread see the same code.
    server: { deps: { external: [/\/dist\//] } },
  },
});
