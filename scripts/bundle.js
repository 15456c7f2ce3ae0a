// @ts-check
// The bundles of server/bundles/load.ts: the command and the worker start faster from them than from a hundred modules.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { build } from 'vite';

const root = fileURLToPath(new URL('..', import.meta.url));
/** It lies as deep in dist/ as the modules do, so that paths relative to a module still hold. */
const FOLDER = 'dist/server/bundles';
/** These look for files of their own, or are large and seldom needed. Each must have a CommonJS form. */
const LEFT_OUT = ['bullmq', 'cli-progress', 'express', 'fflate', 'helmet', 'ioredis', 'pino', 'piscina', 'ws', 'zod'];
/** @type {import('vite').Rolldown.CodeSplittingGroup} All that every command loads. */
const START = { name: 'start', tags: ['$initial'], test: (id) => !id.endsWith('command-line.ts') };

/**
 * @param {string} entry
 * @param {import('vite').Rolldown.OutputOptions} [options]
 */
const bundle = (entry, options) =>
  build({
    root,
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true, external: LEFT_OUT },
    build: {
      ssr: true,
      outDir: FOLDER,
      emptyOutDir: false,
      license: { fileName: `${entry.split('/')[1]}.licenses.md` },
      rolldownOptions: {
        input: `server/${entry}.ts`,
        output: {
          format: 'cjs',
          dynamicImportInCjs: false,
          comments: false,
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name].chunk.cjs',
          ...options,
        },
      },
    },
  });

const listed = (/** @type {RegExp} */ pattern) => readdirSync(`${root}${FOLDER}`).filter((name) => pattern.test(name));

async function saveBytecode() {
  const { bytecodePath, compileBundle } = await import('../dist/server/bundles/load.js');
  // V8 would compile a function only at its first call. Bytecode notes the flags under which it is saved.
  setFlagsFromString('--no-lazy');
  const scripts = listed(/\.cjs$/).map((name) => ({ name, script: compileBundle(name) }));
  setFlagsFromString('--lazy');
  for (const { name, script } of scripts) writeFileSync(bytecodePath(name), script.createCachedData());
}

export async function bundleEntries() {
  for (const name of listed(/\.(cjs|bytecode)$/)) rmSync(`${root}${FOLDER}/${name}`);
  await bundle('cli/command-line', { codeSplitting: { groups: [START] } });
  await bundle('pool/worker');
  await saveBytecode();
  await bundle('pool/thread');
}
