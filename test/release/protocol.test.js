// A client of protocol 1 that shares no code with the server.
import { on, once } from 'node:events';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, it } from 'vitest';
import WebSocket from 'ws';
import { recordOf, start } from './harness.js';

const { expectKept } = recordOf('protocol');

const SCENE = {
  name: 'Presented',
  mirror: { focalLength: 0.6, width: 1, height: 1, offset: 0.1 },
  feeds: [{ position: [0.1, 0, 0.05] }],
};
const VIEW = { plane: { axis: 'y', position: 2 }, window: [1.1, 1.9, -1.9, -1.1], width: 205, height: 205 };
const DIRECTIONS = [{ theta: 80, phi: 70 }];

let server, url;
beforeAll(async () => {
  server = start(
    'serve dipole --port 0 --host 127.0.0.1 --threads 1 --token a-token-of-some-length --log-level silent --json',
  );
  const [line] = await once(createInterface(server.stdout), 'line');
  ({ url } = JSON.parse(line));
});
afterAll(async () => {
  if (server.kill()) await once(server, 'close');
});

function readFrame(bytes) {
  const [width, height] = [4, 6].map((offset) => bytes.readUInt16LE(offset));
  const layers = (bytes.length - 88) / (4 * width * height);
  const sample = (k, i, j) => bytes.readFloatLE(88 + 4 * ((k * height + j) * width + i));
  return {
    type: bytes[1] & 1 ? 'cover' : 'tile',
    start: [...bytes.subarray(0, 8)],
    sceneId: bytes.toString('hex', 8, 16),
    place: Array.from({ length: 7 }, (_, i) => bytes.readDoubleLE(16 + 8 * i)),
    level: bytes.readInt32LE(72),
    channels: [...bytes.subarray(76, 88)],
    pixels: Array.from({ length: layers }, (_, k) => [
      sample(k, 0, 0),
      sample(k, width - 1, 7),
      sample(k, 7, height - 1),
    ]),
  };
}

/** `ask` sends a message, and gives the last of each type heard up to the `count`th of type `last`. */
async function connect() {
  const socket = new WebSocket(new URL('ws', url.replace('http', 'ws')));
  const messages = on(socket, 'message', { close: ['close'] });
  await once(socket, 'open');
  async function ask(message, last, count = 1) {
    socket.send(JSON.stringify(message));
    const heard = {};
    for (let left = count; left > 0;) {
      const [data, binary] = (await messages.next()).value;
      const reply = binary ? readFrame(data) : JSON.parse(data);
      if (reply.type === 'error' && last !== 'error') throw new Error(reply.message);
      heard[reply.type] = reply;
      if (reply.type === last) left -= 1;
    }
    return heard;
  }
  return { socket, ask };
}

it('presents, streams, answers, sweeps and makes files', async () => {
  const { socket, ask } = await connect();
  const { welcome, state } = await ask(
    { type: 'hello', version: 1, room: 'bench', token: 'a-token-of-some-length' },
    'solved',
  );
  expectKept('hello', { ...welcome, viewLink: typeof welcome.viewLink, state });

  const presented = await ask(
    { type: 'present', id: 1, scene: SCENE, presentation: { version: 7, any: [1] } },
    'solved',
  );
  const { sceneId } = presented.state;
  expect(sceneId).toMatch(/^[\da-f]{16}$/);
  expectKept('present', [
    presented.state,
    { ...presented.solving, draft: typeof presented.solving.draft },
    presented.solved,
  ]);

  const view = { ...VIEW, channels: ['Ez', 'E'], part: 'mirror' };
  const { streaming, cover, tile, complete } = await ask({ type: 'view', id: 2, view }, 'complete');
  expectKept('view', { streaming, coverStart: cover.start.slice(0, 4), tile, complete });
  expect([cover.sceneId, tile.sceneId]).toEqual([sceneId, sceneId]);
  const have = { sceneId, tiles: [{ level: 0, column: 1, row: -2 }] };
  expectKept('have', (await ask({ type: 'view', id: 3, view, have }, 'complete')).streaming);
  socket.send(JSON.stringify({ type: 'cancel', id: 3 }));

  for (const query of [
    {
      type: 'probe',
      id: 4,
      points: [
        [0.3, 1, 0.2],
        [0, -0.6, 0.5],
      ],
      part: 'total',
      slot: 'hover',
    },
    { type: 'radiation', id: 5, follow: true },
    { type: 'pattern', id: 6, directions: DIRECTIONS, monostatic: false },
    { type: 'currents', id: 7, columns: 2, rows: 2 },
  ]) {
    expectKept(query.type, (await ask(query, query.type))[query.type]);
  }
  expectKept('sweep', (await ask({ type: 'sweep', id: 8, frequencies: [2.8e8, 3e8] }, 'sweep', 2)).sweep);

  for (const [i, file] of [
    { kind: 'map', format: 'npy', ...VIEW, width: 2, height: 2, part: 'total', volume: { from: 2, to: 3, depth: 2 } },
    { kind: 'probes', points: [[0.3, 1, 0.2]], names: ['ahead'], part: 'mirror' },
    { kind: 'pattern', directions: DIRECTIONS },
    { kind: 'currents', columns: 2, rows: 2 },
    { kind: 'sweep', format: 'touchstone' },
  ].entries()) {
    const { download } = await ask({ type: 'download', id: 9 + i, file }, 'download');
    const response = await fetch(new URL(download.url, url));
    const opening = Buffer.from(await response.arrayBuffer()).toString('latin1', 0, 6);
    expectKept(`download ${file.kind}`, { download, status: response.status, opening });
  }

  expectKept('ping', (await ask({ type: 'ping' }, 'pong')).pong);
  expectKept('bad scene', (await ask({ type: 'present', id: 20, scene: { feeds: [{ gap: -1 }] } }, 'error')).error);
  socket.close();
});

it('lets a guest watch and tour, but not present', async () => {
  const { socket, ask } = await connect();
  const { welcome } = await ask({ type: 'hello', version: 1 }, 'solved');
  expectKept('guest', { room: welcome.room, control: welcome.control });
  expectKept('forbidden', (await ask({ type: 'present', id: 1, scene: SCENE }, 'error')).error);
  const { tour, presented, presentation } = (await ask({ type: 'tour', after: 60, now: true }, 'state')).state;
  const types = Object.entries(tour).map(([key, value]) => [key, typeof value]);
  expectKept('tour', { presented, presentation, tour: Object.fromEntries(types) });
  socket.close();
});

it.each([{ type: 'ping' }, { type: 'hello', version: 999 }])('closes after a first message of %j', async (message) => {
  const { socket, ask } = await connect();
  const [[code], { error }] = await Promise.all([once(socket, 'close'), ask(message, 'error')]);
  expectKept(`first ${message.type}`, { code, error });
});

it('keeps its routes', async () => {
  for (const path of ['/', '/display', '/healthz']) {
    const response = await fetch(new URL(path, url));
    const body = await response.text();
    const keys = path === '/healthz' && JSON.parse(body, (_, value) => (typeof value === 'number' ? 0 : value));
    expectKept(path, { status: response.status, type: response.headers.get('content-type'), keys });
  }
});
