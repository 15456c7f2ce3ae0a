// The mirror's factors: cached by block, shared between requests, and computed by every thread at once.
import { LRUCache } from 'lru-cache';
import type { FactoredBlock, MirrorFactors } from '../physics/bodies/cylinder/mirror-system.ts';
import type { MirrorPlan } from '../physics/solve/plan.ts';
import { allParities, countUnknowns, type Parity } from '../physics/bodies/cylinder/unknowns.ts';
import { busyError, factorExpense, factorOperations } from './cost.ts';
import { createFactorJob, hasUnclaimedSteps, jobProgress } from './factor-job.ts';
import { IDLE, retryOnce, type Scheduler } from './scheduler.ts';
import { discardShared } from './shared-garbage.ts';
import { SharedWork, type Work } from './shared-work.ts';

/** How long a thread stays on a job before the scheduler may give it to someone else. */
const SLICE_MILLISECONDS = { urgent: 50, idle: 5 };
const MOST_BLOCKS = 32;

const keyOf = (plan: MirrorPlan, parity: Parity): string => JSON.stringify([plan, parity.u, parity.v]);

export class FactorStore {
  factorizations = 0;
  readonly #scheduler: Scheduler;
  /** For the cache and the jobs under way together. */
  readonly #budget: number;
  readonly #cacheBytes: number;
  readonly #cache: LRUCache<string, FactoredBlock>;
  readonly #jobs = new SharedWork<FactoredBlock[]>(40);
  #bytesAtWork = 0;

  constructor(scheduler: Scheduler, budget: number, cacheBytes = 512 * 2 ** 20) {
    this.#cacheBytes = cacheBytes;
    this.#scheduler = scheduler;
    this.#budget = budget;
    this.#cache = new LRUCache({
      max: MOST_BLOCKS,
      maxSize: Math.floor(budget),
      sizeCalculation: ({ matrix }) => matrix.data.byteLength,
      dispose: ({ matrix }) => discardShared(matrix.data.buffer),
    });
  }

  get bytes(): number {
    return this.#cache.calculatedSize;
  }

  missing(plan: MirrorPlan, parities: Parity[]): Parity[] {
    return parities.filter((parity) => !this.#cache.has(keyOf(plan, parity)));
  }

  async factors(plan: MirrorPlan, parities: Parity[], work: Work): Promise<MirrorFactors> {
    const held = new Map<string, FactoredBlock | undefined>();
    // A mirror has one job at a time. If the one under way is for other blocks, the next turn starts ours.
    for (;;) {
      const blocks = parities.map((parity) => held.get(keyOf(plan, parity)) ?? this.#cache.get(keyOf(plan, parity)));
      parities.forEach((parity, i) => held.set(keyOf(plan, parity), blocks[i]));
      if (blocks.every((block) => block !== undefined)) return { mirror: plan.mirror, blocks };
      const missing = parities.filter((_, i) => !blocks[i]);
      const made = await this.#jobs.join(JSON.stringify(plan), work, (shared) =>
        retryOnce(() => this.#compute(plan, missing, shared)),
      );
      for (const block of made) held.set(keyOf(plan, block.parity), block);
    }
  }

  clear(): void {
    this.#cache.clear();
  }

  async #compute(
    plan: MirrorPlan,
    parities: Parity[],
    { urgency, signal, onProgress }: Required<Work>,
  ): Promise<FactoredBlock[]> {
    const { bytes, shared, serial } = factorExpense(plan, parities);
    if (this.#bytesAtWork + bytes > this.#budget) throw busyError(bytes, this.#bytesAtWork, this.#budget);
    while (this.#cache.size > 0 && this.bytes + this.#bytesAtWork + bytes > this.#budget) this.#cache.pop();
    const job = createFactorJob(plan, parities);
    const operations = parities.reduce((sum, parity) => sum + factorOperations(countUnknowns(plan.mirror, parity)), 0);
    const factorShare = plan.method === 'galerkin' ? operations / (shared + serial) : 0.5;
    const report = (): void => {
      const { fill, factor } = jobProgress(job);
      onProgress({ stage: fill < 1 ? 'fill' : 'factor', fraction: (1 - factorShare) * fill + factorShare * factor });
    };
    // If one thread fails, the others may be waiting for its step, and must be told to stop.
    const stop = new AbortController();
    const abort = (): void => stop.abort(signal.reason);
    signal.addEventListener('abort', abort);
    const timer = setInterval(report, 100);
    this.#bytesAtWork += bytes;
    try {
      report();
      const lane = async (): Promise<void> => {
        while (hasUnclaimedSteps(job)) {
          const milliseconds = SLICE_MILLISECONDS[urgency.priority === IDLE ? 'idle' : 'urgent'];
          await this.#scheduler.runOnce('factor', { job, milliseconds }, urgency, stop.signal);
        }
      };
      await Promise.all(Array.from({ length: this.#scheduler.threads }, lane));
      this.factorizations += parities.length;
      for (const block of job.blocks) this.#cache.set(keyOf(plan, block.parity), block);
      // The newest mirror stays whatever its size, or each move of its feed would factor it again.
      const own = allParities(plan.mirror.sheet).filter((parity) => this.#cache.get(keyOf(plan, parity))).length;
      while (this.bytes > this.#cacheBytes && this.#cache.size > own) this.#cache.pop();
      return job.blocks;
    } catch (error) {
      for (const { matrix } of job.blocks) discardShared(matrix.data.buffer);
      throw error;
    } finally {
      this.#bytesAtWork -= bytes;
      clearInterval(timer);
      signal.removeEventListener('abort', abort);
      stop.abort();
      for (const { charge, current } of Object.values(job.tables).flat())
        [charge, current].forEach(({ buffer }) => discardShared(buffer));
    }
  }
}
