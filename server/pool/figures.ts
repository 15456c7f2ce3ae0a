// The engine's figures of a solution's radiation.
import { InputError } from '../../shared/errors.ts';
import { checkDuty, type Limit, limitDensity } from '../../shared/results/exposure.ts';
import { withRealizedGain } from '../../shared/results/realized-gain.ts';
import type { Direction, Exposure, PatternSample, Radiation } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { sphereRule } from '../physics/far/radiation.ts';
import { modelOf } from '../physics/model.ts';
import { inBatches } from './batches.ts';
import { findExposure } from './exposure.ts';
import { type Solution, workOf, type WorkOptions } from './request.ts';
import type { Scheduler } from './scheduler.ts';
import type { SharedSolution } from './shared-solution.ts';
import { partOf, SharedWork, type Work } from './shared-work.ts';
import { plansFor, THREAD_SPEED } from './solver.ts';
import { type RadiationSummary, summarize, summaryOperations } from './summary.ts';

export interface Figures {
  /** Seconds for `radiation`, after the solve; 0 if the pattern is out of reach. */
  estimateRadiation(scene: Scene): number;
  /** `reference` is the ohms for the realized gain. */
  radiation(solution: Solution, options?: WorkOptions & { reference?: number }): Promise<Radiation>;
  pattern(solution: Solution, directions: Direction[], options?: WorkOptions): Promise<PatternSample[]>;
  /** Throws an InputError if the limit's table has no density at the scene's frequency. */
  exposure(solution: Solution, wanted: { limit: Limit; duty?: number }, options?: WorkOptions): Promise<Exposure>;
}

interface Context {
  scheduler: Scheduler;
  sharedOf: (solution: Solution) => SharedSolution;
}

const DIRECTIONS_IN_A_TASK = 2048;

export function createFigures({ scheduler, sharedOf }: Context): Figures {
  const summaries = new WeakMap<SharedSolution, RadiationSummary>();
  const summarizing = new SharedWork<RadiationSummary>();

  function estimateRadiation(scene: Scene): number {
    try {
      return summaryOperations(plansFor(modelOf(scene))[0]) / scheduler.threads / THREAD_SPEED;
    } catch (error) {
      if (error instanceof InputError) return 0;
      throw error;
    }
  }

  async function summaryOf(shared: SharedSolution, work: Work): Promise<RadiationSummary> {
    const summary =
      summaries.get(shared) ??
      (await summarizing.join(String(shared.id), work, (joint) =>
        summarize(scheduler, shared, plansFor(shared.solved.model)[0], joint),
      ));
    summaries.set(shared, summary);
    return summary;
  }

  return {
    estimateRadiation,

    async radiation(solution, options) {
      const shared = sharedOf(solution);
      const { radiatedPower, peak, beam } = await summaryOf(shared, workOf(options, estimateRadiation(solution.scene)));
      const realized = withRealizedGain(peak, shared.solved.ports, options?.reference);
      return structuredClone({ radiatedPower, peak: realized, beam });
    },

    async pattern(solution, directions, options) {
      const work = workOf(options);
      const shared = sharedOf(solution);
      const { rings, turns } = sphereRule(shared.solved.model);
      const share = summaries.has(shared) ? 0 : (rings * turns) / (rings * turns + directions.length);
      const { highest } = await summaryOf(shared, partOf(work, 0, share));
      return inBatches(directions, DIRECTIONS_IN_A_TASK, scheduler.lanes, partOf(work, share, 1), (batch) =>
        scheduler.run('pattern', { ...shared, directions: batch, highest }, work.urgency, work.signal),
      );
    },

    async exposure(solution, { limit, duty = 1 }, options) {
      const shared = sharedOf(solution);
      const wanted = { limit: limitDensity(limit, solution.scene.frequency), duty: checkDuty(duty) };
      return findExposure(scheduler, shared, wanted, (work) => summaryOf(shared, work), workOf(options));
    },
  };
}
