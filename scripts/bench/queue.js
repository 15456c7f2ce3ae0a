// @ts-check
// A sweep through the queue: two one-thread workers against one, and what the queue adds to a sample.
// `node scripts/bench/queue.js` runs it alone. It needs redis-server.
import { execFile, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { announced, end, hasRedis, startRedis } from '../redis.js';
import { duration, figure, median, row, scratchFile, timeProcess } from './measure.js';
import { squareScene } from './scenes.js';
import { Targets } from './targets.js';

const LEAST_SPEED_UP = 1.7;
const ROUNDS = 3;
/** Of the mirror, in wavelengths. */
const SIDE = 30;
/** For each worker. */
const [HEAVY_SAMPLES, EMPTY_SAMPLES] = [5, 1000];

const main = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));
let sweeps = 0;

/** @param {string[]} args */
const timeSweep = (...args) => timeProcess(process.execPath, [main, 'sweep', ...args, '--quiet']).seconds;

/**
 * Seconds for a whole command. No frequency comes twice, so each sample solves the mirror anew.
 * @param {number} samples
 * @param {string} address
 */
async function timeHeavySweep(samples, address) {
  const file = scratchFile(`swept-${++sweeps}.json`);
  writeFileSync(file, JSON.stringify(squareScene(SIDE)));
  const first = 300e6 + sweeps;
  const flags = ['--frequency', `${first}:${first + 1000 * (samples - 1)}:1000`, '--queue', address, '--quiet'];
  const start = performance.now();
  await promisify(execFile)(process.execPath, [main, 'sweep', file, ...flags]);
  return (performance.now() - start) / 1000;
}

/**
 * Seconds for a sample whose answer is cached: a direction's length changes nothing.
 * The difference of two sweeps drops the start-up.
 * @param {string[]} flags
 */
function timeEmptySample(flags) {
  /** @param {number} samples */
  const time = (samples) => timeSweep('dipole', '--vary', `feeds[0].direction[2]=1:${samples}:1`, ...flags);
  const extra = () => time(2 * EMPTY_SAMPLES) - time(EMPTY_SAMPLES);
  return median([extra(), extra(), extra()]) / EMPTY_SAMPLES;
}

/** @param {Targets} targets */
export async function benchQueue(targets) {
  if (!hasRedis()) throw new Error('The benchmark of the queue needs redis-server.');
  const redis = await startRedis();
  // Each of Redis's databases has a queue of its own.
  const [shared, ...lone] = [0, 1, 2].map((database) => `${redis.url}/${database}`);
  const workers = [shared, shared, ...lone].map((address) =>
    spawn(process.execPath, [main, 'worker', '--queue', address, '--threads', '1', '--quiet'], {
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );
  const timeOne = () => timeHeavySweep(HEAVY_SAMPLES, lone[0]);
  const timeTwo = () => timeHeavySweep(2 * HEAVY_SAMPLES, shared);
  /** Two workers that share nothing but the machine. */
  const timeApart = async () =>
    Math.max(...(await Promise.all(lone.map((address) => timeHeavySweep(HEAVY_SAMPLES, address)))));
  try {
    await Promise.all(workers.map((worker) => announced(worker, /works for/)));
    // For its first samples a worker also compiles, on another core.
    await Promise.all([timeTwo(), timeApart()]);
    /** @type {Record<'one' | 'two' | 'apart', number>[]} */
    const rounds = [];
    // In turn, since a shared machine's speed drifts.
    while (rounds.length < ROUNDS)
      rounds.push({ one: await timeOne(), two: await timeTwo(), apart: await timeApart() });
    const [queued, local] = [
      ['--queue', lone[0]],
      ['--threads', '1'],
    ].map(timeEmptySample);
    const sample = median(rounds.map(({ one }) => one)) / HEAVY_SAMPLES;
    const gains = rounds.map(({ one, two }) => (2 * one) / two);
    const ceilings = rounds.map(({ one, apart }) => (2 * one) / apart);
    targets.begin();
    targets.speedUp('Two workers against one', gains.map(figure).join(', '), median(gains), LEAST_SPEED_UP);
    row(
      'The same, each on a sweep of its own',
      ceilings.map(figure).join(', '),
      `${figure(median(ceilings))} ×`,
      '',
      '',
    );
    targets.row('One of those samples', { measured: duration(sample), goal: '≥ 1 s', met: sample >= 1 });
    console.log(
      `\nThe queue adds ${duration(queued - local)} to a sample: one that needs no solve takes ${duration(queued)} on one worker, ` +
        `and ${duration(local)} without the queue. That is ${figure((100 * (queued - local)) / sample)} % of a sample above.`,
    );
  } finally {
    await Promise.all(workers.map((worker) => end(worker, 'SIGTERM')));
    await redis.close();
  }
}

// No row here is measured against nec2c.
if (process.argv[1] === fileURLToPath(import.meta.url)) await benchQueue(new Targets());
