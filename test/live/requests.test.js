import { describe, expect, test } from 'vitest';
import { sceneAtFrequency } from '../../dist/shared/scene/schema.js';
import { antenna, engine, isRealSolve, serve, until, VIEW } from './harness.js';

const points = [
  [0, 2, 0.1],
  [0.500001, -0.6 + 0.25 / 2.4, 0],
];
const directions = [{ theta: 80, phi: 90 }];
const frequencies = [290e6, 300e6, 310e6];
const asJson = (value) => JSON.parse(JSON.stringify(value));
const isProbe = ({ method }) => method === 'probe';

async function runSweep(client) {
  const id = client.post({ type: 'sweep', frequencies });
  await client.next((message) => message.id === id && message.index === frequencies.length - 1);
  return client.all('sweep');
}

describe('queries', () => {
  test('give what the engine gives', async () => {
    const client = await (await serve()).join();
    const solution = await engine.solve(antenna());
    const size = { columns: 3, rows: 2 };
    for (const [request, name, expected] of [
      [{ type: 'probe', points }, 'probes', engine.probe(solution, points)],
      [{ type: 'probe', points, part: 'mirror' }, 'probes', engine.probe(solution, points, { part: 'mirror' })],
      [{ type: 'radiation' }, 'radiation', engine.radiation(solution)],
      [{ type: 'pattern', directions }, 'samples', engine.pattern(solution, directions)],
      [{ type: 'currents', ...size }, 'currents', engine.currents(solution, size)],
    ]) {
      const answer = await client.request(request);
      expect(answer[name]).toEqual(asJson(await expected));
      expect(answer.sceneId).toBe(client.state.sceneId);
    }
  });

  test('give the monostatic pattern', async () => {
    const scene = antenna(0, { feeds: [], planeWave: { theta: 90, phi: 90, polarization: 'theta' } });
    const client = await (await serve({ scene })).join();
    const { samples } = await client.request({ type: 'pattern', directions, monostatic: true });
    expect(samples[0].rcsDbsm).toBeCloseTo((await engine.monostatic(scene, directions))[0].rcsDbsm, 6);
  });

  test('follow the scene until they are cancelled', async () => {
    const client = await (await serve()).join();
    const first = await client.request({ type: 'probe', points, follow: true });
    const again = client.next(({ type }) => type === 'probe');
    const { sceneId } = await client.present({ scene: antenna(0.1) });
    expect(await again).toMatchObject({ id: first.id, sceneId });
    expect((await again).probes[0].magnitude).not.toBe(first.probes[0].magnitude);

    client.send({ type: 'cancel', id: first.id });
    await client.show({ scene: antenna(0.2), view: VIEW }).complete;
    expect(client.all('probe')).toHaveLength(2);
  });

  test('are answered for the new scene if it overtakes them', async () => {
    const server = await serve();
    server.hold((call) => isRealSolve(call) && call.subject.feeds[0].position[0] === 0);
    const client = await server.join();
    const answer = client.request({ type: 'probe', points });
    const { sceneId } = await client.present({ scene: antenna(0.1) });
    expect((await answer).sceneId).toBe(sceneId);
  });

  test('replace each other in a slot, and are shared between clients', async () => {
    const server = await serve();
    const held = server.hold(isProbe);
    const [client, other] = await Promise.all([server.join(), server.join()]);
    client.post({ type: 'probe', slot: 'hover', points: [[0, 3, 0]] });
    const stale = await until(() => server.calls.find(isProbe));
    const answers = Promise.all([client.probe(points, { slot: 'hover' }), other.probe(points)]);
    await until(() => stale.work.signal.aborted);
    held.release();
    const [mine, theirs] = await answers;
    expect(mine).toEqual(theirs);
    expect(client.all('probe')).toHaveLength(1);
    expect(server.calls.filter(isProbe)).toHaveLength(2);
  });

  test('refuse a point too far away to compute', async () => {
    const client = await (await serve()).join();
    await expect(client.probe([[1e300, 0, 0]])).rejects.toMatchObject({ code: 'input' });
  });
});

describe('a sweep', () => {
  test('streams each frequency in turn', async () => {
    const steps = await runSweep(await (await serve()).join());
    expect(steps.map(({ index, count, sample }) => [index, count, sample.frequency])).toEqual(
      frequencies.map((frequency, index) => [index, 3, frequency]),
    );
    const { result } = await engine.solve(sceneAtFrequency(antenna(), frequencies[2]));
    expect(steps[2].sample.feeds).toEqual(asJson(result.feeds));
  });

  test('outlives a change of scene, and stops when cancelled', async () => {
    const server = await serve();
    const isStep = ({ method, subject }) => method === 'solve' && subject.frequency === frequencies[1];
    server.hold(isStep);
    const client = await server.join();
    const id = client.post({ type: 'sweep', frequencies });
    const { work } = await until(() => server.calls.find(isStep));
    await client.present({ scene: antenna(0.1) });
    expect(work.signal.aborted).toBe(false);
    client.send({ type: 'cancel', id });
    await until(() => work.signal.aborted);
  });
});

describe('a download', () => {
  const map = { kind: 'map', format: 'npy', ...VIEW, width: 4, height: 2 };
  const prepare = (client, file) => client.request({ type: 'download', file });
  const download = async (server, client, file) => fetch(server.url + (await prepare(client, file)).url);

  test('of the map holds the field, and can be fetched once', async () => {
    const server = await serve();
    const client = await server.join();
    const { url, name } = await prepare(client, map);
    expect(name).toBe('mirrorfield-map.npy');
    expect((await fetch(server.url + url, { method: 'HEAD' })).status).toBe(200);
    const values = new Float32Array((await (await fetch(server.url + url)).arrayBuffer()).slice(-32));
    const [probe] = await client.probe([[0.375, 2.75, 0]]);
    expect(values[5] / probe.magnitude).toBeCloseTo(1, 3);
    expect((await fetch(server.url + url)).status).toBe(404);
  });

  test.each([
    [{ ...map, format: 'png' }, /^.PNG/],
    [{ ...map, format: 'csv' }, /Ex_re \(V\/m\)/],
    [{ ...map, format: 'npz' }, /^PK/],
    [{ ...map, format: 'vti', volume: { from: 0, to: 1, depth: 3 } }, /WholeExtent="0 3 0 1 0 2"/],
    [{ kind: 'probes', points, names: ['=1+1'] }, /,'=1\+1,/],
    [{ kind: 'pattern', directions }, /^80,90,/m],
    [{ kind: 'currents', columns: 2, rows: 2 }, /^mirror,-0.25,/m],
  ])('is in the format asked for (%#)', async (file, content) => {
    const server = await serve();
    expect(await (await download(server, await server.join(), file)).text()).toMatch(content);
  });

  test('of a sweep needs a finished one', async () => {
    const server = await serve();
    const client = await server.join();
    await expect(prepare(client, { kind: 'sweep', format: 'csv' })).rejects.toThrow(/no sweep/);
    const steps = await runSweep(client);
    const touchstone = await download(server, client, { kind: 'sweep', format: 'touchstone' });
    expect(touchstone.headers.get('content-disposition')).toMatch(/sweep\.s1p"?$/);
    expect((await touchstone.text()).match(/^\d+/gm).map(Number)).toEqual(frequencies);
    const table = await download(server, client, { kind: 'sweep', format: 'csv' });
    expect(await table.text()).toContain(`310000000,${steps[2].sample.feeds[0].impedance.join()}`);
  });

  test('is named after the scene, which cannot break out of the header', async () => {
    const server = await serve();
    const client = await server.join();
    await client.present({ scene: antenna(0, { name: '../Зеркало"; x=1' }) });
    const disposition = (await download(server, client, map)).headers.get('content-disposition');
    expect(decodeURIComponent(disposition)).toMatch(/^attachment; .*UTF-8''Зеркало-x-1-map\.npy$/);
  });

  test('is refused past the limits, and frees its place when it fails or expires', async () => {
    const server = await serve({ limits: { downloads: 1, downloadBytes: 1000, downloadSeconds: 1 } });
    const client = await server.join();
    await expect(prepare(client, { ...map, width: 4096, height: 4096 })).rejects.toThrow(/16777216 samples/);
    await expect(prepare(client, { ...map, width: 32, height: 32 })).rejects.toThrow(/1000 bytes/);

    const [first, second] = await Promise.allSettled([prepare(client, map), prepare(client, map)]);
    expect(second.reason).toMatchObject({ code: 'limit' });
    await until(async () => (await fetch(server.url + first.value.url, { method: 'HEAD' })).status === 404);
    expect((await prepare(client, map)).url).not.toBe(first.value.url);
  });
});
