import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runJson, scratchFolder } from '../cli/harness.js';
import { antenna, engine, serve } from './harness.js';

const folder = scratchFolder();
const solver = { accuracy: 'draft' };
const steps = (count) => Array.from({ length: count }, (_, i) => i + 1);

async function sweep(client, fields) {
  const id = client.post({ type: 'sweep', ...fields });
  const last = await client.next((one) => one.id === id && (one.type === 'error' || one.index === one.count - 1));
  expect(last.type, last.message).toBe('sweep');
  return client.all('sweep').filter((one) => one.id === id);
}

async function commandLine(scene, ...flags) {
  const [path, table] = ['scene.json', 'sweep.csv'].map((name) => join(folder, name));
  writeFileSync(path, JSON.stringify(scene));
  const { samples } = await runJson(['sweep', path, '--threads', '1', '--out', table, ...flags]);
  return { samples, csv: readFileSync(table, 'utf8') };
}

/** Matches the same JSON, but for the last digits, which depend on the threads. */
function nearly(value) {
  if (typeof value === 'number') return expect.closeTo(value, 8);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, child]) => [key, nearly(child)]);
  return Array.isArray(value) ? value.map(nearly) : Object.fromEntries(entries);
}
const cellsOf = (csv) => csv.split('\n').map((line) => line.split(',').map((cell) => Number(cell) || cell));

describe('a sweep of a scene’s numbers', () => {
  test('gives the command line’s samples and table, in order, with an invalid sample in its place', async () => {
    const scene = antenna(0.1, { solver });
    const server = await serve({ scene });
    const client = await server.join();
    // The feed lies in the mirror's way at the second value, and the samples of one frequency share their factors.
    const vary = { 'feeds[0].position[1]': [-0.2, -0.595, -0.99] };
    const heard = await sweep(client, { vary, frequencies: [29e7, 31e7], points: [[0, 2, 0.1]] });
    const flags = '--vary feeds[0].position[1]=-0.2:-0.99:-0.395 --frequency 290MHz:310MHz:20MHz --at 0,2,0.1';
    const { samples, csv } = await commandLine(scene, ...flags.split(' '));
    expect(heard.map(({ index, count }) => [index + 1, count])).toEqual(steps(6).map((step) => [step, 6]));
    expect(heard.map(({ sample }) => 'error' in sample)).toEqual([false, true, false, false, true, false]);
    expect(heard.map(({ sample }) => sample)).toMatchObject(nearly(samples));

    const download = (format) => client.request({ type: 'download', file: { kind: 'sweep', format } });
    const table = await fetch(server.url + (await download('csv')).url);
    expect(cellsOf(await table.text())).toEqual(nearly(cellsOf(csv)));
    await expect(download('touchstone')).rejects.toThrow('holds one antenna, and this sweep varies feeds[0].position');
  });

  test('turns a horn with the mirror only if the request’s scene leaves its aim out', async () => {
    const dish = (offset) => ({ shape: 'paraboloid', focalLength: 1.5, diameter: 1.5, offset });
    const written = { mirror: dish(0), horns: [{}], solver };
    const client = await (await serve()).join();
    const { scene: onShow } = await client.present({ scene: written });
    const vary = { 'mirror.offset': [1] };
    const [[kept], [turned]] = [await sweep(client, { vary }), await sweep(client, { vary, scene: written })];

    const { peak } = await engine.radiation(await engine.solve({ ...onShow, mirror: dish(1) }));
    expect(kept.sample.peak).toEqual(nearly(peak));
    const { samples } = await commandLine(written, '--vary', 'mirror.offset=1');
    expect(turned.sample).toMatchObject(nearly(samples[0]));
    expect(Math.abs(turned.sample.peak.gainDbi - peak.gainDbi)).toBeGreaterThan(0.1);
  });

  test('is refused whole for a fault of the request, before any solve', async () => {
    const server = await serve({ scene: antenna(0, { solver }) });
    const client = await server.join();
    await client.probe([[0, 2, 0]]);
    const calls = server.calls.length;
    const power = [1, 2];
    for (const [fields, message] of [
      [{}, 'A sweep needs frequencies, vary or both'],
      [{ vary: {} }, 'A sweep needs frequencies, vary or both'],
      [{ vary: [1] }, 'at vary. It must be an object'],
      [{ vary: { power: [] } }, 'at vary.power. It has 0 items'],
      [{ vary: { power: ['1'] } }, 'at vary.power[0]. It must be a finite number'],
      [{ vary: { power: steps(1002) } }, 'it must have at most 1001'],
      [{ vary: { 'mirror.widht': [1] } }, 'Did you mean "mirror.width"?'],
      [{ vary: { constructor: [1] } }, 'is not a number of this scene'],
      [{ vary: { frequency: [3e8] }, frequencies: [3e8] }, 'The frequency is swept twice'],
      [{ vary: { power }, frequencies: steps(501) }, '1,002 samples; a request takes 1,001'],
      [{ vary: { power }, points: steps(2049).map((y) => [0, y, 0]) }, '4,098 points over all its samples'],
      [{ vary: { power }, points: [[0, 1e12, 0]] }, /origin/],
      [{ vary: { power }, scene: { feeds: [{ gap: -1 }] } }, 'feeds[0].gap is -1'],
      [{ vary: { power }, scene: null }, 'The scene is empty'],
    ]) {
      await expect(client.request({ type: 'sweep', ...fields })).rejects.toThrow(message);
    }
    expect(new Set(client.all('error').map(({ code }) => code))).toEqual(new Set(['input']));
    expect(server.calls).toHaveLength(calls);
  });
});
