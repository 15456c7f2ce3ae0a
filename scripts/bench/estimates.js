// @ts-check
// What `solve` says that it will take, against what it takes.
import { createEngine } from '../../dist/server/pool/engine.js';
import { onNewThreads } from '../../dist/server/pool/time-left.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { duration, figure, heading, megabytes, row, timeSolve } from './measure.js';
import { dishScene, offsetScene, paperScene, squareScene } from './scenes.js';

const FACTOR = 3;

/** @type {import('./scenes.js').SceneInput} */
const WIDE = { mirror: { focalLength: 40, width: 100, height: 1 }, feeds: [{}] };

/** @type {Record<string, import('./scenes.js').SceneInput>} */
const SCENES = {
  'Cylinder, 20 λ': squareScene(20),
  'Cylinder, 100 λ × 1 λ': WIDE,
  'Its draft': { ...WIDE, solver: { accuracy: 'draft' } },
  'Feed 0.25 λ from a cylinder': paperScene([0.3, -2.75, 0.2]),
  'Draft, feed 0.02 λ from it': { ...paperScene([0.3, -2.9725, 0.2]), solver: { accuracy: 'draft' } },
  'Collocation, 5 λ': { ...paperScene(), solver: { method: 'collocation' } },
  'Dish, 100 λ': dishScene('big-dish'),
  'Dish, 30 λ, feed off its axis': {
    mirror: { shape: 'paraboloid', focalLength: 12, diameter: 30 },
    feeds: [{ position: [3, 0, 2] }],
  },
  'Offset dish, 12 λ': offsetScene(12),
  Cassegrain: dishScene('cassegrain'),
  'Feeds 300 λ apart': { feeds: [{}, { position: [300, 0, 0] }] },
};

/** @type {Record<string, import('./scenes.js').SceneInput>} */
const LONG_SCENES = {
  'Cylinder, 40 λ': squareScene(40),
  'Feed 0.05 λ from a cylinder': paperScene([0.3, -2.95, 0.2]),
  'Offset dish, 16 λ': offsetScene(16),
  'Feed 0.15 λ from a dish': {
    mirror: { shape: 'paraboloid', focalLength: 2, diameter: 5 },
    feeds: [{ position: [0.3, -1.83, 0] }],
  },
};
const SHARES = [0.1, 0.25, 0.5, 0.75];

/** @param {number} ratio */
function checked(ratio) {
  if (ratio <= FACTOR && ratio >= 1 / FACTOR) return figure(ratio);
  process.exitCode = 1;
  return `**${figure(ratio)}**`;
}

/**
 * What the progress said was left, over what was, when each of SHARES of the solve's time had gone.
 * @param {import('./scenes.js').SceneInput} input
 */
async function forecastRatios(input) {
  const engine = createEngine({ threads: 2 });
  /** @type {{ at: number, left: number }[]} */
  const reports = [];
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  await engine.solve(parseScene(input), {
    onProgress: ({ secondsLeft = NaN }) => reports.push({ at: elapsed(), left: secondsLeft }),
  });
  const whole = elapsed();
  await engine.close();
  return SHARES.map(
    (share) => (reports.findLast(({ at }) => at <= share * whole)?.left ?? NaN) / ((1 - share) * whole),
  );
}

export async function benchEstimates() {
  const engine = createEngine({ threads: 2 });
  const startUp = timeSolve({ feeds: [{}] }, { runs: 5 }).seconds;
  heading('`solve`', 'Time, less start-up', 'Over its estimate', 'Peak memory', 'Over its estimate');
  for (const [name, input] of Object.entries(SCENES)) {
    const scene = parseScene(input);
    const estimate = engine.estimate(scene);
    const { seconds, bytes } = timeSolve(input, { runs: 1 });
    const stated = onNewThreads(estimate).seconds + engine.estimateRadiation(scene);
    const ratios = [(seconds - startUp) / stated, bytes / estimate.bytes];
    const [time, memory] = ratios.map(checked);
    row(name, duration(seconds - startUp), time, megabytes(bytes), memory);
  }
  await engine.close();

  heading('Time left, over the true one', ...SHARES.map((share) => `At ${100 * share} % of the time`));
  for (const [name, input] of Object.entries(LONG_SCENES)) row(name, ...(await forecastRatios(input)).map(checked));
}
