import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { LRUCache } from 'lru-cache';
import type { DestinationStream } from 'pino';
import { WebSocketServer } from 'ws';
import { InputError } from '../../shared/errors.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import { PRESETS } from '../../shared/scene/presets.ts';
import { CLOSE_CODES } from '../../shared/wire/protocol.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Engine } from '../pool/engine-api.ts';
import { createEngine } from '../pool/engine.ts';
import { Access, isLoopback, localUrl, type Links } from './access.ts';
import { serveSocket, type Lobby } from './connection.ts';
import type { Context } from './context.ts';
import { Downloads } from './downloads.ts';
import { createApp } from './http.ts';
import { DEFAULT_LIMITS, type Limits } from './limits.ts';
import { createLog } from './log.ts';
import { LoopDelay } from './loop-delay.ts';
import { Pacer } from './pacer.ts';
import { Pictures } from './pictures.ts';
import { Rooms } from './rooms.ts';
import { lastingToken } from './token.ts';
import { Tour } from './tour.ts';
import { WorkCache } from './work-cache.ts';

export interface ServerOptions {
  /** What a room shows until someone presents in it. */
  scene: Scene;
  port?: number;
  host?: string;
  threads?: number;
  /** Default: none on loopback, and a random one beyond it. */
  token?: string;
  /** Names, besides the machine's own, by which browsers reach the server. */
  allowedHosts?: string[];
  /** How long the tour stays on each preset. */
  tourSeconds?: number;
  logLevel?: string;
  /** Default: standard error. */
  logStream?: DestinationStream;
  limits?: Partial<Limits>;
  /** In place of a new one. The server closes it. */
  engine?: Engine;
}

export interface LiveServer {
  url: string;
  /** One pair for each network address; none if the server needs no token. */
  links: Links[];
  close(): Promise<void>;
}

const KNOWN_SOLUTIONS = 16;
/** After a restart, a whole audience connects at once. */
const BACKLOG = 4096;
const GOODBYE_MS = 200;

async function listen(port: number, host: string): Promise<Server> {
  const server = createServer();
  try {
    await once(server.listen({ port, host, backlog: BACKLOG }), 'listening');
    return server;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') throw new InputError(`Port ${port} is in use. Choose another with --port.`);
    if (code === 'EACCES') throw new InputError(`Port ${port} needs more rights. Choose one above 1023 with --port.`);
    if (code === 'EADDRNOTAVAIL' || syscall === 'getaddrinfo') {
      throw new InputError(`${host} is not an address of this machine. Use --host 0.0.0.0 to listen on all of them.`);
    }
    throw error;
  }
}

function createContext(options: ServerOptions): Context {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const log = createLog(options.logLevel, options.logStream);
  const engine = options.engine ?? createEngine({ threads: options.threads, interactive: true });
  return {
    engine,
    limits,
    log,
    pacer: new Pacer(),
    pictures: new Pictures(engine, limits.tileCacheBytes),
    answers: new WorkCache(limits.answerCacheBytes),
    solutions: new LRUCache({ max: KNOWN_SOLUTIONS }),
    downloads: new Downloads(limits, log),
  };
}

/** Express never sees an upgrade, so its checks are made here. */
function acceptSockets(server: Server, lobby: Lobby, context: Context): WebSocketServer {
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: REQUEST_LIMITS.messageBytes,
    // One message a turn, so that a burst from one client cannot hold the event loop.
    allowSynchronousEvents: false,
  });
  server.on('upgrade', (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    const { headers, url = '' } = request;
    const refuse = (status: number, reason: string): void => {
      context.log.warn({ address: request.socket.remoteAddress, origin: headers.origin, reason }, 'refused an upgrade');
      const top = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nConnection: close\r\nContent-Type: text/plain`;
      stream.on('error', () => stream.destroy()).end(`${top}\r\n\r\n${reason}`, () => stream.destroy());
    };
    const fault = lobby.access.hostFault(headers) ?? lobby.access.originFault(headers);
    if (fault) refuse(403, fault);
    else if (url.split('?')[0] !== '/ws') refuse(404, 'The WebSocket is at /ws.');
    else sockets.handleUpgrade(request, stream, head, (socket) => serveSocket(socket, request, lobby, context));
  });
  return sockets;
}

async function closeSockets(sockets: WebSocketServer): Promise<void> {
  for (const socket of sockets.clients) socket.close(CLOSE_CODES.shutdown);
  const impatience = setTimeout(() => sockets.clients.forEach((socket) => socket.terminate()), GOODBYE_MS);
  await new Promise((resolve) => sockets.close(resolve));
  clearTimeout(impatience);
}

export async function startServer(options: ServerOptions): Promise<LiveServer> {
  const { scene, port = 4310, host = '127.0.0.1', allowedHosts = [], tourSeconds = 20 } = options;
  if (options.token === '' || (options.token?.length ?? 0) > REQUEST_LIMITS.nameLength) {
    throw new InputError(`A token must have from 1 to ${REQUEST_LIMITS.nameLength} characters.`);
  }
  const context = createContext(options);
  const { engine, log } = context;
  let server: Server;
  try {
    engine.estimate(scene);
    server = await listen(port, host);
  } catch (error) {
    await engine.close();
    throw error;
  }

  const bound = server.address() as AddressInfo;
  const token = options.token ?? (isLoopback(bound.address) ? undefined : lastingToken(bound.port, log));
  const access = new Access(bound, { host, allowedHosts, token });
  const rooms = new Rooms(scene, new Tour(PRESETS, tourSeconds, context), context);
  const lobby: Lobby = { access, rooms, clients: new Set() };
  const loopDelay = new LoopDelay();
  const sockets = acceptSockets(server, lobby, context);
  // A browser holds a few connections for the page beside its socket.
  server.maxConnections = 8 * context.limits.connections;
  server.on('request', createApp(lobby, loopDelay, context));
  server.on('error', (error) => log.error({ err: error }, 'could not accept a connection'));
  loopDelay.start();
  log.info({ address: bound.address, port: bound.port, threads: engine.stats().threads }, 'listening');

  async function close(): Promise<void> {
    loopDelay.stop();
    server.close().closeAllConnections();
    await closeSockets(sockets);
    await Promise.all([engine.close(), context.downloads.close()]);
    log.info('closed');
  }
  let closing: Promise<void> | undefined;
  return { url: localUrl(bound), links: access.links, close: () => (closing ??= close()) };
}
