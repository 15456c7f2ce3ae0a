// The series of a large mirror's parts on a plane: made once, by all threads, for every tile of that plane.
import { range, sum } from 'd3-array';
import { LRUCache } from 'lru-cache';
import { planeSettings, takesParts } from '../physics/near/map-settings.ts';
import type { MapView } from '../physics/near/map.ts';
import type { SceneSeries } from '../physics/near/plane-field.ts';
import { inBatches } from './batches.ts';
import type { Scheduler } from './scheduler.ts';
import { discardShared } from './shared-garbage.ts';
import type { SharedSolution } from './shared-solution.ts';
import { SharedWork, type Work } from './shared-work.ts';

const MOST_BYTES = 96 * 2 ** 20;
/** For each thread. Parts differ in their cost, and other work gets its turn between shares. */
const SHARES = 4;

const keyOf = ({ id, solved, grid, preview }: SharedSolution & MapView): string =>
  JSON.stringify([id, grid.part, planeSettings(solved.model, grid, preview)]);

const gridsOf = (scene: SceneSeries): Float32Array[] =>
  scene.flatMap((body) => [...(body?.values() ?? [])].map(({ grid }) => grid));

const joined = (shares: SceneSeries[]): SceneSeries =>
  shares[0].map((body, i) => body && new Map(shares.flatMap((share) => [...(share[i] ?? [])])));

export class PartSeriesStore {
  readonly #scheduler: Scheduler;
  readonly #making = new SharedWork<SceneSeries>();
  /** The last one stays, whatever its size. */
  readonly #made = new LRUCache<string, SceneSeries>({
    max: 8,
    maxSize: MOST_BYTES,
    sizeCalculation: (scene) => Math.min(MOST_BYTES, 1 + sum(gridsOf(scene), (grid) => grid.byteLength)),
    dispose: (scene) => gridsOf(scene).forEach(({ buffer }) => discardShared(buffer)),
  });

  constructor(scheduler: Scheduler) {
    this.#scheduler = scheduler;
  }

  /** Whether `seriesFor` has work to do. A lone thread makes its own series as it meets them. */
  lacks(input: SharedSolution & MapView): boolean {
    return this.#scheduler.threads > 1 && takesParts(input.solved.model, input.grid) && !this.#made.has(keyOf(input));
  }

  async seriesFor(input: SharedSolution & MapView, work: Work): Promise<SceneSeries | undefined> {
    const key = keyOf(input);
    if (!this.lacks(input)) return this.#made.get(key);
    const { threads, lanes } = this.#scheduler;
    const count = SHARES * threads;
    return this.#making.join(key, work, async (shared) => {
      const series = joined(
        await inBatches(range(count), 1, lanes, shared, async ([index]) => [
          await this.#scheduler.run('seriesShare', { ...input, index, count }, shared.urgency, shared.signal),
        ]),
      );
      this.#made.set(key, series);
      return series;
    });
  }
}
