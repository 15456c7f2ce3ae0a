// A thread's side of a factor job.
import { factorTile } from '../kernels/cholesky.ts';
import { factorLu } from '../kernels/lu.ts';
import { packedIndex } from '../kernels/tiles.ts';
import type { Step } from '../physics/bodies/body.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import { advance, DONE, NEXT, waitUntil } from './counters.ts';
import { bufferOf, type FactorJob, factorSteps, WHOLE_STEP } from './factor-job.ts';
import { discardShared } from './shared-garbage.ts';

/** Every matrix's first column of tiles, then every second, so that threads seldom wait for each other. */
function factoringSteps({ blocks, finished }: FactorJob, checkpoint: () => void): Step[] {
  const columns: Step[][] = [[]];
  let tiles = 0;
  for (const factor of blocks.flatMap(({ factors }) => factors)) {
    const first = (tiles += factorSteps(factor)) - factorSteps(factor);
    if (factor.method === 'lu') {
      columns[0].push((report) => factorLu(factor.matrix, factor.pivots, report));
      continue;
    }
    const { matrix } = factor;
    const ready = (i: number, j: number): void => {
      checkpoint();
      waitUntil(finished, first + packedIndex(i, j), 1, checkpoint);
    };
    for (let j = 0; j < matrix.count; j++) {
      for (let i = j; i < matrix.count; i++) {
        (columns[j] ??= []).push(() => {
          factorTile(matrix, i, j, ready);
          advance(finished, first + packedIndex(i, j), 1);
        });
      }
    }
  }
  return columns.flat();
}

/** The job that this thread last worked on, with what it has prepared for it. */
let current: { id: number; list: { stage: number; run: Step }[] } | undefined;
let check = (): void => undefined;

/** Works on the job until no step is left, or until it is the turn of other work. */
export function workOnJob(job: FactorJob, turnIsOver: () => boolean, checkpoint: () => void): void {
  check = checkpoint;
  if (current?.id !== job.id) {
    // The main thread owns these buffers, but none is freed until this thread too has collected its views of it.
    for (const block of job.blocks) discardShared(bufferOf(block));
    const stages = [...mirrorBody(job.basis).fill(job.blocks, job.tables), factoringSteps(job, () => check())];
    current = { id: job.id, list: stages.flatMap((steps, stage) => steps.map((run) => ({ stage, run }))) };
  }
  const { list } = current;
  const { counters } = job;
  do {
    const step = list.at(Atomics.add(counters, NEXT, 1));
    if (!step) return void (current = undefined);
    checkpoint();
    const { stage, run } = step;
    if (stage > 0) waitUntil(counters, DONE + stage - 1, WHOLE_STEP * job.steps[stage - 1], checkpoint);
    let reported = 0;
    run((done) => {
      checkpoint();
      const share = Math.min(WHOLE_STEP - 1, Math.floor(WHOLE_STEP * done));
      advance(counters, DONE + stage, share - reported);
      reported = share;
    });
    advance(counters, DONE + stage, WHOLE_STEP - reported);
  } while (!turnIsOver());
}

/** Lets go of the last job's memory. */
export function forgetJob(): void {
  current = undefined;
}
