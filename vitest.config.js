import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** `npm run test:slow` runs these, and `npm test` all the others. */
const SLOW = [
  'test/physics/{reference,map}.test.js',
  'test/pool/iterative.test.js',
  'test/cli/{inputs,warnings}.test.js',
  'test/sweep/{command,queue}.test.js',
  'test/browser/!(tools).test.js',
];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.js'], exclude: SLOW } },
      { extends: true, test: { name: 'slow', include: SLOW } },
    ],
    // A test starts threads of its own, but also waits for them.
    maxWorkers: Math.max(2, availableParallelism() >> 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // No test speaks TLS, and each Node that one starts would read these certificates.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Tests import the built server, because worker threads cannot load TypeScript. Node runs it untransformed.
    server: { deps: { external: [/\/dist\//] } },
  },
});
