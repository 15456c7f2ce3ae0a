import { LRUCache } from 'lru-cache';
import type { WorkOptions } from '../pool/engine-api.ts';
import { SharedWork } from '../pool/shared-work.ts';

export type Work = Required<Pick<WorkOptions, 'signal' | 'owner' | 'priority'>>;

/** Roughly what the key and the cache's own records take for each entry. */
const ENTRY_BYTES = 512;

/** A cache with a byte budget. A value is computed once however many await it, and given up when none does. */
export class WorkCache<Value extends string | Uint8Array> {
  readonly #finished: LRUCache<string, Value>;
  readonly #running = new SharedWork<Value>();
  readonly #counts = { requested: 0, started: 0, running: 0, computed: 0 };

  constructor(maxBytes: number) {
    this.#finished = new LRUCache({ maxSize: maxBytes, sizeCalculation: (value) => value.length + ENTRY_BYTES });
  }

  async get(key: string, { signal, ...urgency }: Work, compute: (work: Work) => Promise<Value>): Promise<Value> {
    this.#counts.requested++;
    return (
      this.#finished.get(key) ??
      this.#running.join(key, { urgency, signal }, async (shared) => {
        this.#counts.started++;
        this.#counts.running++;
        const value = await compute({ ...urgency, signal: shared.signal }).finally(() => this.#counts.running--);
        this.#counts.computed++;
        this.#finished.set(key, value);
        return value;
      })
    );
  }

  stats(): Record<'requested' | 'started' | 'running' | 'computed' | 'bytes', number> {
    return { ...this.#counts, bytes: this.#finished.calculatedSize };
  }
}
