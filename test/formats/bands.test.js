import { expect, it } from 'vitest';
import { mapFile } from '../../server/formats/map-file.ts';
import { pixelCentre } from '../../shared/results/grid.ts';
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';

const solution = { scene: DEFAULT_PRESET.scene };
const request = {
  format: 'npy',
  plane: { axis: 'z', position: 0 },
  window: [0, 1, 0, 3001],
  width: 4096,
  height: 3001,
  part: 'total',
};

/** An engine whose field is the coordinate v, and which remembers what it was asked. */
function rulerEngine() {
  const calls = [];
  const map = async (_, { window, width, height }, { signal }) => {
    calls.push({ samples: width * height, signal });
    const values = new Float32Array(width * height);
    for (let row = 0; row < height; row++)
      values.fill(pixelCentre(window[2], window[3], height, row), row * width, (row + 1) * width);
    return values;
  };
  return { calls, map, stats: () => ({ threads: 2 }) };
}

it('joins the bands of a large map without losing or repeating a row', async () => {
  const engine = rulerEngine();
  const [chunks, fractions] = [[], []];
  for await (const chunk of mapFile(engine, solution, request, {
    onProgress: ({ fraction }) => fractions.push(fraction),
  })) {
    chunks.push(chunk);
  }
  const data = Buffer.concat(chunks.slice(1));
  const rows = Array.from({ length: request.height }, (_, row) => data.readFloatLE(4 * row * request.width));
  expect(data.length).toBe(4 * request.width * request.height);
  expect(rows).toEqual(rows.map((_, row) => row + 0.5));
  expect(engine.calls.length).toBeGreaterThan(2);
  expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThanOrEqual(2 ** 18);
  expect(fractions.at(-1)).toBe(1);
});

it('computes only a little ahead of its reader, and cancels that when the reader leaves', async () => {
  const engine = rulerEngine();
  const file = mapFile(engine, solution, { ...request, height: 16_384 });
  await file.next();
  await file.next();
  await file.return();
  expect(engine.calls.map(({ signal }) => signal.aborted)).toEqual([true, true]);
});

it.each([
  [{ width: 20_000 }, /from 1 to 16,384/],
  [{ format: 'npz', height: 8192 }, /33,554,432 samples; the limit here is 16,777,216/],
  [{ window: [1, 0, 0, 1] }, /U0 < U1/],
  [{ format: 'png', volume: { from: 0, to: 1, depth: 2 } }, /volume does not fit/],
])('refuses %j before any work', async (change, message) => {
  const engine = rulerEngine();
  await expect(mapFile(engine, solution, { ...request, ...change }).next()).rejects.toThrow(message);
  expect(engine.calls).toEqual([]);
});
