// Installs this checkout elsewhere, from a packed tarball and from a git URL, and uses each as a user would.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { announced, end, hasRedis, startRedis } from './redis.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'mirrorfield-install-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], timeout: 300_000 }).trim();

const LIBRARY_USER = `
import { createSolver, type Probe } from 'mirrorfield';
const solver = createSolver({ threads: 1 });
const antenna = await solver.solve({ frequency: '1 GHz', feeds: [{}] });
const [probe]: Probe[] = await antenna.probe([[1, 0, 0]]);
await solver.close();
if (!probe.magnitude) throw new Error('No field');
`;

/** The working tree as a repository of its own, so that changes not yet committed are checked too. */
function snapshot() {
  const copy = join(scratch, 'source');
  const paths = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const path of paths.filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, path), join(copy, path));
  run(copy, 'git', 'init', '--quiet');
  run(copy, 'git', 'add', '--all');
  run(copy, 'git', '-c', 'user.name=check', '-c', 'user.email=check@localhost', 'commit', '--quiet', '-m', 'Snapshot');
  return copy;
}

async function checkPages(address) {
  for (const path of ['/', '/display']) {
    const page = await fetch(new URL(path, address));
    assert.equal(page.status, 200, path);
    const assets = [...(await page.text()).matchAll(/(?:src|href)="([^":]+\.(?:js|css))"/g)];
    assert.ok(assets.length > 0, `${path} loads no script`);
    for (const [, asset] of assets) assert.equal((await fetch(new URL(asset, page.url))).status, 200, asset);
  }
  assert.equal((await fetch(new URL('/healthz', address))).status, 200);
}

async function checkServer(cwd, command, ...args) {
  const server = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'], timeout: 300_000, detached: true });
  const closed = once(server, 'close');
  try {
    for await (const line of createInterface(server.stdout)) {
      const address = /http:\/\/\S+/.exec(line)?.[0];
      if (address) return await checkPages(address);
    }
    assert.fail('The server printed no address');
  } finally {
    // To the whole group, as a terminal sends Ctrl-C.
    if (server.exitCode === null) process.kill(-server.pid, 'SIGINT');
    await closed;
  }
}

/** The sweep comes from the clone, so the two must also agree that they are one version. */
async function checkWorker(project, bin, clone) {
  const redis = await startRedis();
  const args = ['worker', '--queue', redis.url, '--threads', '1', '--quiet'];
  const worker = spawn(bin, args, { cwd: project, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    await announced(worker, /works for/);
    const sweep = ['sweep', 'dipole', '--vary', 'feeds[0].length=0.4:0.5:0.1', '--json', '--quiet'];
    const queued = run(clone, process.execPath, 'dist/server/cli/main.js', ...sweep, '--queue', redis.url);
    assert.equal(queued, run(project, bin, ...sweep));
  } finally {
    await end(worker, 'SIGTERM');
    await redis.close();
  }
  assert.equal(worker.exitCode, 0);
}

async function checkInstall(folder, source, clone) {
  const project = join(scratch, folder);
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  const bin = join(project, 'node_modules/.bin/mirrorfield');
  assert.equal(run(project, bin, '--version'), JSON.parse(readFileSync(join(root, 'package.json'))).version);
  for (const [ending, mark] of Object.entries({ npy: 'NUMPY', npz: 'PK', svg: '<svg' })) {
    run(project, bin, 'map', 'paper', '--size', '32x24', '--quiet', '--out', `map.${ending}`);
    assert.ok(
      readFileSync(join(project, `map.${ending}`), 'latin1')
        .slice(0, 8)
        .includes(mark),
      ending,
    );
  }
  await checkServer(project, bin, 'serve', '--port', '0', '--quiet');
  await checkWorker(project, bin, clone);
  writeFileSync(join(project, 'user.ts'), LIBRARY_USER);
  run(
    project,
    process.execPath,
    join(root, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'user.ts',
  );
  run(project, process.execPath, 'user.js');
  console.log(`Works when installed in ${folder}`);
}

try {
  assert.ok(hasRedis(), 'The check of the worker needs redis-server');
  const source = snapshot();
  await checkServer(source, 'npm', 'start', '--', '--port', '0', '--quiet');
  console.log('npm start works in a fresh clone');
  const tarball = run(source, 'npm', 'pack', '--silent', '--pack-destination', scratch).split('\n').at(-1);
  await checkInstall('.hidden/from-tarball', join(scratch, tarball), source);
  await checkInstall('.hidden/from-git', `git+${pathToFileURL(source)}`, source);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
