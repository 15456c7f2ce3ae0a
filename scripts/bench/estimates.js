// @ts-check
// What `solve` says that it will take, against what it takes.
import { COMPILE_SECONDS } from '../../dist/server/cli/progress.js';
import { createEngine } from '../../dist/server/pool/engine.js';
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

export async function benchEstimates() {
  const engine = createEngine({ threads: 2 });
  const startUp = timeSolve({ feeds: [{}] }, { runs: 5 }).seconds;
  heading('`solve`', 'Time, less start-up', 'Over its estimate', 'Peak memory', 'Over its estimate');
  for (const [name, input] of Object.entries(SCENES)) {
    const scene = parseScene(input);
    const estimate = engine.estimate(scene);
    const { seconds, bytes } = timeSolve(input, { runs: 1 });
    const stated = COMPILE_SECONDS + estimate.seconds + engine.estimateRadiation(scene);
    const ratios = [(seconds - startUp) / stated, bytes / estimate.bytes];
    const [time, memory] = ratios.map((ratio) => {
      if (ratio <= FACTOR && ratio >= 1 / FACTOR) return figure(ratio);
      process.exitCode = 1;
      return `**${figure(ratio)}**`;
    });
    row(name, duration(seconds - startUp), time, megabytes(bytes), memory);
  }
  await engine.close();
}
