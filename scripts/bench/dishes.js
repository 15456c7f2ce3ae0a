// @ts-check
// Solves and maps of round mirrors.
import { timeMap, timeSolve } from './measure.js';
import { dishScene, offsetScene } from './scenes.js';

/** @param {import('./targets.js').Targets} targets */
export function benchDishes(targets) {
  targets.beginInT();
  for (const [name, share] of Object.entries({ dish: 0.6, cassegrain: 1, 'offset-dish': 2, 'big-dish': 4 }))
    targets.time(`\`solve\` of \`${name}\``, timeSolve(dishScene(name), { runs: 5 }).seconds, share);
  const offset = timeSolve(offsetScene(20), { runs: 1 });
  targets.time('`solve` of an offset dish of 20 λ', offset.seconds, 40);
  targets.memory(offset.bytes, 2e9);
  const near = timeMap(dishScene('dish'), { plane: 'z=0', window: [-10, 10, -6, 14] }, { runs: 5 });
  targets.time('1024² map of `dish` through its axis, 20 λ across', near.seconds, 1);
  const wide = timeMap(dishScene('big-dish'), { plane: 'z=0', window: [-100, 100, -60, 140] }, { runs: 1 });
  targets.time('The same of `big-dish`, 200 λ across', wide.seconds, 10);
}
