// Lets equal requests await one computation, which stops soon after the last of them gives up.
import type { Progress } from '../../shared/results/results.ts';
import { IDLE, type Urgency } from './scheduler.ts';

export interface Work {
  urgency: Urgency;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The same work, for a step that takes the progress from one fraction to another. */
export const partOf = <Whole extends Work>(work: Whole, from: number, to: number): Whole => ({
  ...work,
  onProgress: ({ stage, fraction }: Progress) => work.onProgress?.({ stage, fraction: from + (to - from) * fraction }),
});

interface Entry<Value> {
  result: Promise<Value>;
  waiters: Set<Work>;
  stop: AbortController;
  linger?: NodeJS.Timeout;
}

export class SharedWork<Value> {
  readonly #entries = new Map<string, Entry<Value>>();
  readonly #lingerMilliseconds: number;

  /** Abandoned work idles this long, in case the next request wants it: a dragged feed needs the same factors. */
  constructor(lingerMilliseconds = 0) {
    this.#lingerMilliseconds = lingerMilliseconds;
  }

  async join(key: string, work: Work, start: (work: Required<Work>) => Promise<Value>): Promise<Value> {
    const { signal } = work;
    signal?.throwIfAborted();
    const waiter = { ...work };
    const entry = this.#entries.get(key) ?? this.#begin(key, waiter, start);
    clearTimeout(entry.linger);
    entry.waiters.add(waiter);
    let abort = (): void => undefined;
    try {
      return await new Promise<Value>((resolve, reject) => {
        abort = () => reject(signal?.reason as Error);
        signal?.addEventListener('abort', abort);
        // The first progress report may already have led to an abort.
        if (signal?.aborted) abort();
        entry.result.then(resolve, reject);
      });
    } finally {
      signal?.removeEventListener('abort', abort);
      entry.waiters.delete(waiter);
      if (entry.waiters.size === 0 && this.#entries.get(key) === entry) {
        entry.linger = setTimeout(() => {
          this.#forget(key, entry.stop);
          entry.stop.abort();
        }, this.#lingerMilliseconds).unref();
      }
    }
  }

  #forget(key: string, stop: AbortController): void {
    if (this.#entries.get(key)?.stop === stop) this.#entries.delete(key);
  }

  #begin(key: string, first: Work, start: (work: Required<Work>) => Promise<Value>): Entry<Value> {
    const waiters = new Set([first]);
    const stop = new AbortController();
    // The work is as urgent as its most urgent waiter.
    const keenest = (): Urgency =>
      [...waiters].reduce((best, { urgency }) => (urgency.priority < best.priority ? urgency : best), {
        owner: '',
        priority: IDLE,
      });
    const urgency = {
      get owner() {
        return keenest().owner;
      },
      get priority() {
        return keenest().priority;
      },
    };
    const onProgress = (progress: Progress): void => waiters.forEach((waiter) => waiter.onProgress?.(progress));
    const result = start({ urgency, signal: stop.signal, onProgress }).finally(() => this.#forget(key, stop));
    const entry = { result, waiters, stop };
    this.#entries.set(key, entry);
    return entry;
  }
}
