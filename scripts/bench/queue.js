// @ts-check
// A sweep through the queue: two one-thread workers against one, and what the queue adds to a sample.
// `node scripts/bench/queue.js` runs it alone. It needs redis-server.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { announced, end, hasRedis, startRedis } from '../redis.js';
import { duration, figure, median, scratchFile, timeProcess } from './measure.js';
import { squareScene } from './scenes.js';
import { Targets } from './targets.js';

const LEAST_SPEED_UP = 1.7;
const [WARMING_SAMPLES, HEAVY_SAMPLES, EMPTY_SAMPLES] = [10, 32, 1000];

const main = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));
let sweeps = 0;

/** @param {string[]} args */
const timeSweep = (...args) => timeProcess(process.execPath, [main, 'sweep', ...args, '--quiet']).seconds;

/**
 * Seconds for a whole command. No frequency comes twice, so each sample fills and factors the mirror anew.
 * @param {number} samples
 * @param {string[]} flags
 */
function timeHeavySweep(samples, flags) {
  const file = scratchFile('swept.json');
  writeFileSync(file, JSON.stringify(squareScene(10)));
  const first = 300e6 + ++sweeps;
  return timeSweep(file, '--frequency', `${first}:${first + 1000 * (samples - 1)}:1000`, ...flags);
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
  const queue = ['--queue', redis.url];
  /** @type {import('node:child_process').ChildProcess[]} */
  const workers = [];
  const timeWithOneMore = async () => {
    const args = [main, 'worker', ...queue, '--threads', '1', '--quiet'];
    const worker = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    workers.push(worker);
    await announced(worker, /works for/);
    // For its first samples a worker also compiles, on another core. A lone one has that core free, and a pair has not.
    timeHeavySweep(WARMING_SAMPLES * workers.length, queue);
    return timeHeavySweep(HEAVY_SAMPLES, queue);
  };
  try {
    const one = await timeWithOneMore();
    const [queued, local] = [queue, ['--threads', '1']].map(timeEmptySample);
    const two = await timeWithOneMore();
    const sample = one / HEAVY_SAMPLES;
    targets.begin();
    const measured = `${duration(two)} against ${duration(one)}`;
    targets.speedUp(`Two workers against one, ${HEAVY_SAMPLES} samples`, measured, one / two, LEAST_SPEED_UP);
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
if (process.argv[1] === fileURLToPath(import.meta.url)) await benchQueue(new Targets({ solve: NaN, perPoint: NaN }));
