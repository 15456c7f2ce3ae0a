import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const node = (...args) => promisify(execFile)(process.execPath, args);
const filesIn = (root, ending) =>
  readdirSync(join(root, 'dist/server/bundles')).filter((name) => name.endsWith(ending));
const solveIn = (root, ...flags) =>
  node(...flags, join(root, 'dist/server/cli/main.js'), 'solve', 'dipole', '--json', '--quiet');

function copyOfBuild() {
  const root = mkdtempSync(join(tmpdir(), 'mirrorfield-bundles-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const path of ['dist/server', 'package.json']) cpSync(join(ROOT, path), join(root, path), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
  return root;
}

test('a new process accepts the bytecode that the build saved', async () => {
  const names = filesIn(ROOT, '.cjs').filter((name) => name !== 'thread.cjs');
  const program = `
    import { compileBundle } from '${new URL('../dist/server/bundles/load.js', import.meta.url)}';
    console.log(${JSON.stringify(names)}.filter((name) => compileBundle(name).cachedDataRejected === false).join());`;
  expect(names).toEqual(expect.arrayContaining(['command-line.cjs', 'worker.cjs']));
  expect((await node('--input-type=module', '--eval', program)).stdout).toBe(`${names.join()}\n`);
});

test.each([
  ['missing, as on another Node', (path) => rmSync(path)],
  ['cut short', (path) => truncateSync(path, 200)],
])('a command gives the same answer if its bytecode is %s', async (_, spoil) => {
  const root = copyOfBuild();
  for (const name of filesIn(root, '.bytecode')) spoil(join(root, 'dist/server/bundles', name));
  expect(await solveIn(root)).toEqual(await solveIn(ROOT));
});

test('a command gives the same answer under other flags of V8', async () => {
  expect(await solveIn(ROOT, '--max-old-space-size=900')).toEqual(await solveIn(ROOT));
});
