import { randomBytes } from 'node:crypto';
import { createWriteStream, mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import type { Logger } from 'pino';
import { Refusal } from './failure.ts';
import { allowance, type Limits } from './limits.ts';

export interface FileContent {
  name: string;
  chunks: AsyncIterable<Uint8Array>;
}

/** Files wait on disk, not in memory, under a random ticket that is good once. */
export class Downloads {
  readonly #limits: Limits;
  readonly #log: Logger;
  /** Every ticket that holds a place, from the start of its work to the end of its transfer. */
  readonly #tickets = new Set<string>();
  readonly #ready = new Map<string, { name: string; expiry: NodeJS.Timeout }>();
  #folder: string | undefined;

  constructor(limits: Limits, log: Logger) {
    this.#limits = limits;
    this.#log = log;
  }

  async prepare(
    make: () => Promise<FileContent>,
    control: boolean,
    signal: AbortSignal,
  ): Promise<{ url: string; name: string }> {
    const downloads = allowance(this.#limits, 'downloads', control);
    if (this.#tickets.size >= downloads) {
      throw new Refusal('limit', `The server is busy with ${downloads} downloads. Try again in a minute.`);
    }
    const ticket = randomBytes(16).toString('hex');
    this.#tickets.add(ticket);
    try {
      const { name, chunks } = await make();
      signal.throwIfAborted();
      this.#folder ??= mkdtempSync(join(tmpdir(), 'mirrorfield-'));
      await pipeline(this.#bounded(chunks), createWriteStream(join(this.#folder, ticket)), { signal });
      const expiry = setTimeout(() => this.#discard(ticket), 1000 * this.#limits.downloadSeconds).unref();
      this.#ready.set(ticket, { name, expiry });
      return { url: `/download/${ticket}`, name };
    } catch (error) {
      this.#discard(ticket);
      throw error;
    }
  }

  /** False if no file waits under the ticket. */
  send(ticket: string, response: Response): boolean {
    const file = this.#ready.get(ticket);
    if (!file) return false;
    // A download manager may ask for the headers first.
    const spent = response.req.method !== 'HEAD';
    if (spent) this.#withdraw(ticket);
    response.setTimeout(1000 * this.#limits.downloadSeconds).attachment(file.name);
    const options = { root: this.#folder, acceptRanges: false, headers: { 'Cache-Control': 'no-store' } };
    response.sendFile(ticket, options, (error: unknown) => {
      if (error) response.destroy();
      if (spent) this.#discard(ticket);
    });
    return true;
  }

  async close(): Promise<void> {
    if (this.#folder) await rm(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }

  async *#bounded(chunks: FileContent['chunks']): AsyncGenerator<Uint8Array> {
    const { downloadBytes } = this.#limits;
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > downloadBytes) {
        throw new Refusal('limit', `A download may take ${downloadBytes} bytes. The command line makes larger files.`);
      }
      yield chunk;
    }
  }

  #withdraw(ticket: string): void {
    clearTimeout(this.#ready.get(ticket)?.expiry);
    this.#ready.delete(ticket);
  }

  #discard(ticket: string): void {
    this.#withdraw(ticket);
    this.#tickets.delete(ticket);
    if (!this.#folder) return;
    rm(join(this.#folder, ticket), { force: true }).catch((error: unknown) => {
      this.#log.warn({ err: error }, 'could not remove a download');
    });
  }
}
