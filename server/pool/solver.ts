// From a scene to its currents: plans, estimates, factors and the cache of solutions.
import { LRUCache } from 'lru-cache';
import type { Cost } from '../../shared/results/results.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import type { Model } from '../physics/model.ts';
import { type Plan, planSolve } from '../physics/solve/plan.ts';
import { checkFits, couplingExpense, factorExpense, workingBytes } from './cost.ts';
import { FactorStore } from './factor-store.ts';
import { IDLE, type Scheduler } from './scheduler.ts';
import { discardSolution } from './shared-garbage.ts';
import type { SharedSolution } from './shared-solution.ts';
import { partOf, SharedWork, type Work } from './shared-work.ts';

const SOLUTION_BYTES = 64 * 2 ** 20;
/** Operations a second on one thread of a current desktop processor. */
export const THREAD_SPEED = 20e9;
/** Blocks that no one has asked for yet are factored after this pause, if they take no more than this. */
const AHEAD = { milliseconds: 150, operations: 1e11 };

const recentPlans = new LRUCache<string, Plan[]>({ max: 16 });

/** Collocation's error is measured against Galerkin's solution, so it has a second plan. */
export function plansFor(model: Model): Plan[] {
  const key = JSON.stringify(model);
  const reference: Model[] =
    model.method === 'galerkin' ? [] : [{ ...model, method: 'galerkin', accuracy: 'standard' }];
  const plans = recentPlans.get(key) ?? [model, ...reference].map((each) => planSolve(each));
  recentPlans.set(key, plans);
  return plans;
}

export class Solver {
  solves = 0;
  readonly store: FactorStore;
  readonly #scheduler: Scheduler;
  readonly #memoryBytes: number;
  readonly #solutions = new LRUCache<string, SharedSolution>({
    max: 64,
    maxSize: SOLUTION_BYTES,
    sizeCalculation: ({ solved }) => solved.currents.at(0)?.coefficients.buffer.byteLength ?? 1,
    dispose: ({ solved }) => discardSolution(solved),
  });
  readonly #solving = new SharedWork<SharedSolution>();
  /** By accuracy: stops the work ahead for the mirror before. */
  readonly #ahead = new Map<string, () => void>();

  constructor(scheduler: Scheduler, memoryBytes: number, factorCacheBytes?: number) {
    this.#scheduler = scheduler;
    this.#memoryBytes = memoryBytes;
    this.store = new FactorStore(scheduler, memoryBytes, factorCacheBytes);
  }

  get solutionBytes(): number {
    return this.#solutions.calculatedSize;
  }

  /** Throws if the plans cannot fit. */
  estimate(plans: Plan[]): Cost {
    const { threads } = this.#scheduler;
    const cost = { unknowns: plans[0].unknowns, seconds: 0, bytes: workingBytes(threads) };
    for (const plan of plans) {
      const coupling = couplingExpense(plan);
      const needs = plan.mirrors.map(({ basis, reach }) => ({ basis, ids: mirrorBody(basis).blocks(reach) }));
      cost.bytes += needs.reduce((bytes, { basis, ids }) => bytes + factorExpense(basis, ids).bytes, coupling.bytes);
      checkFits(plan, cost.bytes, this.#memoryBytes, threads);
      const factoring = needs.map(({ basis, ids }) => factorExpense(basis, this.store.missing(basis, ids)));
      for (const { shared, serial } of [coupling, ...factoring])
        cost.seconds += (shared / threads + serial) / THREAD_SPEED;
    }
    return cost;
  }

  /** The solution of the first plan; any other is its reference. */
  async solve([plan, ...references]: Plan[], work: Work): Promise<SharedSolution> {
    const key = JSON.stringify(plan.model);
    const known = this.#solutions.get(key);
    if (known) return known;
    return this.#solving.join(key, work, async (shared) => {
      const { urgency, signal, onProgress } = shared;
      const share = references.length > 0 ? 0.7 : 0.95;
      const factors = await this.store.factorsFor(plan.mirrors, partOf(shared, 0, share));
      const reference =
        references.length > 0 ? (await this.solve(references, partOf(shared, share, 0.95))).solved : null;
      onProgress({ stage: 'currents', fraction: 0.95 });
      const solved = await this.#scheduler.run('solve', { plan, factors, reference }, urgency, signal);
      const solution = { id: ++this.solves, solved };
      this.#solutions.set(key, solution);
      onProgress({ stage: 'currents', fraction: 1 });
      return solution;
    });
  }

  /** In idle time, factors the blocks that these mirrors will need once a feed leaves a plane or an axis of symmetry. */
  workAhead({ mirrors, model: { accuracy, method } }: Plan): void {
    this.#ahead.get(accuracy)?.();
    const needs = mirrors
      .map(({ basis }) => ({ basis, ids: this.store.missing(basis, mirrorBody(basis).blocks()) }))
      .filter(({ basis, ids }) => ids.length > 0 && factorExpense(basis, ids).shared <= AHEAD.operations);
    if (method !== 'galerkin' || needs.length === 0) return;
    const stop = new AbortController();
    const timer = setTimeout(() => {
      // A failure here is met again, and reported, by the request that needs these blocks.
      const work = { urgency: { owner: '', priority: IDLE }, signal: stop.signal };
      for (const { basis, ids } of needs) this.store.factors(basis, ids, work).catch(() => undefined);
    }, AHEAD.milliseconds).unref();
    this.#ahead.set(accuracy, () => {
      clearTimeout(timer);
      stop.abort();
    });
  }

  close(): void {
    for (const stop of this.#ahead.values()) stop();
    this.#solutions.clear();
    this.store.clear();
  }
}
