import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

const BIN = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));

/** Quick to solve, and with no symmetry that could hide a swapped axis. */
export const SMALL_SCENE = {
  frequency: '10 GHz',
  units: 'mm',
  mirror: { focalLength: 22, width: 36, height: 30, offset: 4 },
  feeds: [{ position: [-2, 0, 1] }, { position: [7, 2, -1], voltage: 0 }],
};

/** A new folder, removed when the suite ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'mirrorfield-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command. `printed` waits for a pattern on either stream, and `ended` for the end. */
export function start(args, { cwd, input = '' } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, timeout: 100_000, killSignal: 'SIGKILL' });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => undefined).end(input);
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  const printed = (name, pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output[name]) && resolve(pattern.exec(output[name]));
      child[name].on('data', look);
      look();
      ended.then(() => reject(new Error(`It ended without printing ${pattern}: ${output.stderr}`)));
    });
  return { child, printed, ended };
}

export const run = (args, options) => start(args, options).ended;

export async function runJson(args, options) {
  const { status, stdout, stderr } = await run([...args, '--json'], options);
  if (status !== 0) throw new Error(`Exit status ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
