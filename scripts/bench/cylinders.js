// @ts-check
// Solves of parabolic cylinders.
import { createSolver } from '../../dist/server/library.js';
import { mirrorShape } from '../../dist/shared/scene/geometry.js';
import { dot, plus } from '../../dist/shared/vectors.js';
import { duration, figure, heading, median, megabytes, row, timeSolve } from './measure.js';
import { paperScene, squareScene } from './scenes.js';

/** @typedef {import('./targets.js').Targets} Targets */

/** @param {Targets} targets */
export function benchCylinders(targets) {
  targets.begin();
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
  // In pairs, one right after the other, since a shared machine's speed drifts.
  const pairs = [0, 1, 2].map(() => [1, 2].map((threads) => timeSolve(squareScene(40), { runs: 1, threads })));
  const [one, two] = [0, 1].map((i) => median(pairs.map((pair) => pair[i].seconds)));
  const bytes = Math.max(...pairs.map((pair) => pair[1].bytes));
  solves.set(40, { ...pairs[0][1], seconds: two, bytes });
  targets.time('`solve`, 40 λ', two, 8);
  targets.memory(bytes, 1e9);
  const gain = median(pairs.map(([a, b]) => a.seconds / b.seconds));
  targets.speedUp('Its two threads against one', `${duration(one)} on one`, gain, 1.7);
  // Work that V8 does beside a lone thread is hidden in its time, and leaves two threads less to gain.
  const busy = [0, 1].map((i) => median(pairs.map((pair) => pair[i].processorSeconds / pair[i].seconds)));
  row('Cores kept busy by one thread; by two', busy.map(figure).join('; '), '', '', '');

  heading('Side', 'Unknowns', 'Time', 'Peak memory');
  for (const [side, solve] of solves)
    row(`${side} λ`, solve.result.unknowns.toLocaleString('en'), duration(solve.seconds), megabytes(solve.bytes));
}

/**
 * How far a solution is from two laws that it was not given: the power that it radiates is the power that it accepts,
 * and E along the metal is zero. The second is a share of |E| a quarter wave in front, at the worst of 40 places.
 * @param {import('./scenes.js').SceneInput} scene
 */
async function lawErrors(scene) {
  const solver = createSolver({ threads: 2 });
  const antenna = await solver.solve(scene);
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
  await solver.close();
  return { power: Math.abs(radiatedPower / (antenna.acceptedPower ?? NaN) - 1), along };
}

/** @param {Targets} targets */
export async function benchLargest(targets) {
  targets.begin();
  const { seconds, bytes, result } = timeSolve(squareScene(100), { runs: 1 });
  targets.time(`\`solve\`, 100 λ: ${result.unknowns.toLocaleString('en')} unknowns`, seconds, 60);
  targets.memory(bytes, 4e9);
  const { power, along } = await lawErrors(squareScene(100));
  targets.error('Its radiated power against its accepted power', power, 1e-4);
  targets.error('Its E along the metal', along, 1e-3);
}
