// A running server, timed from a client on loopback. All times are in milliseconds.
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from 'd3-array';
import { health, LiveClient, PAPER_VIEW, spawnServer } from './live-client.js';
import { duration, figure, heading, median, row } from './measure.js';
import { dishScene, paperScene, squareScene } from './scenes.js';

const RUNS = 9;
/** From a dragged feed to the mirror, in wavelengths. */
const GAPS = [0.5, 0.25, 0.1, 0.05, 0.02];

const dragged = (i) => [0.5 * Math.sin(i), 0.4 * Math.cos(2 * i), 0.3 * Math.sin(3 * i)];

async function untilIdle(url) {
  // The pause lets work that is done ahead, in idle time, begin.
  do await sleep(250);
  while ((await health(url)).engine.runningTasks > 0);
}

/** Probes 1e-6 wavelengths off the side or top edge, each at a new place, for as long as maps are streaming. */
async function probeTimes(client, count) {
  const times = [];
  for (let round = 1; times.length < count; round++) {
    let streaming = true;
    const { coarse, complete } = client.show({ view: { ...PAPER_VIEW, plane: { axis: 'x', position: 0.01 * round } } });
    const done = complete.finally(() => (streaming = false));
    await coarse;
    while (streaming) {
      const along = 2.4 * Math.sin(times.length ** 2);
      const point =
        times.length % 2 ? [2.5 + 1e-6, 2.5 ** 2 / 12 - 3, along] : [along, along ** 2 / 12 - 3, 2.5 + 1e-6];
      const start = performance.now();
      await client.probe([point]);
      times.push(performance.now() - start);
      await sleep(15);
    }
    await done;
  }
  return times;
}

async function timeLive() {
  const { url, stop } = await spawnServer('--threads', '2');
  const client = await LiveClient.connect(url);
  const show = async (change) => {
    const { coarse, complete } = client.show(change);
    const times = { coarse: (await coarse).ms, complete: (await complete).ms };
    await untilIdle(url);
    return times;
  };
  const delays = [];
  const phase = async (work) => {
    await health(url, { reset: true });
    const result = await work();
    delays.push((await health(url)).eventLoopDelayMs.p99);
    return result;
  };
  const series = (sceneAt) =>
    phase(async () => {
      const results = [];
      for (let i = 1; i <= RUNS; i++) results.push(await show({ scene: sceneAt(i) }));
      return {
        coarse: median(results.map(({ coarse }) => coarse)),
        complete: median(results.map(({ complete }) => complete)),
      };
    });
  try {
    await show({ view: PAPER_VIEW });
    const newMirror = await series((i) => paperScene(undefined, 3 + 0.01 * i));
    await show({ scene: paperScene(undefined, 2.9) });
    const before = (await health(url)).engine.factorizations;
    const movedFeed = await series((i) => paperScene(dragged(i), 2.9));
    const factorizations = (await health(url)).engine.factorizations - before;
    const beside = [];
    for (const gap of GAPS) beside.push((await client.show({ scene: paperScene([0.3, gap - 2.9925, 0.2]) }).coarse).ms);
    await show({ scene: paperScene() });
    const probe = quantile(await phase(() => probeTimes(client, 200)), 0.95);
    await show({ scene: dishScene('dish'), view: PAPER_VIEW });
    const onDish = await series((i) => ({ ...dishScene('dish'), feeds: [{ position: dragged(i) }] }));
    await phase(() => show({ scene: squareScene(40) }));
    return { newMirror, movedFeed, beside, onDish, factorizations, probe, loopDelay: Math.max(...delays) };
  } finally {
    await client.close();
    await stop();
  }
}

export async function benchServer(targets) {
  const { newMirror, movedFeed, beside, onDish, factorizations, probe, loopDelay } = await timeLive();
  targets.beginInT();
  targets.time('New mirror: coarse picture', newMirror.coarse / 1000, 1 / 10);
  targets.time('Feed moved: coarse picture', movedFeed.coarse / 1000, 1 / 25);
  targets.row('Factorizations for the moves', { measured: factorizations, goal: '0', met: factorizations === 0 });
  targets.time('Feed moved on `dish`: coarse picture', onDish.coarse / 1000, 1 / 20);
  targets.time('Edge probe during a map, 95th percentile', probe / 1000, 1 / 100);
  const delay = { measured: `${figure(loopDelay)} ms`, goal: '≤ 20 ms', met: loopDelay <= 20 };
  targets.row('Event-loop delay, worst 99th percentile', delay);
  const [made, moved, dish] = [newMirror, movedFeed, onDish].map(({ complete }) => duration(complete / 1000));
  console.log(
    `\nThe complete picture takes ${made} for a new mirror, ${moved} for a moved feed, and ${dish} on \`dish\`.`,
  );
  heading('Feed from the mirror', ...GAPS.map((gap) => `${gap} λ`));
  row('Coarse picture', ...beside.map((ms) => duration(ms / 1000)));
}
