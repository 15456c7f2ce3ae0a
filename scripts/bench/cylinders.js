// @ts-check
// Solves of parabolic cylinders.
import { createSolver } from '../../dist/server/library.js';
import { mirrorShape } from '../../dist/shared/scene/geometry.js';
import { dot, plus } from '../../dist/shared/vectors.js';
import { timeWideMap } from './maps.js';
import { duration, figure, heading, median, megabytes, row, timeSolve, timeTwoSolves } from './measure.js';
import { paperScene, squareScene } from './scenes.js';

/** @typedef {import('../../dist/server/library.js').SolvedScene} Antenna */
/** @typedef {import('./targets.js').Targets} Targets */

/**
 * The 40 λ solve on one thread and on two. They take turns, since a shared machine's speed drifts.
 * @param {Targets} targets
 */
async function benchThreads(targets) {
  const scene = squareScene(40);
  const rounds = [];
  while (rounds.length < 5) {
    const [one, two] = [1, 2].map((threads) => timeSolve(scene, { runs: 1, threads }));
    rounds.push({ one, two, apart: await timeTwoSolves(scene) });
  }
  const seconds = median(rounds.map(({ two }) => two.seconds));
  const bytes = Math.max(...rounds.map(({ two }) => two.bytes));
  targets.time('`solve`, 40 λ', seconds, 8);
  targets.memory(bytes, 1e9);
  const gains = rounds.map(({ one, two }) => one.seconds / two.seconds);
  const range = `${figure(Math.min(...gains))} to ${figure(Math.max(...gains))}`;
  targets.speedUp('Its two threads against one', range, median(gains), 1.7);
  // Work that V8 does beside a lone thread is hidden in its time, and leaves two threads less to gain.
  const runs = [rounds.map(({ one }) => one), rounds.map(({ two }) => two)];
  const busy = runs.map((list) => median(list.map((run) => run.processorSeconds / run.seconds)));
  row('Cores kept busy by one thread; by two', busy.map(figure).join('; '), '', '', '');
  // These share nothing and never wait, so they show what the machine's second core is worth.
  const apart = median(rounds.map(({ one, apart }) => (2 * one.seconds) / apart));
  row('Two such solves at once, a thread each, against one', '', `${figure(apart)} ×`, '', '');
  return { ...rounds[0].two, seconds, bytes };
}

/** @param {Targets} targets */
export async function benchCylinders(targets) {
  targets.beginInT();
  targets.time('`solve paper`', timeSolve(paperScene(), { runs: 5 }).seconds, 1 / 2);
  targets.time(
    'The same, feed at [0.3, −2.75, 0.2]',
    timeSolve(paperScene([0.3, -2.75, 0.2]), { runs: 3 }).seconds,
    1.5,
  );
  targets.time('The same, feed at [0.3, −2.95, 0.2]', timeSolve(paperScene([0.3, -2.95, 0.2]), { runs: 1 }).seconds, 8);
  const solves = new Map([5, 10, 20].map((side) => [side, timeSolve(squareScene(side), { runs: 3 })]));
  targets.time('`solve`, 20 λ', solves.get(20)?.seconds ?? NaN, 2);
  targets.time('The same, feed at [0.5, 0, 0.4]', timeSolve(squareScene(20, [0.5, 0, 0.4]), { runs: 3 }).seconds, 4);
  solves.set(40, await benchThreads(targets));

  heading('Side', 'Unknowns', 'Time', 'Peak memory');
  for (const [side, solve] of solves)
    row(`${side} λ`, solve.result.unknowns.toLocaleString('en'), duration(solve.seconds), megabytes(solve.bytes));
}

/**
 * How far a solution is from two laws that it was not given: the power that it radiates is the power that it accepts,
 * and E along the metal is zero. The second is a share of |E| a quarter wave in front, at the worst of 40 places.
 * @param {Antenna} antenna
 */
async function lawErrors(antenna) {
  const { radiatedPower } = await antenna.radiation();
  const { mirror } = antenna.scene;
  if (!mirror) throw new Error('The scene has no mirror.');
  const shape = mirrorShape(mirror);
  let along = 0;
  for (let i = 1; i <= 40; i++) {
    const point = shape.pointAt([0.999 * Math.sin(i), 0.999 * Math.cos(i * i)]);
    const normal = shape.normalAt(point);
    const [{ E }, { magnitude }] = await antenna.probe([point, plus(point, normal, 0.25)]);
    if (!E || !magnitude) throw new Error(`There is no field at ${point.join()}.`);
    const parts = [0, 1].flatMap((part) => {
      /** @type {import('./scenes.js').Vector} */
      const field = [E[0][part], E[1][part], E[2][part]];
      return plus(field, normal, -dot(field, normal));
    });
    along = Math.max(along, Math.hypot(...parts) / magnitude);
  }
  return { power: Math.abs(radiatedPower / (antenna.acceptedPower ?? NaN) - 1), along };
}

/** @param {Targets} targets */
export async function benchLargest(targets) {
  targets.beginInT();
  const { seconds, bytes, result } = timeSolve(squareScene(100), { runs: 1 });
  targets.time(`\`solve\`, 100 λ: ${result.unknowns.toLocaleString('en')} unknowns`, seconds, 60);
  targets.memory(bytes, 4e9);
  const solver = createSolver({ threads: 2 });
  const antenna = await solver.solve(squareScene(100));
  const mapSeconds = await timeWideMap(antenna, 100, 'z');
  const { power, along } = await lawErrors(antenna);
  await solver.close();
  targets.error('Its radiated power against its accepted power', power, 1e-4);
  targets.error('Its E along the metal', along, 1e-3);
  targets.aside('Its 1024² map on `z=0.3`, 210 λ across', mapSeconds);
}
