// The life of a Piscina pool. It is started afresh when its threads could not start, or need more kernel memory.
import { Piscina } from 'piscina';
import { KERNEL_BYTES, type KernelSettings } from '../kernels/memory-size.ts';
import { tuningSettings } from './compiler-tuning.ts';
import { pack, type Parcel, unpack } from './parcel.ts';
import type { TaskMessage, TaskReply } from './tasks.ts';

export interface ThreadOptions {
  /** Lowers the threads' priority; its meaning depends on the system. */
  niceIncrement?: number;
  workerFile?: URL;
}

const reasonOf = (cause: unknown): string => (cause instanceof Error ? cause.message : String(cause));

export class WorkerLostError extends Error {
  override readonly name = 'WorkerLostError';
}

export class ThreadStartError extends Error {
  override readonly name = 'ThreadStartError';
}

/** The task ran out of kernel memory. The next threads have more. */
export class OutgrownError extends Error {
  override readonly name = 'OutgrownError';
}

interface Pool {
  piscina: Piscina<Parcel<TaskMessage>, Parcel<TaskReply>>;
  tasks: Set<Promise<unknown>>;
  lastError?: unknown;
  failure?: ThreadStartError;
  destroyed?: Promise<void>;
}

/** Only once: a second `destroy` ends before the first, and Piscina then replaces the threads as they exit. */
const destroy = (pool: Pool): Promise<void> => (pool.destroyed ??= pool.piscina.destroy());

export class Threads {
  lost = 0;
  readonly #count: number;
  readonly #options: ThreadOptions;
  #kernelBytes = KERNEL_BYTES.least;
  #pool: Pool | undefined;
  /** The pool before, until its threads have ended. The next waits for that, so that both never hold memory. */
  #leaving: { pool: Pool; gone: Promise<void> } | undefined;
  #closed = false;

  constructor(count: number, options: ThreadOptions) {
    this.#count = count;
    this.#options = options;
    this.#pool = this.#start();
  }

  async run(message: TaskMessage): Promise<TaskReply> {
    while (this.#leaving) await this.#leaving.gone;
    if (this.#closed) throw new Error('The solver is closed.');
    const pool = (this.#pool ??= this.#start());
    const reply = unpack(await this.#send(pool, pack(message)));
    if ('output' in reply || reply.failure.largerBytes === undefined) return reply;
    this.#kernelBytes = Math.max(this.#kernelBytes, reply.failure.largerBytes);
    this.#retire(pool);
    throw new OutgrownError(reply.failure.message);
  }

  async close(): Promise<void> {
    this.#closed = true;
    const pool = this.#pool ?? this.#leaving?.pool;
    if (pool) await destroy(pool);
  }

  async #send(pool: Pool, parcel: Parcel<TaskMessage>): Promise<Parcel<TaskReply>> {
    const task = pool.piscina.run(parcel);
    pool.tasks.add(task);
    try {
      return await task;
    } catch (cause) {
      if (pool.failure) throw pool.failure;
      if (!this.#closed) this.lost++;
      throw new WorkerLostError(`A solver thread died: ${reasonOf(cause)}`, { cause });
    } finally {
      pool.tasks.delete(task);
    }
  }

  #start(): Pool {
    const { niceIncrement = 0, workerFile = new URL('../bundles/thread.cjs', import.meta.url) } = this.#options;
    const piscina: Pool['piscina'] = new Piscina({
      filename: workerFile.href,
      minThreads: this.#count,
      maxThreads: this.#count,
      niceIncrement,
      recordTiming: false,
      workerData: { kernelBytes: this.#kernelBytes, ...tuningSettings(this.#count) } satisfies KernelSettings,
    });
    const pool: Pool = { piscina, tasks: new Set() };
    // A thread that dies while idle is replaced by Piscina; unheard, its error would end the process.
    piscina.on('error', (error) => {
      this.lost++;
      pool.lastError = error;
    });
    // Piscina replaces a thread within the same turn, unless one has died before it was ready.
    // From then on it replaces none, and its queue may wait for ever.
    piscina.on('workerDestroy', () =>
      queueMicrotask(() => {
        if (!pool.destroyed && piscina.threads.length < this.#count) this.#fail(pool);
      }),
    );
    return pool;
  }

  #fail(pool: Pool): void {
    const cause = pool.lastError ?? 'it exited';
    pool.failure = new ThreadStartError(`A solver thread could not start: ${reasonOf(cause)}`, { cause });
    void destroy(pool);
    this.#retire(pool);
  }

  #retire(pool: Pool): void {
    if (pool !== this.#pool) return;
    this.#pool = undefined;
    const gone = Promise.allSettled(pool.tasks).then(async () => {
      await destroy(pool);
      this.#leaving = undefined;
    });
    this.#leaving = { pool, gone };
  }
}
