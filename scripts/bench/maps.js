// @ts-check
// Maps of cylinders, on planes and windows that have no symmetry.
import { createSolver } from '../../dist/server/library.js';
import { duration, heading, median, megabytes, row, timeMap } from './measure.js';
import { timePeerMap } from './peer.js';
import { paperScene, squareScene } from './scenes.js';

const PAPER_VIEW = { plane: 'z=0.3', window: [-5, 7, -5, 7] };

/**
 * A megapixel on a window 2.1 sides across.
 * @param {import('../../dist/server/library.js').SolvedScene} antenna
 * @param {number} side Of its mirror.
 * @param {'x' | 'z'} axis
 */
export async function timeWideMap(antenna, side, axis) {
  const start = performance.now();
  await antenna.map({
    plane: { axis, position: 0.3 },
    window: [-0.9 * side, 1.2 * side, -0.7 * side, 1.4 * side],
    width: 1024,
    height: 1024,
  });
  return (performance.now() - start) / 1000;
}

/**
 * The first map of a new solver.
 * @param {number} side
 * @param {'x' | 'z'} axis
 */
async function timeMapAfterSolve(side, axis) {
  const solver = createSolver({ threads: 2 });
  const seconds = await timeWideMap(await solver.solve(squareScene(side)), side, axis);
  await solver.close();
  return seconds;
}

/**
 * The two programs take turns, so that each ratio is of times from the same few seconds.
 * @param {import('./targets.js').Targets} targets
 */
function benchPaperMaps(targets) {
  const goals = Object.entries({ [PAPER_VIEW.plane]: 300, 'x=0.4': 150, 'y=-2.7': 150 });
  const rounds = Array.from({ length: 7 }, () => ({
    peer: timePeerMap(1024 ** 2),
    own: goals.map(([plane]) => timeMap(paperScene(), { ...PAPER_VIEW, plane }, { runs: 1 }).seconds),
  }));
  goals.forEach(([plane, least], i) => {
    const seconds = duration(median(rounds.map(({ own }) => own[i])));
    const ratio = median(rounds.map(({ peer, own }) => peer / own[i]));
    targets.speedUp(`1024² map of the paper's antenna on \`${plane}\`, against nec2c`, seconds, ratio, least);
  });
}

/** @param {import('./targets.js').Targets} targets */
export async function benchMaps(targets) {
  targets.beginInT();
  benchPaperMaps(targets);
  targets.time(
    '1024² map of the 20 λ mirror, `z=0.3`, 42 λ across, after its solve',
    await timeMapAfterSolve(20, 'z'),
    0.6,
  );
  targets.time('The same of the 40 λ mirror, 84 λ across', await timeMapAfterSolve(40, 'z'), 3);
  for (const side of [20, 40])
    targets.aside(`The ${side} λ mirror on \`x=0.3\`, by parts`, await timeMapAfterSolve(side, 'x'));

  heading("Map of the paper's antenna", 'File', 'Time', 'Peak memory');
  for (const side of [1024, 3238, 8192]) {
    const { seconds, bytes } = timeMap(paperScene(), { ...PAPER_VIEW, side }, { runs: 1 });
    row(`${side}²`, megabytes(4 * side * side), duration(seconds), megabytes(bytes));
  }
}
