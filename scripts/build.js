// Builds dist/. Name steps (kernels, server, client) to run only those.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = new URL('../dist/', import.meta.url);
const resolve = createRequire(import.meta.url).resolve;
const run = (tool, ...args) =>
  execFileSync(process.execPath, [resolve(tool), ...args], { cwd: root, stdio: 'inherit' });

/** Of the sources that compute. It is the same on every system, whatever its separators and line ends. */
function sourcesDigest() {
  const paths = ['server', 'shared']
    .flatMap((folder) => readdirSync(`${root}${folder}`, { recursive: true }).map((path) => `${folder}/${path}`))
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /\/\w[\w-]*\.ts$/.test(path));
  const hash = createHash('sha256');
  for (const path of paths.sort()) hash.update(`${path}\n${readFileSync(root + path, 'utf8').replaceAll('\r', '')}`);
  return hash.digest('hex').slice(0, 12);
}

const steps = {
  kernels: () =>
    run(
      'assemblyscript/bin/asc.js',
      'server/kernels/assembly/index.ts',
      ...['--outFile', 'dist/server/kernels/kernels.wasm', '-O3', '--noAssert'],
      // Neither applies: no vector crosses into JavaScript (112), and addresses stay 32-bit (201).
      ...['--disableWarning', '112', '--disableWarning', '201'],
      ...['--enable', 'simd', '--runtime', 'stub', '--importMemory', '--use', 'abort='],
      // Or the file holds a megabyte of zeros for the kernels' buffers, which every thread reads and copies.
      '--zeroFilledMemory',
    ),
  server: async () => {
    run('typescript/bin/tsc', '--noCheck');
    await (await import('./bundle.js')).bundleEntries();
    writeFileSync(new URL('server/sources.digest', dist), `${sourcesDigest()}\n`);
    chmodSync(new URL('server/cli/main.js', dist), 0o755);
    const { SCENE_JSON_SCHEMA } = await import(new URL('shared/scene/json-schema.js', dist));
    writeFileSync(new URL('scene.schema.json', dist), `${JSON.stringify(SCENE_JSON_SCHEMA, null, 2)}\n`);
  },
  client: async () => (await import('vite')).build({ configFile: `${root}vite.config.js` }),
};

const chosen = process.argv.slice(2);
if (chosen.length === 0) rmSync(dist, { recursive: true, force: true });
for (const [name, step] of Object.entries(steps)) {
  if (chosen.length === 0 || chosen.includes(name)) await step();
}
