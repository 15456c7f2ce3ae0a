import { EventEmitter, once } from 'node:events';
import type { WebSocket } from 'ws';
import type { ServerMessage } from '../../shared/wire/protocol.ts';
import type { Context } from './context.ts';

/** A message, its JSON, or a binary frame. */
export type Outgoing = ServerMessage | string | Uint8Array;

/** The sending side of a socket, with back-pressure. */
export class Outbox {
  readonly #socket: WebSocket;
  readonly #context: Pick<Context, 'limits' | 'pacer' | 'log'>;
  readonly #events = new EventEmitter().setMaxListeners(0);

  constructor(socket: WebSocket, context: Pick<Context, 'limits' | 'pacer' | 'log'>) {
    this.#socket = socket;
    this.#context = context;
  }

  get congested(): boolean {
    return this.#socket.bufferedAmount >= this.#context.limits.pauseBytes;
  }

  /** At once, for short messages. */
  send(message: Outgoing): void {
    const socket = this.#socket;
    if (socket.readyState !== socket.OPEN) return;
    if (socket.bufferedAmount > this.#context.limits.dropBytes) {
      this.#context.log.warn({ unsentBytes: socket.bufferedAmount }, 'dropped a client that does not read');
      socket.terminate();
      return;
    }
    const encoded = typeof message === 'string' || message instanceof Uint8Array;
    socket.send(encoded ? message : JSON.stringify(message), this.#written);
  }

  /** When the client has room for it. Nothing is sent after the signal aborts. */
  async deliver(message: Outgoing, signal: AbortSignal): Promise<void> {
    const attempt = (): boolean => {
      if (signal.aborted || this.congested) return false;
      this.send(message);
      return true;
    };
    while (!(await this.#context.pacer.run(attempt))) {
      signal.throwIfAborted();
      if (this.congested) await once(this.#events, 'room', { signal });
    }
  }

  readonly #written = (): void => {
    if (!this.congested) this.#events.emit('room');
  };
}
