// From a scene to its currents: plans, estimates, factors and the cache of solutions.
import { LRUCache } from 'lru-cache';
import { InputError } from '../../shared/errors.ts';
import type { Cost, Progress } from '../../shared/results/results.ts';
import type { Expense } from '../physics/bodies/body.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import type { Model } from '../physics/model.ts';
import { Unsettled } from '../physics/numerics/unsettled.ts';
import { type Plan, planSolve } from '../physics/solve/plan.ts';
import type { Solved } from '../physics/solve/solve.ts';
import { checkFits, couplingExpense, factorExpense } from './cost.ts';
import { FactorStore } from './factor-store.ts';
import { iterated } from './iterated.ts';
import { workingBytes } from './resources.ts';
import { isIterative, type Route, routed } from './route.ts';
import { IDLE, type Scheduler } from './scheduler.ts';
import { discardSolution } from './shared-garbage.ts';
import type { SharedSolution } from './shared-solution.ts';
import { partOf, SharedWork, type Work } from './shared-work.ts';

const SOLUTION_BYTES = 64 * 2 ** 20;
/** Operations a second on one thread, as the kernels' matrix product reaches on a server's core. */
export const THREAD_SPEED = 12e9;
/** Blocks that no one has asked for yet are factored after this pause, if they take no more than this. */
const AHEAD = { milliseconds: 150, operations: 1e11 };
/** Of an iteration, for one excitation: several times what any is known to need. */
const MOST_STEPS = 80;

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

export interface SolverOptions {
  memoryBytes: number;
  /** For cached factors. Only the latest solve's own may exceed it. Default: 512 MiB. */
  factorCacheBytes?: number;
  /** For tests: takes this route wherever it exists, whatever it costs. */
  route?: Route;
  /** For tests: where an iteration gives up. */
  mostSteps?: number;
}

export class Solver {
  solves = 0;
  readonly store: FactorStore;
  readonly #scheduler: Scheduler;
  readonly #options: SolverOptions;
  readonly #solutions = new LRUCache<string, SharedSolution>({
    max: 64,
    maxSize: SOLUTION_BYTES,
    sizeCalculation: ({ solved }) => solved.currents.at(0)?.coefficients.buffer.byteLength ?? 1,
    dispose: ({ solved }) => discardSolution(solved),
  });
  readonly #solving = new SharedWork<SharedSolution>();
  /** By accuracy: stops the work ahead for the mirror before. */
  readonly #ahead = new Map<string, () => void>();

  constructor(scheduler: Scheduler, options: SolverOptions) {
    this.#scheduler = scheduler;
    this.#options = options;
    this.store = new FactorStore(scheduler, options.memoryBytes, options.factorCacheBytes);
  }

  get solutionBytes(): number {
    return this.#solutions.calculatedSize;
  }

  /** A model's plans, each on its route. */
  plans(model: Model): Plan[] {
    const { memoryBytes, route } = this.#options;
    return plansFor(model).map((plan) => routed(plan, memoryBytes - workingBytes(this.#scheduler.threads), route));
  }

  /** Throws if the plans cannot fit. */
  estimate(plans: Plan[]): Cost {
    const { threads } = this.#scheduler;
    const cost = { unknowns: plans[0].unknowns, seconds: 0, bytes: workingBytes(threads) };
    for (const plan of plans) {
      const coupling = couplingExpense(plan);
      const needs = plan.mirrors.map(({ basis, reach }) => ({ basis, ids: mirrorBody(basis).blocks(reach) }));
      cost.bytes += needs.reduce((bytes, { basis, ids }) => bytes + factorExpense(basis, ids).bytes, coupling.bytes);
      checkFits(plan, cost.bytes, this.#options.memoryBytes, threads);
      cost.seconds += this.#factoringSeconds(plan) + this.#seconds(coupling);
    }
    return cost;
  }

  /** The solution of the first plan; any other is its reference. */
  async solve([plan, ...references]: Plan[], work: Work): Promise<SharedSolution> {
    const key = JSON.stringify(plan.model);
    const known = this.#solutions.get(key);
    if (known) return known;
    return this.#solving.join(key, work, async (shared) => {
      const share = references.length > 0 ? 0.25 : 0;
      const reference = share > 0 ? (await this.solve(references, partOf(shared, 0, share))).solved : null;
      const solved = await this.#solveEitherWay(plan, reference, partOf(shared, share, 1));
      const solution = { id: ++this.solves, solved };
      this.#solutions.set(key, solution);
      shared.onProgress({ stage: 'currents', fraction: 1 });
      return solution;
    });
  }

  /** If an iteration does not settle, the direct solve takes over, and the progress goes on from where it was. */
  async #solveEitherWay(plan: Plan, reference: Solved | null, work: Required<Work>): Promise<Solved> {
    let reached = 0;
    const onProgress = (progress: Progress): void => {
      reached = progress.fraction;
      work.onProgress(progress);
    };
    try {
      return await this.#solvePlan(plan, reference, { ...work, onProgress });
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      const [direct] = plansFor(plan.model);
      try {
        this.estimate([direct]);
      } catch (refusal) {
        if (!(refusal instanceof InputError)) throw refusal;
        const message = `The iterative solve did not converge: ${error.message}. A direct solve does not fit. `;
        throw new InputError(message + refusal.message, refusal.key);
      }
      return this.#solvePlan(direct, reference, partOf(work, reached, 1));
    }
  }

  async #solvePlan(planned: Plan, reference: Solved | null, work: Required<Work>): Promise<Solved> {
    const coupling = couplingExpense(planned);
    const before = this.#factoringSeconds(planned);
    const whole = before + this.#seconds(coupling);
    const [factored, settled] = [before / whole, 1 - coupling.serial / THREAD_SPEED / whole];
    // While a mirror is factored, one thread first prepares the strips.
    const [ports, factors] = await Promise.all([
      before > 0 ? this.#scheduler.run('invertStrips', planned, work.urgency, work.signal) : planned.ports,
      this.store.factorsFor(planned.mirrors, partOf(work, 0, factored)),
    ]);
    const plan = { ...planned, ports };
    work.onProgress({ stage: 'currents', fraction: factored });
    const { mostSteps = MOST_STEPS } = this.#options;
    const illumination = isIterative(plan)
      ? await iterated(this.#scheduler, { plan, factors }, mostSteps, partOf(work, factored, settled))
      : undefined;
    return this.#scheduler.run('solve', { plan, factors, reference, illumination }, work.urgency, work.signal);
  }

  #seconds({ shared, serial }: Expense): number {
    return (shared / this.#scheduler.threads + serial) / THREAD_SPEED;
  }

  /** Cached blocks are free. */
  #factoringSeconds({ mirrors }: Plan): number {
    return mirrors.reduce((sum, { basis, reach }) => {
      const missing = this.store.missing(basis, mirrorBody(basis).blocks(reach));
      return sum + this.#seconds(factorExpense(basis, missing));
    }, 0);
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
