// The scheduling side of an iterative solve.
import { range } from 'd3-array';
import { addBlock } from '../kernels/matrix.ts';
import { ITERATION_DECAY } from '../physics/accuracy.ts';
import type { Block } from '../physics/bodies/body.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import { createLighting, fieldRuns, type Lighting } from '../physics/solve/approximation.ts';
import type { Illumination } from '../physics/solve/illumination.ts';
import { createIteration, iterationProgress } from '../physics/solve/iteration.ts';
import type { Plan } from '../physics/solve/plan.ts';
import { onAllThreads } from './all-threads.ts';
import { inBatches, inLanes } from './batches.ts';
import { couplingExpense } from './cost.ts';
import { DONE, sharedIntegers } from './counters.ts';
import { retryOnce, type Scheduler } from './scheduler.ts';
import { discardShared } from './shared-garbage.ts';
import { partOf, type Work } from './shared-work.ts';

/** The mirror is sampled in this many shares. Their sums are rounded, so the count must not follow that of the threads. */
const SHARES = 6;

async function light(scheduler: Scheduler, lighting: Lighting, work: Required<Work>): Promise<void> {
  const { plan } = lighting;
  const { urgency, signal } = work;
  const { lanes } = scheduler;
  const half = (from: number): Work => ({
    urgency,
    onProgress: ({ fraction }) => work.onProgress({ stage: 'currents', fraction: from + fraction / 2 }),
  });
  const sampled = await inBatches(range(SHARES), 1, lanes, half(0), async ([i]) => [
    await scheduler.run('sampleFields', { plan, share: [i / SHARES, (i + 1) / SHARES] }, urgency, signal),
  ]);
  try {
    await inLanes(fieldRuns(plan), lanes, half(0.5), (run) => {
      const samples = sampled.map((share) => share[run.incidence].slice(run.first, run.first + run.count));
      return scheduler.run('reduceFields', { ...lighting, run, samples }, urgency, signal);
    });
  } finally {
    for (const [sample] of sampled.flat()) for (const { buffer } of sample) discardShared(buffer);
  }
}

/** The illumination under which the mirror's approximate factors give the exact currents. Throws Unsettled. */
export async function iterated(
  scheduler: Scheduler,
  input: { plan: Plan; factors: Block[][] },
  mostSteps: number,
  work: Required<Work>,
): Promise<Illumination> {
  const { urgency } = work;
  const { lighting: before, shared } = couplingExpense(input.plan);
  const lightingShare = before / shared;
  const { onProgress } = partOf(work, lightingShare, 1);
  const [[mirror], [blocks]] = [input.plan.mirrors, input.factors];
  const reflector = mirrorBody(mirror.basis).reflector(mirror.reach, blocks);
  const tolerance = Math.exp(-ITERATION_DECAY[input.plan.model.accuracy]);
  const lighting = createLighting(input.plan, input.factors);
  await light(scheduler, lighting, partOf(work, 0, lightingShare));
  const { illumination, approximation } = await scheduler.run('approximate', lighting, urgency, work.signal);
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
