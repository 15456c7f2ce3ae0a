// @ts-check
// Timing, and the rows of the report.
import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { median as middle } from 'd3-array';

const folder = mkdtempSync(join(tmpdir(), 'mirrorfield-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));

/** @param {string} name */
export const scratchFile = (name) => join(folder, name);
/** @param {number[]} values */
export const median = (values) => middle(values) ?? NaN;
/** @param {number} value */
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
/** @param {number} seconds */
export const duration = (seconds) => (seconds < 0.2 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`);
/** @param {number} bytes */
export const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;

/** Node reads the certificates that this names before it runs anything. Few machines set it, and no command needs it. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: '' };

/**
 * Seconds from the start of a process to its end.
 * @param {string} command
 * @param {string[]} args
 */
export function timeProcess(command, args) {
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', env });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

const main = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));
const usage = fileURLToPath(new URL('usage.cjs', import.meta.url));

/** @typedef {{ runs: number, threads?: number }} Repeats */

/**
 * The median time and processor time, and the peak resident memory, of a whole `mirrorfield` process, and what it printed.
 * @param {string[]} args
 * @param {Repeats} repeats
 */
function timeCommand(args, { runs, threads = 2 }) {
  const results = Array.from({ length: runs }, () =>
    timeProcess(process.execPath, ['--require', usage, main, ...args, '--threads', String(threads), '--json']),
  );
  return {
    seconds: median(results.map(({ seconds }) => seconds)),
    processorSeconds: median(
      results.map(({ stderr }) => Number(/processor microseconds (\d+)/.exec(stderr)?.[1]) / 1e6),
    ),
    bytes: Math.max(...results.map(({ stderr }) => Number(/peak bytes (\d+)/.exec(stderr)?.[1]))),
    result: /** @type {{ unknowns: number }} */ (JSON.parse(results[0].stdout)),
  };
}

/** @param {object} scene */
function sceneFile(scene) {
  const file = scratchFile('scene.json');
  writeFileSync(file, JSON.stringify(scene));
  return file;
}

/**
 * @param {object} scene
 * @param {Repeats} repeats
 */
export const timeSolve = (scene, repeats) => timeCommand(['solve', sceneFile(scene)], repeats);

/**
 * Seconds for two separate one-thread solves that run at once.
 * @param {object} scene
 */
export async function timeTwoSolves(scene) {
  const args = [main, 'solve', sceneFile(scene), '--threads', '1', '--json'];
  const start = performance.now();
  await Promise.all([0, 1].map(() => promisify(execFile)(process.execPath, args, { env })));
  return (performance.now() - start) / 1000;
}

/**
 * @param {object} scene
 * @param {{ plane: string, window: number[], side?: number }} view
 * @param {Repeats} repeats
 */
export function timeMap(scene, { plane, window, side = 1024 }, repeats) {
  const flags = ['--plane', plane, '--window', window.join(), '--size', `${side}x${side}`];
  return timeCommand(['map', sceneFile(scene), ...flags, '--out', scratchFile('map.npy')], repeats);
}

/** @param {(string | number)[]} cells */
export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

/** @param {string[]} columns */
export function heading(...columns) {
  console.log();
  row(...columns);
  row(...columns.map(() => '---'));
}
