// A megapixel map of the paper's antenna, apart from starting the process, compiling and solving.
import { createEngine } from '../../dist/server/pool/engine.js';
import { findPreset } from '../../dist/shared/scene/presets.js';
import { PAPER_VIEW } from './live-client.js';
import { median } from './measure.js';

const [WARM_UPS, RUNS] = [3, 7];

export async function timeWarmMap(threads) {
  const engine = createEngine({ threads });
  const times = [];
  for (let run = 0; run < WARM_UPS + RUNS; run++) {
    // A new solution each time, so that no thread has its sources ready.
    const { scene } = findPreset('paper');
    const solution = await engine.solve({ ...scene, feeds: [{ ...scene.feeds[0], phase: run }] });
    const start = performance.now();
    await engine.map(solution, { ...PAPER_VIEW, channels: ['E'], part: 'total' });
    times.push((performance.now() - start) / 1000);
  }
  await engine.close();
  return { seconds: median(times.slice(WARM_UPS)) };
}
