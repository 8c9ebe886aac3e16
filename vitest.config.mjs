import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Generous on purpose: no test judges speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    setupFiles: ['./tools/test/support/seed-properties.mjs'],
    // Built packages load as Node loads them, so that a test and a worker thread see the same code.
    server: { deps: { external: [/\/dist\//] } },
  },
});
