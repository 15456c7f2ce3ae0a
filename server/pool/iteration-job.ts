// An iterative solve, as rounds of steps that any number of threads work through. Steps are claimed in order from a
// shared counter, as in factor-job.ts, and each waits until all steps of earlier stages are done.
import type { Block } from '../physics/bodies/body.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import { isSettled, type Iteration, iterationStages } from '../physics/solve/iteration.ts';
import type { MirrorPlan } from '../physics/solve/plan.ts';
import { advance, DONE, NEXT, waitUntil } from './counters.ts';
import { discardShared } from './shared-garbage.ts';

export interface IterationJob {
  mirror: MirrorPlan;
  blocks: Block[];
  iteration: Iteration;
  /** The next step to claim, and the count of those done. */
  counters: Int32Array;
}

/** Works until it is the turn of other work. Returns whether the iteration is settled. */
export function iterate(job: IterationJob, turnIsOver: () => boolean, checkpoint: () => void): boolean {
  const { mirror, blocks, iteration, counters } = job;
  const round: { run: () => void; after: number }[] = [];
  for (const stage of iterationStages(iteration, mirrorBody(mirror.basis).reflector(mirror.reach, blocks))) {
    const after = round.length;
    round.push(...stage.map((run) => ({ run, after })));
  }
  do {
    checkpoint();
    const index = Atomics.add(counters, NEXT, 1);
    const { run, after } = round[index % round.length];
    waitUntil(counters, DONE, index - (index % round.length) + after, checkpoint);
    const settled = isSettled(iteration);
    if (!settled) run();
    advance(counters, DONE, 1);
    if (settled) return (discardShared(iteration.memory.buffer), true);
  } while (!turnIsOver());
  return false;
}
