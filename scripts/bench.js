// Times mirrorfield against nec2c in one run, and prints the tables of docs/performance.md.
// `--quick` leaves out the 40-wavelength mirror. The exit status is 1 if a target is missed.
import { availableParallelism, cpus } from 'node:os';
import { timeFactorization, timeKernels } from './bench/kernels.js';
import { timeLive } from './bench/live.js';
import { figure, heading, median, row, sceneFile, scratchFile, squareScene, timeCommand } from './bench/measure.js';
import { timePeer } from './bench/peer.js';
import { timeWarmMap } from './bench/warm-map.js';

const quick = process.argv.includes('--quick');
const largest = quick ? 20 : 40;

function target(work, measured, ratio, goal, met) {
  row(work, measured, ratio, goal, met ? 'yes' : '**no**');
  if (!met) process.exitCode = 1;
}

const { solve: T, perPoint } = timePeer(3);
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}.`);
console.log(`nec2c: T = ${figure(T)} s, and ${figure(1000 * perPoint)} ms a point.`);

const shareOfT = (share) => (share < 1 ? `T/${figure(1 / share)}` : `${figure(share)} T`);
const duration = (seconds) => (seconds < 0.2 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`);
const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;
const within = (work, seconds, share) =>
  target(work, duration(seconds), shareOfT(seconds / T), `≤ ${shareOfT(share)}`, seconds <= share * T);
const atLeast = (work, measured, ratio, least) =>
  target(work, measured, `${figure(ratio)} ×`, `≥ ${least} ×`, ratio >= least);

const map = (plane, side, options) =>
  timeCommand(
    [
      'map',
      'paper',
      '--plane',
      plane,
      '--window',
      '-6,6,-5,7',
      '--size',
      `${side}x${side}`,
      '--out',
      scratchFile('map.npy'),
    ],
    options,
  );
const solve = (side, options) => timeCommand(['solve', sceneFile(squareScene(side))], options);

heading('Work', 'Measured', 'Ratio', 'Target', 'Met');
within('`solve paper`', timeCommand(['solve', 'paper'], { runs: 5 }).seconds, 1 / 2);
const maps = {};
for (const [plane, least] of [
  ['z=0', 200],
  ['x=0.4', 150],
  ['y=-2.7', 150],
]) {
  const { seconds } = (maps[plane] = map(plane, 1024, { runs: 5 }));
  atLeast(`1024² map on \`${plane}\`, against nec2c`, duration(seconds), (T + perPoint * 1024 ** 2) / seconds, least);
}
const solves = new Map(
  [5, 10, 20, 40].filter((side) => side <= largest).map((side) => [side, solve(side, { runs: side < 40 ? 3 : 1 })]),
);
within('`solve`, 20 λ × 20 λ', solves.get(20).seconds, 4);
if (!quick) {
  const { seconds, bytes } = solves.get(40);
  within('`solve`, 40 λ × 40 λ', seconds, 60);
  target('Its memory', megabytes(bytes), '', '≤ 3 GB', bytes <= 3e9);
}
for (const [work, pairs, time] of [
  ['map, whole process', 5, (threads) => map('z=0', 1024, { runs: 1, threads })],
  ['map, on a running engine', 3, timeWarmMap],
  ['20 λ solve, whole process', 3, (threads) => solve(20, { runs: 1, threads })],
]) {
  // In pairs, one right after the other, since a shared machine's speed drifts.
  const times = [];
  for (let pair = 0; pair < pairs; pair++) times.push({ one: (await time(1)).seconds, two: (await time(2)).seconds });
  const measured = `${duration(median(times.map(({ one }) => one)))} on one`;
  atLeast(`Two threads against one: ${work}`, measured, median(times.map(({ one, two }) => one / two)), 1.7);
}

const live = await timeLive({ runs: 9, largest });
within('Server, new mirror: coarse picture', live.newMirror.coarse / 1000, 1 / 10);
within('Server, feed moved: coarse picture', live.movedFeed.coarse / 1000, 1 / 25);
target('Factorizations for the moves', live.factorizations, '', '0', live.factorizations === 0);
within('Edge probe during a map, 95th percentile', live.probe / 1000, 1 / 100);
target('Event-loop delay, worst 99th percentile', `${figure(live.loopDelay)} ms`, '', '≤ 20 ms', live.loopDelay <= 20);
console.log(
  `\nThe complete picture takes ${duration(live.newMirror.complete / 1000)} for a new mirror, and ${duration(live.movedFeed.complete / 1000)} for a moved feed.`,
);

heading('Work', 'Unknowns', 'Time', 'Peak memory');
for (const [side, { seconds, bytes, result }] of solves)
  row(`\`solve\`, ${side} λ × ${side} λ`, result.unknowns.toLocaleString('en'), duration(seconds), megabytes(bytes));
for (const [side, { seconds, bytes }] of [
  [1024, maps['z=0']],
  [3238, map('z=0', 3238, { runs: 3 })],
  [8192, map('z=0', 8192, { runs: 1 })],
]) {
  row(`${side}² map to a file of ${megabytes(4 * side * side)}`, '', duration(seconds), megabytes(bytes));
}

const { peak, product, green } = timeKernels();
heading('One thread', 'SIMD', 'Plain JavaScript', 'Ratio');
row(
  'Real matrix product, 504³',
  `${figure(product.simd)} GFLOP/s`,
  `${figure(product.plain)} GFLOP/s`,
  `${figure(product.simd / product.plain)} ×`,
);
row(
  "Green's function, one pair",
  `${figure(green.simd)} ns`,
  `${figure(green.plain)} ns`,
  `${figure(green.plain / green.simd)} ×`,
);
const { fill, factor, rate } = await timeFactorization();
console.log(
  `\nAt 20 λ the fill takes ${duration(fill)} and the factorization ${duration(factor)}: ${figure(rate)} GFLOP/s on two threads, counted as 4n³/3. ` +
    `It executes three quarters of those, which is ${figure((100 * 0.75 * rate) / (2 * peak))} % of the micro-kernel's peak, ${figure(peak)} GFLOP/s a thread.`,
);
