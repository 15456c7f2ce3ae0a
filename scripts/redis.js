// @ts-check
// A redis-server of one's own, on a free port of loopback, for the tests, the benchmark and the check of an install.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const hasRedis = () => spawnSync('redis-server', ['--version']).status === 0;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  await once(server.close(), 'close');
  return port;
}

/**
 * Resolves once a process has printed `pattern`, and rejects if it ends first.
 * @param {import('node:child_process').ChildProcessByStdio<null, import('node:stream').Readable, null>} child
 * @param {RegExp} pattern
 * @returns {Promise<void>}
 */
export const announced = (child, pattern) =>
  new Promise((resolve, reject) => {
    let printed = '';
    child.stdout.on('data', (/** @type {Buffer} */ chunk) => pattern.test((printed += String(chunk))) && resolve());
    child.on('error', reject).on('close', () => reject(new Error(`${child.spawnfile} ended early. ${printed}`)));
  });

/**
 * @param {import('node:child_process').ChildProcess} child
 * @param {NodeJS.Signals} signal
 */
export async function end(child, signal) {
  if (child.kill(signal)) await once(child, 'exit');
}

/**
 * It writes an append-only file, as docs/sweeps.md advises, so `start` after `kill` finds all that it held.
 * @param {string[]} settings More arguments for redis-server.
 */
export async function startRedis(settings = []) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'mirrorfield-redis-'));
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--dir', folder, '--save', '', '--appendonly', 'yes'];
  const launch = async () => {
    const child = spawn('redis-server', [...args, ...settings], { stdio: ['ignore', 'pipe', 'inherit'] });
    await announced(child, /Ready to accept connections/);
    return child;
  };
  let server = await launch();
  const kill = () => end(server, 'SIGKILL');
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    kill,
    start: async () => void (server = await launch()),
    async close() {
      await kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
