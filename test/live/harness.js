// A real server on a real engine. The engine's calls are recorded and can be held back, so no test depends on timing.
import { afterAll, onTestFinished, vi } from 'vitest';
import { startServer } from '../../dist/server/live/server.js';
import { unlessAborted } from '../../dist/server/live/cancel.js';
import { createEngine } from '../../dist/server/pool/engine.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { health, LiveClient } from '../../scripts/bench/live-client.js';

export const engine = createEngine({ threads: 2, interactive: true });
afterAll(() => engine.close());

/** A small antenna, with its feed at x. */
export const antenna = (x = 0, rest = {}) =>
  parseScene({
    mirror: { shape: 'parabolic', focalLength: 0.6, width: 1, height: 1 },
    feeds: [{ position: [x, 0, 0] }],
    ...rest,
  });

/** Four tiles of open space before the antenna, which are quick to compute. */
export const VIEW = { plane: { axis: 'z', position: 0 }, window: [0, 1, 2, 3], width: 512, height: 512 };

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

export const isRealSolve = ({ method, subject }) => method === 'solve' && subject.solver.accuracy !== 'draft';
export const isDraftSolve = ({ method, subject }) => method === 'solve' && subject.solver.accuracy === 'draft';
export const isCover = ({ method, work }) => method === 'map' && work.preview === true;
export const isTile = ({ method, work }) => method === 'map' && !work.preview;

function watchEngine() {
  const calls = [];
  const holds = [];
  const watched = {
    estimate: (scene) => engine.estimate(scene),
    estimateRadiation: (scene) => engine.estimateRadiation(scene),
    stats: () => engine.stats(),
    close: async () => {},
  };
  for (const method of ['solve', 'radiation', 'probe', 'pattern', 'monostatic', 'currents', 'exposure', 'map']) {
    watched[method] = async (...given) => {
      const call = { method, subject: given[0], work: given.at(-1) };
      calls.push(call);
      for (const { matches, gate } of holds) if (matches(call)) await unlessAborted(gate, call.work.signal);
      return engine[method](...given);
    };
  }
  /** Makes matching calls wait until they are released, or fail. */
  function hold(matches) {
    const held = { matches };
    held.gate = new Promise((release, fail) => Object.assign(held, { release, fail }));
    held.gate.catch(() => holds.splice(holds.indexOf(held), 1));
    holds.push(held);
    return held;
  }
  return { watched, calls, hold };
}

/** Starts a server that ends with the test. Each client that joins keeps what it receives in `heard`. */
export async function serve(options = {}) {
  const { watched, calls, hold } = watchEngine();
  const logs = [];
  const logStream = { write: (line) => logs.push(JSON.parse(line)) };
  const server = await startServer({ scene: antenna(), port: 0, engine: watched, logStream, ...options });
  onTestFinished(() => server.close());

  async function join(hello) {
    const heard = [];
    const client = await LiveClient.connect(server.url, { ...hello, listener: (message) => heard.push(message) });
    return Object.assign(client, {
      heard,
      all: (type) => heard.filter((message) => message.type === type),
      present: (change) => client.request({ type: 'present', ...change }, 'state'),
      /** Resolves when the server has read everything sent so far. */
      sync() {
        client.send({ type: 'ping' });
        return client.next(({ type }) => type === 'pong');
      },
    });
  }
  return { ...server, join, calls, hold, logs, health: (query) => health(server.url, query) };
}
