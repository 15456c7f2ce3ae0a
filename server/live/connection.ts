// A socket from its first message to its last: hello, limits, heartbeat.
import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import { InputError } from '../../shared/errors.ts';
import { CLOSE_CODES, PROTOCOL_VERSION } from '../../shared/wire/protocol.ts';
import { parseRequest, type RequestOf } from '../../shared/wire/requests.ts';
import type { Access } from './access.ts';
import { Client } from './client.ts';
import type { Context } from './context.ts';
import { describeFailure, Refusal } from './failure.ts';
import { allowance } from './limits.ts';
import { Outbox } from './outbox.ts';
import { RateLimit } from './rate-limit.ts';
import type { Rooms } from './rooms.ts';

export interface Lobby {
  access: Access;
  rooms: Rooms;
  /** Everyone who is in a room. */
  clients: Set<Client>;
}

const SILENT_BEATS = 2;

function readJson(data: Buffer, binary: boolean): unknown {
  if (binary) throw new InputError('A client sends text messages only.');
  try {
    return JSON.parse(data.toString());
  } catch {
    throw new InputError('The message is not JSON.');
  }
}

const field = (json: unknown, name: string): unknown => (json as Record<string, unknown> | null | undefined)?.[name];

export function serveSocket(socket: WebSocket, upgrade: IncomingMessage, lobby: Lobby, context: Context): void {
  const { limits } = context;
  const log = context.log.child({ address: upgrade.socket.remoteAddress, port: upgrade.socket.remotePort });
  const outbox = new Outbox(socket, { ...context, log });
  const messages = new RateLimit(limits.messagesPerSecond, limits.burstSeconds);
  const bytes = new RateLimit(limits.bytesPerSecond, limits.burstSeconds);
  let seat: { client: Client; room: string } | undefined;
  let silentBeats = 0;

  function leave(): void {
    if (!seat) return;
    seat.client.leave();
    lobby.clients.delete(seat.client);
    lobby.rooms.release(seat.room);
    log.info({ room: seat.room }, 'left');
    seat = undefined;
  }

  function dismiss(code: keyof typeof CLOSE_CODES, error: unknown): void {
    const failure = describeFailure(error, log);
    log.warn({ reason: failure.message }, 'closed a connection');
    outbox.send(failure);
    leave();
    socket.close(CLOSE_CODES[code]);
  }

  function admit({ room: name, token }: RequestOf<'hello'>): void {
    const control = lobby.access.grantsControl(token);
    const most = allowance(limits, 'connections', control);
    if (lobby.clients.size >= most) throw new Refusal('limit', `The server is full: it takes ${most} clients.`);
    const room = lobby.rooms.open(name, control);
    const viewLink = lobby.access.viewLink(name, upgrade.headers);
    outbox.send({ type: 'welcome', version: PROTOCOL_VERSION, room: name, control, viewLink });
    seat = { client: new Client(outbox, room, control, context), room: name };
    lobby.clients.add(seat.client);
    log.info({ room: name, control }, 'joined');
  }

  function greet(json: unknown): void {
    if (field(json, 'type') !== 'hello') throw new InputError('The first message must be a hello.');
    // The version comes before the schema, which a hello of another version need not fit.
    if (field(json, 'version') === PROTOCOL_VERSION) admit(parseRequest(json) as RequestOf<'hello'>);
    else dismiss('version', new InputError(`This server speaks version ${PROTOCOL_VERSION} of the protocol.`));
  }

  function withinRate(data: Buffer): boolean {
    if (socket.readyState !== socket.OPEN) return false;
    silentBeats = 0;
    if (messages.allows(1) && bytes.allows(data.length)) return true;
    const rate = `${limits.messagesPerSecond} messages and ${limits.bytesPerSecond} bytes`;
    dismiss('flood', new Refusal('limit', `A client may send ${rate} a second.`));
    return false;
  }

  socket.on('message', (data: Buffer, binary) => {
    if (!withinRate(data)) return;
    let json: unknown;
    try {
      json = readJson(data, binary);
      if (seat) seat.client.receive(parseRequest(json));
      else greet(json);
    } catch (error) {
      const id = field(json, 'id');
      if (seat) outbox.send({ ...describeFailure(error, log), id: typeof id === 'number' ? id : undefined });
      else dismiss(error instanceof Refusal ? 'full' : 'protocol', error);
    }
  });

  const heartbeat = setInterval(() => {
    if (seat && silentBeats++ < SILENT_BEATS) {
      socket.ping();
    } else {
      log.info('dropped a silent connection');
      socket.terminate();
    }
  }, 1000 * limits.heartbeatSeconds);

  socket.on('ping', withinRate).on('pong', withinRate);
  socket.on('error', (error) => log.warn({ reason: error.message }, 'socket failed'));
  socket.on('close', () => {
    clearInterval(heartbeat);
    leave();
  });
}
