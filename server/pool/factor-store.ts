// The mirrors' factors: cached by block, shared between requests, and computed by every thread at once.
import { LRUCache } from 'lru-cache';
import type { Block } from '../physics/bodies/body.ts';
import { type MirrorBasis, mirrorBody } from '../physics/bodies/kinds.ts';
import type { MirrorPlan } from '../physics/solve/plan.ts';
import { onAllThreads } from './all-threads.ts';
import { busyError, factorExpense } from './cost.ts';
import { bufferOf, createFactorJob, hasUnclaimedSteps, jobProgress } from './factor-job.ts';
import { retryOnce, type Scheduler } from './scheduler.ts';
import { discardShared } from './shared-garbage.ts';
import { partOf, SharedWork, type Work } from './shared-work.ts';

const MOST_BLOCKS = 32;

const keyOf = (basis: MirrorBasis, id: number): string => JSON.stringify([basis, id]);

export class FactorStore {
  factorizations = 0;
  readonly #scheduler: Scheduler;
  /** For the cache and the jobs under way together. */
  readonly #budget: number;
  readonly #cacheBytes: number;
  readonly #cache: LRUCache<string, Block>;
  readonly #jobs = new SharedWork<Block[]>(40);
  #bytesAtWork = 0;
  #wanted: MirrorBasis[] = [];

  constructor(scheduler: Scheduler, budget: number, cacheBytes = 512 * 2 ** 20) {
    this.#cacheBytes = cacheBytes;
    this.#scheduler = scheduler;
    this.#budget = budget;
    this.#cache = new LRUCache({
      max: MOST_BLOCKS,
      maxSize: Math.floor(budget),
      sizeCalculation: (block) => bufferOf(block).byteLength,
      dispose: (block) => discardShared(bufferOf(block)),
    });
  }

  get bytes(): number {
    return this.#cache.calculatedSize;
  }

  missing(basis: MirrorBasis, ids: number[]): number[] {
    return ids.filter((id) => !this.#cache.has(keyOf(basis, id)));
  }

  /** Each mirror's blocks. The mirrors are factored in turn, and share the progress by their work. */
  async factorsFor(mirrors: MirrorPlan[], work: Work): Promise<Block[][]> {
    this.#wanted = mirrors.map(({ basis }) => basis);
    const needs = mirrors.map(({ basis, reach }) => {
      const ids = mirrorBody(basis).blocks(reach);
      const { shared, serial } = factorExpense(basis, this.missing(basis, ids));
      return { basis, ids, operations: shared + serial + 1 };
    });
    const total = needs.reduce((sum, { operations }) => sum + operations, 0);
    const factors: Block[][] = [];
    let done = 0;
    for (const { basis, ids, operations } of needs)
      factors.push(await this.factors(basis, ids, partOf(work, done / total, (done += operations) / total)));
    return factors;
  }

  async factors(basis: MirrorBasis, ids: number[], work: Work): Promise<Block[]> {
    const held = new Map<string, Block | undefined>();
    // A mirror has one job at a time. If the one under way is for other blocks, the next turn starts ours.
    for (;;) {
      const blocks = ids.map((id) => held.get(keyOf(basis, id)) ?? this.#cache.get(keyOf(basis, id)));
      ids.forEach((id, i) => held.set(keyOf(basis, id), blocks[i]));
      if (blocks.every((block) => block !== undefined)) return blocks;
      const missing = ids.filter((_, i) => !blocks[i]);
      const made = await this.#jobs.join(JSON.stringify(basis), work, (shared) =>
        retryOnce(() => this.#compute(basis, missing, shared)),
      );
      for (const block of made) held.set(keyOf(basis, block.id), block);
    }
  }

  clear(): void {
    this.#cache.clear();
  }

  async #compute(basis: MirrorBasis, ids: number[], work: Required<Work>): Promise<Block[]> {
    const { bytes, factorShare, stages } = factorExpense(basis, ids);
    if (this.#bytesAtWork + bytes > this.#budget) throw busyError(bytes, this.#bytesAtWork, this.#budget);
    while (this.#cache.size > 0 && this.bytes + this.#bytesAtWork + bytes > this.#budget) this.#cache.pop();
    const job = createFactorJob(basis, ids);
    const report = (): void => {
      const { fill, factor } = jobProgress(job, stages);
      work.onProgress({
        stage: fill < 1 ? 'fill' : 'factor',
        fraction: (1 - factorShare) * fill + factorShare * factor,
      });
    };
    this.#bytesAtWork += bytes;
    try {
      await onAllThreads(this.#scheduler, work, report, async (milliseconds, signal) => {
        await this.#scheduler.runOnce('factor', { job, milliseconds }, work.urgency, signal);
        return !hasUnclaimedSteps(job);
      });
      this.factorizations += ids.length;
      for (const block of job.blocks) this.#cache.set(keyOf(basis, block.id), block);
      // The newest mirror stays whatever its size, or each move of its feed would factor it again. So does its partner.
      const kept = [...this.#wanted, basis].flatMap((each) =>
        mirrorBody(each)
          .blocks()
          .map((id) => keyOf(each, id)),
      );
      const own = [...new Set(kept)].filter((key) => this.#cache.get(key)).length;
      while (this.bytes > this.#cacheBytes && this.#cache.size > own) this.#cache.pop();
      return job.blocks;
    } catch (error) {
      for (const block of job.blocks) discardShared(bufferOf(block));
      throw error;
    } finally {
      this.#bytesAtWork -= bytes;
      for (const { buffer } of job.tables) discardShared(buffer);
    }
  }
}
