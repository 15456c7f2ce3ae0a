import { LRUCache } from 'lru-cache';
import { CANCELLED } from './failure.ts';

interface Running<Value> {
  result: Promise<Value>;
  controller: AbortController;
  waiting: number;
}

/** Rejects as soon as the signal aborts, and leaves the promise to others. */
export function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Roughly what the key and the cache's own records take for each entry. */
const ENTRY_BYTES = 512;

/** A cache with a byte budget. A value is computed once however many await it, and given up when none does. */
export class SharedWork<Value extends string | Uint8Array> {
  readonly #finished: LRUCache<string, Value>;
  readonly #running = new Map<string, Running<Value>>();
  readonly #counts = { started: 0, computed: 0, shared: 0 };

  constructor(maxBytes: number) {
    this.#finished = new LRUCache({ maxSize: maxBytes, sizeCalculation: (value) => value.length + ENTRY_BYTES });
  }

  async get(key: string, compute: (signal: AbortSignal) => Promise<Value>, signal: AbortSignal): Promise<Value> {
    signal.throwIfAborted();
    const finished = this.#finished.get(key);
    if (finished !== undefined || this.#running.has(key)) this.#counts.shared++;
    if (finished !== undefined) return finished;

    const running = this.#running.get(key) ?? this.#start(key, compute);
    running.waiting++;
    try {
      return await unlessAborted(running.result, signal);
    } finally {
      if (--running.waiting === 0) {
        this.#running.delete(key);
        running.controller.abort(CANCELLED);
      }
    }
  }

  #start(key: string, compute: (signal: AbortSignal) => Promise<Value>): Running<Value> {
    this.#counts.started++;
    const controller = new AbortController();
    const result = compute(controller.signal).then((value) => {
      this.#counts.computed++;
      this.#finished.set(key, value);
      return value;
    });
    const running = { result, controller, waiting: 0 };
    this.#running.set(key, running);
    return running;
  }

  stats(): Record<'started' | 'computed' | 'shared' | 'running' | 'bytes', number> {
    return { ...this.#counts, running: this.#running.size, bytes: this.#finished.calculatedSize };
  }
}
