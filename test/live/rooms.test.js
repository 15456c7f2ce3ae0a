import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../dist/shared/scene/presets.js';
import { CLOSE_CODES } from '../../dist/shared/wire/protocol.js';
import { antenna, serve, until, VIEW } from './harness.js';

const presentation = { version: 1, probes: [{ name: '<b>=1+1</b>', at: [0, 1, 0] }] };
const token = 'open sesame';
const nextState = (client, matches) => client.next((message) => message.type === 'state' && matches(message));

describe('a room', () => {
  test('carries the presenter’s state to its members and to late joiners, and to no other room', async () => {
    const server = await serve();
    const [presenter, display, stranger] = await Promise.all(
      ['lab', 'lab', 'hall'].map((room) => server.join({ room })),
    );
    const followed = nextState(display, ({ presented }) => presented);
    const { id, ...state } = await presenter.present({ scene: antenna(0.1), presentation });

    expect(id).toBe(1);
    expect(state).toMatchObject({ scene: antenna(0.1), presentation, presented: true, tour: null });
    expect(await followed).toEqual(state);
    expect((await server.join({ room: 'lab' })).state).toEqual(state);
    await until(() => presenter.all('audience').at(-1)?.count === 3);
    await stranger.sync();
    expect(stranger.all('state')).toMatchObject([{ scene: antenna(), presented: false }]);
  });

  test('gets its probes and its map while another is deep in a large solve', async () => {
    const server = await serve();
    const [busy, other] = await Promise.all(['busy', 'other'].map((room) => server.join({ room })));
    await other.probe([[0, 2, 0]]);
    const mirror = { shape: 'parabolic', focalLength: 8, width: 24, height: 24 };
    const { sceneId } = await busy.present({ scene: antenna(0.1, { mirror }) });

    expect((await other.probe([[0, 3, 0]]))[0].magnitude).toBeGreaterThan(0);
    expect((await other.show({ view: VIEW }).complete).tiles).toHaveLength(4);
    await busy.sync();
    expect(busy.heard.findLast((message) => message.sceneId === sceneId).type).toBe('solving');
  });

  test('streams nothing again when only the presentation or the name changes', async () => {
    const client = await (await serve()).join();
    await client.show({ view: VIEW }).complete;
    await client.present({ presentation });
    const state = await client.present({ scene: antenna(0, { name: 'Ours' }) });
    await client.sync();
    expect(state).toMatchObject({ scene: { name: 'Ours' }, presentation });
    expect(client.all('streaming')).toHaveLength(1);
  });

  test.each([
    ['is wrong', { ...antenna(), feeds: [{ gap: -1 }] }, { key: 'feeds[0].gap', message: expect.stringMatching(/-1/) }],
    ['cannot fit', { ...antenna(), mirror: { shape: 'flat', width: 900, height: 900, offset: 1000 } }, {}],
  ])('keeps its last good scene when the next %s', async (_, scene, failure) => {
    const server = await serve();
    await expect((await server.join()).present({ scene })).rejects.toMatchObject({ code: 'input', ...failure });
    expect((await server.join()).state).toMatchObject({ scene: antenna(), presented: false });
  });

  test('refuses a solve that takes longer than its presenter allows, unless it needs no work', async () => {
    const server = await serve();
    const client = await server.join();
    await until(() => client.all('solved').length > 0);
    const refusal = await client.present({ scene: antenna(0.1), withinSeconds: 0 }).catch((error) => error);
    expect(refusal).toMatchObject({ code: 'limit', cost: { unknowns: expect.any(Number) } });
    expect((await server.join()).state).toMatchObject({ scene: antenna(), presented: false });

    await client.present({ scene: antenna(0.1), withinSeconds: 10 * refusal.cost.seconds });
    for (const scene of [antenna(0.1), antenna()]) {
      expect(await client.present({ scene, withinSeconds: 0 })).toMatchObject({ scene });
    }
  });

  test('is restored after a restart by the first who offers, and by no one after', async () => {
    const before = await serve();
    const presenter = await before.join();
    const { sceneId, scene } = await presenter.present({ scene: antenna(0.1), presentation });
    await before.close();
    expect(await presenter.closed).toBe(CLOSE_CODES.shutdown);

    const after = await serve();
    const [first, second] = await Promise.all([after.join(), after.join()]);
    expect(first.state.presented).toBe(false);
    expect(await first.present({ restore: true, scene, presentation })).toMatchObject({ sceneId, presentation });
    expect(await second.present({ restore: true, scene: antenna(0.2) })).toMatchObject({ sceneId, presentation });
  });

  test('keeps its state while empty, until its place is needed', async () => {
    const server = await serve({ limits: { rooms: 2 } });
    const visit = async (room, change) => {
      const client = await server.join({ room });
      if (change) await client.present(change);
      await client.close();
      await until(async () => (await server.health()).clients === 0);
      return client.state.presented;
    };
    await visit('a', { presentation });
    await visit('b', { presentation });
    expect(await visit('a')).toBe(true);
    await visit('c');
    expect([await visit('a'), await visit('b')]).toEqual([true, false]);

    await Promise.all(['x', 'y'].map((room) => server.join({ room })));
    await expect(server.join({ room: 'z' })).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringMatching(/2 rooms/),
    });
  });
});

describe('the tour', () => {
  test('cycles through the presets for a display without the token, and leaves the room alone', async () => {
    const server = await serve({ token, tourSeconds: 0.01 });
    const [display, phone] = await Promise.all([server.join(), server.join()]);
    display.send({ type: 'tour', after: 600, now: true });
    await nextState(display, ({ tour }) => tour?.index === 1);

    const stops = display.all('state').slice(1, 3);
    expect(stops).toMatchObject(PRESETS.slice(0, 2).map(({ id, scene }) => ({ scene, tour: { preset: id } })));
    await phone.sync();
    expect(phone.all('state')).toHaveLength(1);
  });

  test('yields when a presenter acts, and comes back when they rest', async () => {
    const server = await serve({ token });
    const [display, presenter] = await Promise.all([server.join(), server.join({ token })]);
    display.send({ type: 'tour', after: 1, now: true });
    await nextState(display, ({ tour }) => tour);

    const yielded = nextState(display, ({ tour }) => !tour);
    const resumed = nextState(display, ({ tour }) => tour);
    await presenter.present({ scene: antenna(0.1) });
    expect(await yielded).toMatchObject({ presented: true });
    expect((await resumed).scene).toEqual(PRESETS[0].scene);
    expect(presenter.state.scene).toEqual(antenna(0.1));
  });

  test('starts at the presenter’s word for those who want it, and ends for one who declines', async () => {
    const server = await serve();
    const [display, presenter] = await Promise.all([server.join(), server.join()]);
    display.send({ type: 'tour', after: 600 });
    await display.sync();
    expect(display.state.tour).toBeNull();

    presenter.send({ type: 'start-tour' });
    await Promise.all([nextState(display, ({ tour }) => tour), presenter.sync()]);
    expect(presenter.state.tour).toBeNull();
    display.send({ type: 'tour', after: null });
    expect((await nextState(display, ({ tour }) => !tour)).scene).toEqual(antenna());
  });
});
