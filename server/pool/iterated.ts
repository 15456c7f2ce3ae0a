// The scheduling side of an iterative solve.
import { addBlock } from '../kernels/matrix.ts';
import { ITERATION_DECAY } from '../physics/accuracy.ts';
import type { Block } from '../physics/bodies/body.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import type { Illumination } from '../physics/solve/illumination.ts';
import { createIteration, iterationProgress } from '../physics/solve/iteration.ts';
import type { Plan } from '../physics/solve/plan.ts';
import { onAllThreads } from './all-threads.ts';
import { DONE, sharedIntegers } from './counters.ts';
import { retryOnce, type Scheduler } from './scheduler.ts';
import { discardShared } from './shared-garbage.ts';
import type { Work } from './shared-work.ts';

/** The illumination under which the mirror's approximate factors give the exact currents. Throws Unsettled. */
export async function iterated(
  scheduler: Scheduler,
  input: { plan: Plan; factors: Block[][] },
  mostSteps: number,
  work: Required<Work>,
): Promise<Illumination> {
  const { urgency, onProgress } = work;
  const [[mirror], [blocks]] = [input.plan.mirrors, input.factors];
  const reflector = mirrorBody(mirror.basis).reflector(mirror.reach, blocks);
  const tolerance = Math.exp(-ITERATION_DECAY[input.plan.model.accuracy]);
  const { illumination, approximation } = await scheduler.run('approximate', input, urgency, work.signal);
  const lights = await retryOnce(async () => {
    const iteration = createIteration(approximation, reflector, { tolerance, mostSteps });
    const job = { mirror, blocks, iteration, counters: sharedIntegers(DONE + 1) };
    const report = (): void => onProgress({ stage: 'currents', fraction: iterationProgress(iteration) });
    try {
      await onAllThreads(scheduler, work, report, (milliseconds, signal) =>
        scheduler.runOnce('iterate', { job, milliseconds }, urgency, signal),
      );
      return iteration.lights;
    } finally {
      discardShared(iteration.memory.buffer);
    }
  });
  addBlock(illumination.mirrors[0].lights, lights);
  return illumination;
}
