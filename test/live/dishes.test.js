// A client that knows only the messages of the first release, in a room that shows a dish.
import { expect, it } from 'vitest';
import { serve, until, VIEW } from './harness.js';

const DISH = {
  mirror: { shape: 'paraboloid', focalLength: 0.6, diameter: 1.5 },
  subreflector: { shape: 'disc', diameter: 0.4, position: [0, 0.6, 0] },
  horns: [{}],
  solver: { accuracy: 'draft' },
};

it('gets the keys that it knows, whole grids and a streamed map, and may hand the scene back', async () => {
  const client = await (await serve()).join();
  const { scene, sceneId } = await client.present({ scene: DISH });
  expect(client.all('welcome')).toMatchObject([{ version: 1 }]);
  const solved = () => client.all('solved').find((message) => message.sceneId === sceneId);
  await until(solved);
  expect(solved().result).toMatchObject({ feeds: [], admittance: [], acceptedPower: 0, warnings: [] });

  const { currents } = await client.request({ type: 'currents', columns: 5, rows: 4 }, 'currents');
  expect(currents).toMatchObject({ mirror: { columns: 5, rows: 4 }, feeds: [] });
  const numbers = currents.mirror.samples.flatMap(({ position, J, charge }) => [...position, ...J.flat(), ...charge]);
  expect(numbers.filter(Number.isFinite)).toHaveLength(20 * 11);

  const { radiation } = await client.request({ type: 'radiation' }, 'radiation');
  expect(radiation.peak.gainDbi).toBeGreaterThan(5);
  expect(await client.request({ type: 'view', view: VIEW }, 'complete')).toMatchObject({ sceneId });
  expect(await client.present({ scene })).toMatchObject({ scene, sceneId });
});

it('says so while a draft that falls short stands in for the real solve', async () => {
  const client = await (await serve()).join();
  const roughness = [];
  for (const y of [0.3, 0.025]) {
    const feeds = [{ length: 0.02, width: 0.004, gap: 0.002, position: [0, y, 0] }];
    const { sceneId } = await client.present({ scene: { mirror: { shape: 'disc', diameter: 1 }, feeds } });
    const real = () => client.all('solving').find((message) => message.sceneId === sceneId && !message.draft);
    await until(real);
    roughness.push(real().rough);
  }
  expect(roughness).toEqual([undefined, true]);
});
