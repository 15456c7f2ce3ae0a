import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CLOSE_CODES } from '../../dist/shared/wire/protocol.js';
import { health, LiveClient } from '../../scripts/bench/live-client.js';
import { scratchFolder, start } from './harness.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FLAGS = ['dipole', '--port', '0', '--threads', '1'];
const scratch = scratchFolder();
const has = (...command) => process.platform === 'linux' && spawnSync(command[0], command.slice(1)).status === 0;

async function serve(...flags) {
  const server = start(['serve', ...FLAGS, ...flags]);
  onTestFinished(() => server.child.kill('SIGKILL'));
  const [url] = await server.printed('stdout', /http:\S+/);
  return { ...server, url };
}

async function addressFrom(stdout) {
  for await (const line of createInterface({ input: stdout })) {
    const url = /^mirrorfield is at (http:\S+)/.exec(line)?.[1];
    if (url) return (stdout.resume(), url);
  }
  throw new Error('No address was printed.');
}

/** With a negative id, a whole group. It may have ended already. */
const killAtEnd = (id) => onTestFinished(() => void spawnSync('sh', ['-c', `kill -9 ${id}`]));

test.skipIf(process.platform === 'win32')('a second SIGINT does not cut the closing short', async () => {
  const { child, url, ended } = await serve();
  const [reader, deaf] = await Promise.all([LiveClient.connect(url), LiveClient.connect(url)]);
  // The server waits a little for this one's goodbye.
  deaf.socket.pause();
  child.kill('SIGINT');
  expect(await reader.closed).toBe(CLOSE_CODES.shutdown);
  child.kill('SIGINT');
  expect((await ended).stderr).toContain('"msg":"closed"');
  await deaf.close();
});

test.runIf(has('dash', '-c', 'npm --version'))('SIGTERM to npm ends the server, though dash lies between', async () => {
  const npm = spawn('npm', ['start', '--ignore-scripts', '--script-shell', 'dash', '--', ...FLAGS], {
    cwd: ROOT,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  killAtEnd(-npm.pid);
  const client = await LiveClient.connect(await addressFrom(npm.stdout));
  npm.kill('SIGTERM');
  expect(await client.closed).toBe(CLOSE_CODES.shutdown);
});

test.runIf(has('script', '--version'))(
  'Ctrl-S on its terminal stops the log, but not the server or its end',
  async () => {
    const paused = join(scratch, 'paused');
    const line = `"$NODE" dist/server/cli/main.js serve ${FLAGS.join(' ')} & read key; echo $! > "$PAUSED"; wait $!`;
    const env = { ...process.env, SHELL: '/bin/sh', NODE: process.execPath, PAUSED: paused };
    const terminal = spawn('script', ['--quiet', '--return', '--command', line, '/dev/null'], { cwd: ROOT, env });
    onTestFinished(() => terminal.kill('SIGKILL'));
    const ended = once(terminal, 'exit');
    const url = await addressFrom(terminal.stdout);
    terminal.stdin.write('\x13\n');
    const id = await vi.waitUntil(() => existsSync(paused) && Number(readFileSync(paused, 'utf8')), {
      timeout: 60_000,
    });
    killAtEnd(id);

    // Joining is logged.
    await LiveClient.connect(url);
    expect((await health(url)).clients).toBe(1);
    process.kill(id, 'SIGTERM');
    expect(await ended).toEqual([0, null]);
  },
);

test.each([
  [1000, []],
  [5, ['--max-viewers', '5']],
])('%i viewers get in, and after them only a presenter', async (count, flags) => {
  const { url } = await serve('--token', 'secret', '--quiet', ...flags);
  for (let viewers = 0; viewers < count; viewers++) await LiveClient.connect(url);
  await expect(LiveClient.connect(url)).rejects.toMatchObject({ code: 'limit' });
  expect((await LiveClient.connect(url, { token: 'secret' })).welcome.control).toBe(true);
  expect((await health(url)).clients).toBe(count + 1);
});
