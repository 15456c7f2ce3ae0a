import { describe, expect, test } from 'vitest';
import { pixelCentre, pointOnPlane } from '../../dist/shared/results/grid.js';
import { addressKey, viewTiles } from '../../dist/shared/wire/tiles.js';
import { antenna, isCover, isDraftSolve, isRealSolve, isTile, serve, until, VIEW } from './harness.js';

const SAMPLES = [0.03, 0.31, 0.52, 0.77, 0.98];

/** A few samples of a frame, one layer after another, beside the probes at the same points. */
async function againstProbes(client, { plane, window, width, height, values, part }) {
  const cells = SAMPLES.map((share, i) => [Math.floor(SAMPLES.at(-i) * width), Math.floor(share * height)]);
  const points = cells.map(([column, row]) =>
    pointOnPlane(
      plane,
      pixelCentre(window[0], window[1], width, column),
      pixelCentre(window[2], window[3], height, row),
    ),
  );
  const probes = await client.probe(points, { part });
  return cells.map(([column, row], i) => ({
    probe: probes[i],
    layer: (layer) => values[(layer * height + row) * width + column],
  }));
}

const addresses = (frames) => frames.map(({ address }) => addressKey(address)).sort();

describe('a view', () => {
  test('gets a draft cover before the real solve starts, then every tile', async () => {
    const server = await serve();
    const client = await server.join();
    await client.show({ view: VIEW }).complete;
    client.heard.length = server.calls.length = 0;

    const { tiles } = await client.show({ scene: antenna(0.1) }).complete;
    const order = client.heard.map(({ type }) => type).filter((type) => !['solving', 'audience'].includes(type));
    expect(order).toEqual(['state', 'streaming', 'cover', 'solved', 'tile', 'tile', 'tile', 'tile', 'complete']);
    expect(client.all('cover')[0]).toMatchObject({ draft: true, sceneId: client.state.sceneId });
    expect(addresses(tiles)).toEqual(['1/0/4', '1/0/5', '1/1/4', '1/1/5']);
    expect(server.calls.filter(isCover).length).toBeGreaterThanOrEqual(2);
    expect(server.calls.findLastIndex(isCover)).toBeLessThan(server.calls.findIndex(isRealSolve));
    expect(client.all('solving').at(-1).cost.unknowns).toBe(client.all('solved')[0].result.unknowns);
  });

  test.each([
    ['the total field', { ...VIEW, channels: ['Ez', 'E'] }],
    ["the mirror's part", { ...VIEW, channels: ['Ez', 'E'], part: 'mirror', plane: { axis: 'x', position: 1 } }],
    [
      'a window of 1e-5 λ by an edge',
      { ...VIEW, channels: ['Ez', 'E'], window: [0.50002, 0.50003, -0.49584, -0.49583] },
    ],
  ])('of %s holds what probes find', async (_, view) => {
    const client = await (await serve()).join();
    const { coarse, complete } = client.show({ view: { ...view, width: 200, height: 200 } });
    for (const [frame, tolerance] of [
      [(await coarse).frame, 5e-2],
      [(await complete).tiles[0], 1e-3],
    ]) {
      for (const { probe, layer } of await againstProbes(client, frame)) {
        const [re, im] = probe.E[2];
        expect(Math.hypot(layer(0) - re, layer(1) - im) / probe.magnitude).toBeLessThan(tolerance);
        expect(Math.abs(layer(2) / probe.magnitude - 1)).toBeLessThan(tolerance);
      }
    }
  });

  test('of hundreds of wavelengths is computed in short tasks, which join up', async () => {
    const server = await serve({ scene: antenna(0, { mirror: null }) });
    const client = await server.join();
    const view = { plane: { axis: 'x', position: 1 }, window: [0, 256, 0, 256], width: 256, height: 256 };
    const { tiles } = await client.show({ view }).complete;
    expect(server.calls.filter(isTile).length).toBeGreaterThan(8 * tiles.length);
    for (const { probe, layer } of await againstProbes(client, tiles[0])) {
      expect(Math.abs(layer(0) / probe.magnitude - 1)).toBeLessThan(1e-3);
    }
  });

  test('by collocation starts from a Galerkin draft, and ends with its own tiles', async () => {
    const server = await serve({ scene: antenna(0, { solver: { method: 'collocation' } }) });
    const client = await server.join();
    await client.show({ view: VIEW }).complete;
    const methods = (calls) => new Set(calls.map(({ subject }) => (subject.scene ?? subject).solver.method));
    expect(methods(server.calls.filter(isDraftSolve))).toEqual(new Set(['galerkin']));
    expect(methods(server.calls.filter(isTile))).toEqual(new Set(['collocation']));
  });

  test('is not sent the tiles that its client has', async () => {
    const client = await (await serve()).join();
    const { tiles } = await client.show({ view: VIEW }).complete;
    const have = { sceneId: client.state.sceneId, tiles: tiles.map(({ address }) => address) };
    const panned = await client.show({ view: { ...VIEW, window: [0.5, 1.5, 2, 3] }, have }).complete;
    expect(addresses(panned.tiles)).toEqual(['1/2/4', '1/2/5']);
    expect(client.all('streaming').at(-1)).toMatchObject({ level: 1, tiles: 2, total: 4 });

    await client.show({ scene: antenna(0.1) }).complete;
    expect((await client.show({ scene: antenna() }).complete).tiles).toHaveLength(4);
  });

  test('that is out of range is refused, and the next is served', async () => {
    const client = await (await serve()).join();
    const wide = client.show({ view: { ...VIEW, window: [-1e6, 1e6, 0, 1] } });
    await expect(wide.complete).rejects.toMatchObject({ code: 'input', message: expect.stringMatching(/λ across/) });
    expect((await client.show({ view: VIEW }).complete).tiles).toHaveLength(4);
  });
});

describe('work', () => {
  test('on a tile is done once for all who await it, and is kept for a late joiner', async () => {
    const server = await serve();
    const held = server.hold(isTile);
    const clients = await Promise.all([{}, {}, {}, { room: 'other' }].map(server.join));
    const maps = clients.map((client) => client.show({ view: VIEW }).complete);
    await until(async () => (await server.health()).tiles.requested === 16);
    await clients[0].close();
    held.release();
    for (const map of maps.slice(1)) expect((await map).tiles).toHaveLength(4);

    const late = await server.join();
    expect((await late.show({ view: VIEW }).complete).tiles).toHaveLength(4);
    expect(late.all('solved')).toHaveLength(1);
    expect(server.calls.filter(isTile)).toHaveLength(4);
  });

  test('for a scene that was shown before needs no draft and no solve', async () => {
    const server = await serve();
    const client = await server.join();
    await client.show({ view: VIEW }).complete;
    await client.show({ scene: antenna(0.1) }).complete;
    server.calls.length = 0;
    const again = client.show({ scene: antenna(0, { name: 'renamed' }) });
    await again.complete;
    expect((await again.coarse).frame.draft).toBe(false);
    expect(server.calls.filter((call) => !isCover(call))).toEqual([]);
  });

  test.each([
    ['a new view', (client) => client.post({ type: 'view', view: { ...VIEW, window: [4, 5, 2, 3] } })],
    ['a new scene', (client) => client.post({ type: 'present', scene: antenna(0.2) })],
    ['a cancel', (client) => client.send({ type: 'cancel', id: 1 })],
    ['leaving', (client) => client.close()],
  ])('on tiles is stopped by %s', async (_, act) => {
    const server = await serve();
    server.hold(isTile);
    const client = await server.join();
    client.show({ view: VIEW });
    await until(() => server.calls.filter(isTile).length === 4);
    const stale = server.calls.filter(isTile);
    expect(stale.some(({ work }) => work.signal.aborted)).toBe(false);
    act(client);
    await until(() => stale.every(({ work }) => work.signal.aborted));
  });

  test('on a solve stops when the room empties, and resumes when someone returns', async () => {
    const server = await serve();
    const held = server.hold(isRealSolve);
    const client = await server.join({ room: 'lab' });
    const { work } = await until(() => server.calls.find(isRealSolve));
    expect(work.owner).toBe('room lab');
    await client.close();
    await until(() => work.signal.aborted);
    held.release();
    expect(await (await server.join({ room: 'lab' })).probe([[0, 2, 0]])).toHaveLength(1);
  });

  test('keeps to the budget of the tile cache', async () => {
    const server = await serve({ limits: { tileCacheBytes: 600_000 } });
    expect((await (await server.join()).show({ view: VIEW }).complete).tiles).toHaveLength(4);
    const { bytes } = (await server.health()).tiles;
    expect(Math.floor(bytes / 2 ** 18)).toBe(2);
  });

  test.each([
    ['solve', isRealSolve],
    ['tile', isTile],
  ])('that fails in a %s is reported, and can be tried again', async (_, matches) => {
    const server = await serve();
    const held = server.hold(matches);
    const client = await server.join();
    const { complete } = client.show({ view: VIEW });
    await until(() => server.calls.some(matches));
    held.fail(new Error('A worker died.'));
    await expect(complete).rejects.toMatchObject({ code: 'internal', message: expect.stringMatching(/worker died/) });
    expect(server.logs.some(({ err }) => err?.message === 'A worker died.')).toBe(true);

    await client.present({ scene: antenna() });
    expect((await client.show({ view: VIEW }).complete).tiles).toHaveLength(4);
  });
});

describe('a hand that outruns the server', () => {
  test('still gets pictures, and the scenes in between are skipped', async () => {
    const server = await serve({ limits: { patienceSeconds: 600 } });
    const client = await server.join();
    await client.show({ view: VIEW }).complete;
    client.heard.length = server.calls.length = 0;

    const held = server.hold(isDraftSolve);
    const dragged = [0.01, 0.02, 0.03, 0.04].map((x) => antenna(x));
    for (const scene of dragged) client.post({ type: 'present', scene });
    const { complete } = client.show({ scene: antenna(0.05) });
    await client.sync();
    held.release();
    await complete;

    const feedOf = (scene) => scene.feeds[0].position[0];
    expect(client.all('state').map(({ scene }) => feedOf(scene))).toEqual([0.01, 0.05]);
    expect(client.all('cover').map(({ sceneId }) => sceneId)).toEqual(
      client.all('state').map(({ sceneId }) => sceneId),
    );
    expect(server.calls.filter(isRealSolve).map(({ subject }) => feedOf(subject))).toEqual([0.05]);
  });

  test('is not kept waiting by a draft that takes long', async () => {
    const server = await serve();
    server.hold((call) => isDraftSolve(call) && call.subject.feeds[0].position[0] === 0);
    const client = await server.join();
    expect((await client.show({ scene: antenna(0.1), view: VIEW }).complete).tiles).toHaveLength(4);
    expect(server.calls.find(isDraftSolve).work.signal.aborted).toBe(true);
  });

  test('in a pan gets the cover under way, then the last view', async () => {
    const server = await serve();
    const client = await server.join();
    const held = server.hold(isCover);
    const at = (u) => ({ ...VIEW, window: [u, u + 1, 2, 3] });
    client.show({ view: at(0) });
    await until(() => server.calls.some(isCover));
    const { complete } = [1, 2, 3].map((u) => client.show({ view: at(u) })).at(-1);
    await client.sync();
    held.release();
    await complete;
    expect(client.all('cover').map(({ window }) => window[0])).toEqual([0, 3]);
    expect(addresses(client.all('tile'))).toEqual(
      viewTiles({ ...at(3), channels: ['E'] })
        .map(addressKey)
        .sort(),
    );
  });

  test('is never sent a frame of any scene but the last announced', async () => {
    const client = await (await serve()).join();
    client.show({ view: VIEW });
    for (let step = 1; step <= 8; step++) {
      await client.next(({ type }) => type === (step % 2 ? 'tile' : 'cover'));
      await client.present({ scene: antenna(step / 100) });
    }
    await client.show({ scene: antenna(0.2) }).complete;
    let announced;
    for (const { type, sceneId } of client.heard) {
      if (type === 'state') announced = sceneId;
      else if (sceneId) expect(sceneId).toBe(announced);
    }
  });
});
