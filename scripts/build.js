// Builds dist/. Name steps (kernels, server, client) to run only those.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const resolve = createRequire(import.meta.url).resolve;
const run = (tool, ...args) =>
  execFileSync(process.execPath, [resolve(tool), ...args], { cwd: root, stdio: 'inherit' });

const steps = {
  kernels: () =>
    run(
      'assemblyscript/bin/asc.js',
      'server/kernels/assembly/index.ts',
      ...['--outFile', 'dist/server/kernels/kernels.wasm', '-O3', '--noAssert'],
      ...['--enable', 'simd', '--runtime', 'stub', '--importMemory', '--use', 'abort='],
    ),
  server: () => run('typescript/bin/tsc', '--noCheck'),
};

const chosen = process.argv.slice(2);
for (const [name, step] of Object.entries(steps)) {
  if (chosen.length === 0 || chosen.includes(name)) await step();
}
