// Timing, and the rows of the report.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { quantile } from 'd3-array';

const folder = mkdtempSync(join(tmpdir(), 'mirrorfield-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));

export const scratchFile = (name) => join(folder, name);
export const median = (values) => quantile(values, 0.5);
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });

/** Seconds from the start of a process to its end. */
export function timeProcess(command, args) {
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

const main = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));
const peakMemory = fileURLToPath(new URL('peak-memory.js', import.meta.url));

/** The median time and the peak resident memory of a whole `mirrorfield` process. */
export function timeCommand(args, { runs, threads = 2 }) {
  const results = Array.from({ length: runs }, () =>
    timeProcess(process.execPath, ['--import', peakMemory, main, ...args, '--threads', String(threads), '--json']),
  );
  return {
    seconds: median(results.map(({ seconds }) => seconds)),
    bytes: Math.max(...results.map(({ stderr }) => Number(/peak bytes (\d+)/.exec(stderr)[1]))),
    result: JSON.parse(results[0].stdout),
  };
}

/** A square mirror with its focal length 0.4 of its side, and a feed at the focus. */
export const squareScene = (side) => ({
  mirror: { shape: 'parabolic', focalLength: 0.4 * side, width: side, height: side },
  feeds: [{}],
});

export function sceneFile(scene) {
  const file = scratchFile('scene.json');
  writeFileSync(file, JSON.stringify(scene));
  return file;
}

export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function heading(...columns) {
  console.log();
  row(...columns);
  row(...columns.map(() => '---'));
}
