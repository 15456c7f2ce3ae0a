import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { serve } from './harness.js';

/** Its density on the plane z = 0 is 1.5·P/(4πr²), times 1 + 1/(kr)² where H leads. */
const scene = parseScene({ feeds: [{ length: 0.01, width: 0.0005, gap: 0.0005 }], power: 1000 });
const densityAt = (r) => (1500 / (4 * Math.PI * r ** 2)) * (1 + 1 / (2 * Math.PI * r) ** 2);
const PLANE = { axis: 'z', position: 0 };

/** The top row of a PNG with one run of data, whose filter is Sub. */
function topRow(png, width) {
  const start = png.indexOf('IDAT');
  const chunks = [];
  for (let at = start; png.toString('latin1', at, at + 4) === 'IDAT'; at += 12 + png.readUInt32BE(at - 4))
    chunks.push(png.subarray(at + 4, at + 4 + png.readUInt32BE(at - 4)));
  const bytes = inflateSync(Buffer.concat(chunks)).subarray(1, 1 + 3 * width);
  for (let i = 3; i < bytes.length; i++) bytes[i] += bytes[i - 3];
  return Array.from({ length: width }, (_, i) => [...bytes.subarray(3 * i, 3 * i + 3)]);
}

test('a client gets the realized gain for its reference, the reach, and tiles of the density', async () => {
  const client = await (await serve({ scene })).join();
  const gainAt = async (reference) => (await client.request({ type: 'radiation', reference })).radiation.peak;
  // Far under the feed's reactance, the power that it takes grows with the reference.
  expect((await gainAt(100)).realizedGainDbi - (await gainAt(undefined)).realizedGainDbi).toBeCloseTo(3.01, 1);

  const { exposure } = await client.request({ type: 'exposure', limit: 'fcc-public', duty: 0.5 });
  expect(0.5 * densityAt(exposure.reach.distance)).toBeCloseTo(2, 2);
  await expect(client.request({ type: 'exposure', limit: 'fcc' })).rejects.toMatchObject({
    code: 'input',
    message: expect.stringMatching(/at limit\. It must be "fcc-public".*or a density/),
  });

  const view = { plane: PLANE, window: [2, 3, 0, 1], width: 256, height: 256, channels: ['density'] };
  await client.request({ type: 'view', view }, 'complete');
  const tile = client.heard.find(({ address }) => address);
  expect(tile.channels).toEqual(['density']);
  expect(tile.values[0] / densityAt(2 + 1 / 512)).toBeCloseTo(1, 2);
});

test.each([
  ['density', 'dark', [0, 215, 255]],
  ['Ez', 'light', [235, 40, 30]],
])('a picture of %s on a %s background has the contour where the limit is met', async (quantity, background, ink) => {
  const server = await serve({ scene });
  const picture = { kind: 'map', format: 'png', plane: PLANE, window: [1, 11, -0.05, 0.05], width: 100, height: 1 };
  const file = { ...picture, quantity, background, limit: densityAt(5.5) / 4, duty: 0.25 };
  const { url } = await (await server.join()).request({ type: 'download', file });
  const png = Buffer.from(await (await fetch(server.url + url)).arrayBuffer());
  const pixels = topRow(png, 100);
  const inked = pixels.flatMap((pixel, i) => (pixel.every((part, j) => Math.abs(part - ink[j]) < 30) ? i : []));
  expect(inked).toEqual([44, 45]);
  expect(pixels[99][1] > 200).toBe(background === 'light');
  expect(png.toString('latin1')).toMatch(/duty cycle 0\.25.*no certificate/);
});
