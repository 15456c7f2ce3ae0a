import { once } from 'node:events';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CLOSE_CODES } from '../../dist/shared/wire/protocol.js';
import { LiveClient } from '../../scripts/bench/live-client.js';
import { serve, until, VIEW } from './harness.js';

const probe = { type: 'probe', points: [[0, 2, 0]] };
const works = async (client) => expect((await client.request(probe)).probes).toHaveLength(1);
const nextError = (client) => client.next(({ type }) => type === 'error');

describe('a connection', () => {
  test.each([
    ['speaks another version', { type: 'hello', version: 2, novelty: true }, CLOSE_CODES.version, /version 1/],
    ['skips the hello', { type: 'ping' }, CLOSE_CODES.protocol, /hello/],
    ['names no room', { type: 'hello', version: 1, room: '' }, CLOSE_CODES.protocol, /room/],
  ])('that %s is told why, and closed', async (_, message, code, reason) => {
    const client = new LiveClient((await serve()).url);
    await once(client.socket, 'open');
    client.send(message);
    expect((await nextError(client)).message).toMatch(reason);
    expect(await client.closed).toBe(code);
  });

  test('gets one error for each bad message, and stays usable', async () => {
    const client = await (await serve()).join();
    const types = fc.constantFrom('hello', 'view', 'probe', 'sweep', 'download', 'currents', 'constructor');
    const misshapen = fc
      .record({ type: types, id: fc.jsonValue(), view: fc.jsonValue() })
      .map((m) => JSON.stringify(m));
    const scene = fc.jsonValue().map((junk) => JSON.stringify({ type: 'present', id: 0, scene: { mirror: [junk] } }));
    const messages = fc.sample(fc.oneof(fc.string(), fc.json(), fc.uint8Array(), misshapen, scene), {
      seed: 3,
      numRuns: 300,
    });
    for (const message of messages) client.socket.send(message);
    await works(client);
    expect(client.all('error').map(({ code }) => code)).toEqual(messages.map(() => 'input'));
  });

  test.each([
    ['too large a message', {}, ['x'.repeat(2 ** 20 + 1)], CLOSE_CODES.tooLarge],
    ['too many messages', { messagesPerSecond: 5 }, Array(2000).fill('{"type":"ping"}'), CLOSE_CODES.flood],
    ['too many bytes', { bytesPerSecond: 1000 }, ['{"type":"ping"}'.padEnd(4000)], CLOSE_CODES.flood],
  ])('that sends %s is closed, and others go on', async (_, limits, messages, code) => {
    const server = await serve({ limits });
    const [client, other] = await Promise.all([server.join(), server.join()]);
    for (const message of messages) client.socket.send(message);
    expect(await client.closed).toBe(code);
    await works(other);
  });

  test('has a bounded number of open requests', async () => {
    const server = await serve({ limits: { openRequests: 3, longRequests: 1 } });
    server.hold(({ method, subject }) => method === 'solve' && subject.frequency === 1e8);
    const [client, other] = await Promise.all([server.join(), server.join()]);
    const sweep = { type: 'sweep', frequencies: [1e8] };
    const id = client.post(sweep);
    await expect(client.request(sweep)).rejects.toThrow(/1 sweeps/);
    client.send({ ...probe, id });
    expect((await nextError(client)).message).toMatch(/still open/);

    for (const slot of ['a', 'b', 'b']) await client.request({ ...probe, slot, follow: true });
    await expect(client.request(probe)).rejects.toMatchObject({ code: 'limit' });
    await works(other);
    client.send({ type: 'cancel', id });
    await works(client);
    await works(client);
  });

  test('is dropped if it answers no ping or says no hello, and kept if it is only quiet', async () => {
    const server = await serve({ limits: { heartbeatSeconds: 1.5 } });
    const quiet = await server.join();
    const dead = await server.join({ socket: { autoPong: false } });
    await Promise.all([dead.closed, new LiveClient(server.url).closed]);
    await works(quiet);
    expect((await server.health()).clients).toBe(1);
  });
});

describe('a client that stops reading', () => {
  test('delays no one, makes little work, and gets its whole map when it reads again', async () => {
    const server = await serve();
    const [stalled, other] = await Promise.all([server.join(), server.join()]);
    // 64 tiles of 1.5 MiB: far more than the system's socket buffers hold.
    const view = {
      ...VIEW,
      window: [0, 1 / 64, 2, 2 + 1 / 64],
      width: 2048,
      height: 2048,
      channels: ['Ex', 'Ey', 'Ez'],
    };
    stalled.socket.pause();
    const { complete } = stalled.show({ view });
    let before;
    await until(async () => {
      const { started, running } = (await server.health()).tiles;
      await other.sync();
      return before === (before = started) && started > 0 && running === 0;
    });

    expect((await other.show({ view: VIEW }).complete).tiles).toHaveLength(4);
    expect((await server.health()).tiles.started).toBeLessThan(40);
    stalled.socket.resume();
    expect((await complete).tiles).toHaveLength(64);
  });

  test('is dropped once too much waits for it', async () => {
    const server = await serve({ limits: { dropBytes: 1e5, bytesPerSecond: 1e9, messagesPerSecond: 1e6 } });
    const [stalled, presenter] = await Promise.all([server.join(), server.join()]);
    stalled.socket.pause();
    const presentation = { version: 1, padding: 'x'.repeat(60_000) };
    const dropped = () => server.logs.some(({ msg }) => msg === 'dropped a client that does not read');
    for (let sent = 0; sent < 2000 && !dropped(); sent++) await presenter.present({ presentation });
    expect(dropped()).toBe(true);
    await until(async () => (await server.health()).clients === 1);
    await works(presenter);
    await stalled.close();
  });
});
