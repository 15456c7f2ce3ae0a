import { monitorEventLoopDelay } from 'node:perf_hooks';

const RESOLUTION_MS = 2;

/** How late the main thread runs its timers, in milliseconds. */
export class LoopDelay {
  readonly #histogram = monitorEventLoopDelay({ resolution: RESOLUTION_MS });

  start(): void {
    this.#histogram.enable();
  }

  stop(): void {
    this.#histogram.disable();
  }

  reset(): void {
    this.#histogram.reset();
  }

  read(): Record<'p50' | 'p95' | 'p99' | 'max' | 'samples', number> {
    // The histogram holds whole intervals between ticks, in nanoseconds.
    const late = (interval: number): number => Math.max(0, Math.round(interval / 1e4 - 100 * RESOLUTION_MS) / 100);
    const at = (percent: number): number => late(this.#histogram.percentile(percent));
    return { p50: at(50), p95: at(95), p99: at(99), max: late(this.#histogram.max), samples: this.#histogram.count };
  }
}
