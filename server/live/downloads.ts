import { randomBytes } from 'node:crypto';
import { type FileHandle, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import type { Response } from 'express';
import type { Logger } from 'pino';
import { Refusal } from './failure.ts';
import { allowance, type Limits } from './limits.ts';
import { openNamelessFile } from './nameless-file.ts';

export interface FileContent {
  name: string;
  chunks: AsyncIterable<Uint8Array>;
}

/** Stands for one client, by its identity. */
export interface Collector {
  control: boolean;
}

interface WaitingFile {
  name: string;
  handle: FileHandle;
  bytes: number;
  collector: Collector;
  timers: NodeJS.Timeout[];
  /** Set once the ticket is spent. */
  transfer?: Response;
}

/** Each holds a file descriptor, so even a tiny file counts as this share of `waitingBytes`. */
const MOST_FILES = 256;

/** Files wait on disk, not in memory, under a random ticket that is good once. Waiting files hold no one else up. */
export class Downloads {
  readonly #limits: Limits;
  readonly #log: Logger;
  /** By ticket, oldest first, until the end of the transfer. */
  readonly #files = new Map<string, WaitingFile>();
  #making = 0;

  constructor(limits: Limits, log: Logger) {
    this.#limits = limits;
    this.#log = log;
  }

  async prepare(
    make: () => Promise<FileContent>,
    collector: Collector,
    signal: AbortSignal,
  ): Promise<{ url: string; name: string }> {
    this.#checkRoom(collector);
    this.#making++;
    let handle: FileHandle | undefined;
    try {
      const { name, chunks } = await make();
      signal.throwIfAborted();
      handle = await openNamelessFile();
      await writeFile(handle, this.#bounded(chunks), { signal });
      const { size: bytes } = await handle.stat();
      signal.throwIfAborted();

      const ticket = randomBytes(16).toString('hex');
      this.#makeRoom(bytes);
      this.#files.set(ticket, { name, handle, bytes, collector, timers: [] });
      this.#expire(ticket, this.#limits.downloadSeconds);
      return { url: `/download/${ticket}`, name };
    } catch (error) {
      if (handle) void this.#free(handle);
      throw error;
    } finally {
      this.#making--;
    }
  }

  /** False if no file waits under the ticket. */
  send(ticket: string, response: Response): boolean {
    const file = this.#files.get(ticket);
    if (!file || file.transfer) return false;
    response.setTimeout(1000 * this.#limits.downloadSeconds).attachment(file.name);
    response.set({ 'Cache-Control': 'no-store', 'Content-Length': file.bytes });
    // A download manager may ask for the headers first.
    if (response.req.method === 'HEAD') {
      response.end();
    } else {
      file.transfer = response;
      file.timers.forEach(clearTimeout);
      pipeline(
        file.handle.createReadStream({ start: 0, autoClose: false }),
        response,
        () => void this.#discard(ticket),
      );
    }
    return true;
  }

  /** To be called when a client has left. A transfer under way goes on. */
  abandon(collector: Collector): void {
    for (const ticket of this.#unfetched(collector)) this.#expire(ticket, this.#limits.orphanSeconds);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#files.keys()].map((ticket) => this.#discard(ticket)));
  }

  #unfetched(collector: Collector): string[] {
    return [...this.#files]
      .filter(([, file]) => file.collector === collector && !file.transfer)
      .map(([ticket]) => ticket);
  }

  #checkRoom(collector: Collector): void {
    const { waitingDownloads } = this.#limits;
    if (this.#unfetched(collector).length >= waitingDownloads) {
      throw new Refusal('limit', `A client may leave ${waitingDownloads} downloads unfetched. Fetch one first.`);
    }
    const downloads = allowance(this.#limits, 'downloads', collector.control);
    if (this.#making >= downloads) {
      throw new Refusal('limit', `The server is busy with ${downloads} downloads. Try again in a minute.`);
    }
  }

  /** Until a new file fits, the client that holds most loses its oldest. */
  #makeRoom(bytes: number): void {
    const { waitingBytes } = this.#limits;
    const weigh = (size: number): number => Math.max(size, waitingBytes / MOST_FILES);
    while (this.#files.size > 0) {
      const held = new Map<Collector, number>();
      for (const file of this.#files.values())
        held.set(file.collector, (held.get(file.collector) ?? 0) + weigh(file.bytes));
      if ([...held.values()].reduce((sum, weight) => sum + weight, weigh(bytes)) <= waitingBytes) return;
      const most = Math.max(...held.values());
      const [[ticket, { transfer }]] = [...this.#files].filter(([, file]) => held.get(file.collector) === most);
      this.#log.warn('dropped a download to make room');
      transfer?.destroy();
      void this.#discard(ticket);
    }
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

  #expire(ticket: string, seconds: number): void {
    this.#files.get(ticket)?.timers.push(setTimeout(() => void this.#discard(ticket), 1000 * seconds).unref());
  }

  async #discard(ticket: string): Promise<void> {
    const file = this.#files.get(ticket);
    if (!file) return;
    this.#files.delete(ticket);
    file.timers.forEach(clearTimeout);
    await this.#free(file.handle);
  }

  async #free(handle: FileHandle): Promise<void> {
    await handle.close().catch((error: unknown) => this.#log.warn({ err: error }, 'could not remove a download'));
  }
}
