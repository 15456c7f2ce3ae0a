// A running server, timed from a client on loopback. All times are in milliseconds.
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from 'd3-array';
import { health, LiveClient, PAPER_VIEW, spawnServer } from './live-client.js';
import { median, squareScene } from './measure.js';

const paper = (focalLength, position = [0, 0, 0]) => ({
  mirror: { shape: 'parabolic', focalLength, width: 5, height: 5 },
  feeds: [{ position }],
});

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

export async function timeLive({ runs, largest }) {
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
      for (let i = 1; i <= runs; i++) results.push(await show({ scene: sceneAt(i) }));
      return {
        coarse: median(results.map(({ coarse }) => coarse)),
        complete: median(results.map(({ complete }) => complete)),
      };
    });
  try {
    await show({ view: PAPER_VIEW });
    const newMirror = await series((i) => paper(3 + 0.01 * i));
    await show({ scene: paper(2.9) });
    const before = (await health(url)).engine.factorizations;
    const movedFeed = await series((i) =>
      paper(2.9, [0.5 * Math.sin(i), 0.4 * Math.cos(2 * i), 0.3 * Math.sin(3 * i)]),
    );
    const factorizations = (await health(url)).engine.factorizations - before;
    await show({ scene: paper(3) });
    const probe = quantile(await phase(() => probeTimes(client, 200)), 0.95);
    await phase(() => show({ scene: squareScene(largest), view: PAPER_VIEW }));
    return { newMirror, movedFeed, factorizations, probe, loopDelay: Math.max(...delays) };
  } finally {
    await client.close();
    await stop();
  }
}
