// The WebSocket. It reconnects by itself, and notices a network that has gone silent.
import {
  CLOSE_CODES,
  decodeFrame,
  PROTOCOL_VERSION,
  type ClientMessage,
  type Frame,
  type ServerMessage,
} from '../../shared/wire/protocol.ts';
import { serverUrl } from './base.ts';

export type ConnectionStatus = 'connecting' | 'online' | 'offline' | 'outdated';

type Events = { [Message in ServerMessage as Message['type']]: Message } & {
  frame: Frame;
  closed: { status: ConnectionStatus; reason: string };
};

type WithoutId<Message> = Message extends { id: number } ? Omit<Message, 'id'> : never;
export type Request = WithoutId<ClientMessage>;

export interface ConnectionOptions {
  room: string;
  token?: string;
  /** The wait before each new attempt, spread at random up to twice this. */
  retryMs: number;
}

const PING_INTERVAL_MS = 3000;
const MOST_SILENT_PINGS = 3;
/** A server that refused this client is left alone for longer. */
const REFUSED_RETRY_MS = 5000;
const KNOCK_TIMEOUT_MS = 5000;

const pause = (leastMs: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, leastMs * (1 + Math.random())));

/** Asks for the page itself, which any proxy passes. While the server is away, a proxy answers with an error. */
const serverAnswers = (): Promise<boolean> =>
  fetch(location.href, { method: 'HEAD', cache: 'no-store', signal: AbortSignal.timeout(KNOCK_TIMEOUT_MS) }).then(
    ({ ok }) => ok,
    () => false,
  );

export class Connection {
  private readonly options: ConnectionOptions;
  private readonly events = new EventTarget();
  private socket: WebSocket | null = null;
  private lastId = 0;
  private silentPings = 0;

  constructor(options: ConnectionOptions) {
    this.options = options;
  }

  start(): void {
    this.open();
    setInterval(() => {
      if (++this.silentPings > MOST_SILENT_PINGS) this.drop();
      else this.send({ type: 'ping' });
    }, PING_INTERVAL_MS);
    // With the network down, a socket on it would stay open until the pings run out.
    addEventListener('offline', () => this.drop());
  }

  on<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): void {
    this.events.addEventListener(type, (event) => listener((event as CustomEvent<Events[Type]>).detail));
  }

  /** While there is no connection the message is dropped: views ask again once the store says `ready`. */
  send(message: ClientMessage): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  /** Returns the id that the answers will carry. */
  request(request: Request): number {
    this.send({ ...request, id: ++this.lastId });
    return this.lastId;
  }

  cancel(id: number | null): void {
    if (id !== null) this.send({ type: 'cancel', id });
  }

  private emit(type: keyof Events, detail: Events[keyof Events]): void {
    this.events.dispatchEvent(new CustomEvent(type, { detail }));
  }

  private open(): void {
    const { room, token } = this.options;
    const socket = new WebSocket(serverUrl('/ws').replace(/^http/, 'ws'));
    this.socket = socket;
    this.silentPings = 0;
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => this.send({ type: 'hello', version: PROTOCOL_VERSION, room, token });
    socket.onclose = ({ code, reason }) => this.drop(code, reason);
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      this.silentPings = 0;
      if (typeof data !== 'string') {
        this.emit('frame', decodeFrame(data));
        return;
      }
      const message = JSON.parse(data) as ServerMessage;
      this.emit(message.type, message);
    };
  }

  private drop(code = 0, reason = ''): void {
    const { socket } = this;
    if (!socket) return;
    this.socket = socket.onopen = socket.onclose = socket.onmessage = null;
    socket.close();
    const refused = code >= CLOSE_CODES.protocol;
    const outdated = code === CLOSE_CODES.version;
    this.emit('closed', { status: outdated ? 'outdated' : 'offline', reason: refused ? reason : '' });
    if (!outdated) void this.reopen(refused ? REFUSED_RETRY_MS : this.options.retryMs);
  }

  /** Firefox delays a new WebSocket by up to a minute after failed ones. A failed fetch costs nothing. */
  private async reopen(waitMs: number): Promise<void> {
    await pause(waitMs);
    while (!(await serverAnswers())) await pause(this.options.retryMs);
    this.open();
  }
}
