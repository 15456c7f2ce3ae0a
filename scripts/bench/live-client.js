// A small client of the live server, for benchmarks, the load script and tests. docs/protocol.md explains the messages.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import WebSocket from 'ws';
import { decodeFrame, PROTOCOL_VERSION } from '../../dist/shared/wire/protocol.js';

export const PAPER_VIEW = { plane: { axis: 'z', position: 0 }, window: [-6, 6, -5, 7], width: 1024, height: 1024 };

/** With `reset`, the server's event-loop delay is counted afresh from now. */
export async function health(url, { reset = false } = {}) {
  const response = await fetch(`${url}/healthz${reset ? '?reset' : ''}`);
  return response.json();
}

/** Emits `message` for everything it receives; a binary frame comes decoded, with the type `cover` or `tile`. */
export class LiveClient extends EventEmitter {
  welcome;
  /** The last `state`. */
  state;
  #lastId = 0;
  #viewId;

  /** Resolves once the client is in its room. `socket` holds options for ws, such as `origin`. */
  static async connect(url, { socket, listener, ...hello } = {}) {
    const client = new LiveClient(url, socket);
    if (listener) client.on('message', listener);
    await once(client.socket, 'open');
    client.send({ type: 'hello', version: PROTOCOL_VERSION, ...hello });
    await client.next(
      ({ type }) => type === 'state',
      ({ type }) => type === 'error',
    );
    return client;
  }

  constructor(url, options) {
    super();
    this.setMaxListeners(0);
    // One message a turn, so that none slips by between two awaits.
    this.socket = new WebSocket(`${url.replace(/^http/, 'ws')}/ws`, { allowSynchronousEvents: false, ...options });
    /** Resolves with the close code. */
    this.closed = new Promise((resolve) => this.socket.on('close', resolve));
    // A close event follows, and ends every wait.
    this.socket.on('error', () => {});
    this.socket.on('close', (code) => this.emit('close', code));
    this.socket.on('message', (data, binary) => {
      const message = binary ? decodeFrame(data) : JSON.parse(data);
      if (binary) message.type = message.address ? 'tile' : 'cover';
      if (message.type === 'welcome' || message.type === 'state') this[message.type] = message;
      this.emit('message', message);
    });
  }

  send(message) {
    this.socket.send(JSON.stringify(message));
  }

  /** Sends a request under a new id, and returns the id. */
  post(request) {
    this.send({ ...request, id: ++this.#lastId });
    return this.#lastId;
  }

  /** The next message that is `wanted`. Rejects on one that is `fatal`, or when the socket closes. */
  next(wanted, fatal = () => false) {
    return new Promise((resolve, reject) => {
      const settle = (how, value) => {
        this.off('message', read).off('close', close);
        how(value);
      };
      const read = (message) => {
        if (wanted(message)) settle(resolve, message);
        else if (fatal(message)) settle(reject, Object.assign(new Error(), message));
      };
      const close = (code) => settle(reject, new Error(`The socket closed with code ${code}.`));
      this.on('message', read).on('close', close);
    });
  }

  /** The reply of the given type, which by default is the request's own. */
  request(request, type = request.type) {
    const id = this.post(request);
    return this.next((message) => message.id === id && message.type === type, failureOf(id));
  }

  async probe(points, options) {
    return (await this.request({ type: 'probe', points, ...options })).probes;
  }

  /**
   * Sets a scene, a view or both; the view stands for later scenes. Each must differ from the one on show.
   * `coarse` resolves with `{ ms, frame }` when the whole view has a picture, and `complete` with `{ ms, tiles }`.
   */
  show({ scene, view, have }) {
    const start = performance.now();
    const viewId = view ? (this.#viewId = this.post({ type: 'view', view, have })) : this.#viewId;
    const sceneRequest = scene && this.post({ type: 'present', scene });
    let [sceneTaken, viewTaken] = [!scene, !view];
    const current = ({ type, id }) => {
      if (type === 'state' && id === sceneRequest) sceneTaken = true;
      if (type === 'streaming' && id === viewId) viewTaken = true;
      return sceneTaken && viewTaken;
    };
    const fatal = failureOf(viewId, sceneRequest);
    const tiles = [];
    const coarse = this.next((message) => current(message) && message.type === 'cover', fatal).then((frame) => ({
      ms: performance.now() - start,
      frame,
    }));
    const complete = this.next((message) => {
      if (current(message) && message.type === 'tile') tiles.push(message);
      return current(message) && message.type === 'complete';
    }, fatal).then(() => ({ ms: performance.now() - start, tiles }));
    // A caller may await only one of the two.
    Promise.allSettled([coarse, complete]);
    return { coarse, complete };
  }

  close() {
    this.socket.terminate();
    return this.closed;
  }
}

const failureOf =
  (...ids) =>
  ({ type, id, sceneId }) =>
    type === 'error' && (sceneId !== undefined || (id !== undefined && ids.includes(id)));

/** Runs `mirrorfield serve` in a process of its own, on a free port of loopback. It ends with this process. */
export async function spawnServer(...flags) {
  const main = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));
  const command = [main, 'serve', '--port', '0', '--log-level', 'warn', ...flags];
  const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const stop = () => child.kill() && exited;
  process.once('exit', stop);
  for await (const line of createInterface({ input: child.stdout })) {
    const url = /http:\/\/\S+/.exec(line)?.[0];
    if (url) return { url, stop };
  }
  throw new Error('The server ended without printing its address.');
}
