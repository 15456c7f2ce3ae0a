// A thread's side of a factor job.
import { factorTile } from '../kernels/cholesky.ts';
import { factorLu } from '../kernels/lu.ts';
import { packedIndex } from '../kernels/tiles.ts';
import { scratch, withScratch } from '../kernels/wasm.ts';
import { fillCollocationBlock } from '../physics/bodies/cylinder/collocation.ts';
import { blockFiller } from '../physics/bodies/cylinder/galerkin-matrix.ts';
import {
  fillKernelRows,
  fillLine,
  fillProfilePanel,
  galerkinRules,
} from '../physics/bodies/cylinder/galerkin-tables.ts';
import { pairCount, type Table } from '../physics/bodies/cylinder/pair-sums.ts';
import {
  CHORDS_PER_STEP,
  COLLOCATED,
  DONE,
  type FactorJob,
  fillSteps,
  LINES_PER_STEP,
  NEXT,
  PAIRS_PER_STEP,
  type Stage,
  STAGES,
} from './factor-job.ts';
import { discardShared } from './shared-garbage.ts';

const NEEDS: Record<Stage, Stage[]> = {
  profile: [],
  lines: [],
  kernel: ['lines'],
  fill: ['profile', 'kernel'],
  tiles: ['fill'],
  collocation: [],
};

function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

function tableOf(tables: Table[], parity: number | null): Table {
  const table = tables.find((candidate) => candidate.parity === parity);
  if (!table) throw new Error(`The job has no table of parity ${String(parity)}`);
  return table;
}

/** Spins briefly, since waits are short and a sleeping thread wakes slowly. */
function waitUntil(values: Int32Array, index: number, least: number, checkpoint: () => void): void {
  for (let spins = 0, value; (value = Atomics.load(values, index)) < least; spins++) {
    checkpoint();
    if (spins > 5000) Atomics.wait(values, index, value, 5);
  }
}

function increment(values: Int32Array, index: number): void {
  Atomics.add(values, index, 1);
  Atomics.notify(values, index);
}

type Step = () => void;

/** The steps of each stage. They are closures, so nothing is computed until one is claimed. */
function stepsOf(job: FactorJob, checkpoint: () => void): Record<Stage, Step[]> {
  const { plan, tables, blocks } = job;
  const { mirror } = plan;
  const rules = lazy(() => galerkinRules(mirror, plan.refinement));
  const times = (count: number, step: (index: number) => void): Step[] =>
    Array.from({ length: count }, (_, i) => () => step(i));
  const steps: Record<Stage, Step[]> = {
    profile: times(job.steps.profile, (step) => {
      // The longest chords have the most points, and go first.
      const panel = job.steps.profile - 1 - step;
      fillProfilePanel(mirror.u, rules(), panel, tables.profile);
    }),
    lines: times(job.steps.lines, (step) => {
      const end = Math.min(rules().lines.nodes.length, (step + 1) * LINES_PER_STEP);
      for (let line = step * LINES_PER_STEP; line < end; line++) fillLine(mirror, rules(), line, tables.lines);
    }),
    kernel: tables.kernel.flatMap((kernel, t) =>
      times(job.steps.kernel / tables.kernel.length, (step) =>
        fillKernelRows(
          mirror.sheet.halfHeight,
          rules(),
          step * CHORDS_PER_STEP,
          (step + 1) * CHORDS_PER_STEP,
          tables.lines[t],
          kernel,
        ),
      ),
    ),
    fill: [],
    tiles: [],
    collocation: [],
  };
  const columns: Step[][] = [];
  blocks.forEach((block, b) => {
    const { parity } = block;
    if (block.method === 'collocation') {
      steps.collocation.push(() => {
        let reported = 0;
        const report = (done: number): void => {
          checkpoint();
          Atomics.add(job.counters, COLLOCATED, Math.floor(1000 * done) - reported);
          reported = Math.floor(1000 * done);
        };
        // If the LU needs more memory than this thread has, learn it before the fill.
        withScratch(() => scratch.reserve(block.matrix.data.length));
        fillCollocationBlock(mirror, parity, block.matrix, (done) => report(done / 2));
        factorLu(block.matrix, block.pivots, (done) => report((1 + done) / 2));
      });
      return;
    }
    const { matrix } = block;
    const filler = lazy(() =>
      blockFiller(mirror, parity, tableOf(tables.profile, parity.u), tableOf(tables.kernel, parity.v), matrix),
    );
    const pairs = pairCount(mirror.u, parity.u);
    steps.fill.push(
      ...times(fillSteps(plan, parity), (step) =>
        filler()(step * PAIRS_PER_STEP, Math.min(pairs, (step + 1) * PAIRS_PER_STEP)),
      ),
    );
    const ready = (i: number, j: number): void => {
      checkpoint();
      waitUntil(job.finished[b], packedIndex(i, j), 1, checkpoint);
    };
    for (let j = 0; j < matrix.count; j++) {
      (columns[j] ??= []).push(
        ...times(matrix.count - j, (below) => {
          factorTile(matrix, j + below, j, ready);
          increment(job.finished[b], packedIndex(j + below, j));
        }),
      );
    }
  });
  return { ...steps, tiles: columns.flat() };
}

/** The job that this thread last worked on, with what it has prepared for it. */
let current: { id: number; list: { stage: Stage; run: Step }[] } | undefined;
let check = (): void => undefined;

/** Works on the job until no step is left, or for about `milliseconds`, so that other work gets its turn. */
export function workOnJob(job: FactorJob, milliseconds: number, checkpoint: () => void): void {
  check = checkpoint;
  if (current?.id !== job.id) {
    // The main thread owns these buffers, but none is freed until this thread too has collected its views of it.
    for (const { matrix } of job.blocks) discardShared(matrix.data.buffer);
    const steps = stepsOf(job, () => check());
    current = { id: job.id, list: STAGES.flatMap((stage) => steps[stage].map((run) => ({ stage, run }))) };
  }
  const { list } = current;
  const { counters } = job;
  for (const end = performance.now() + milliseconds; performance.now() < end;) {
    const step = list.at(Atomics.add(counters, NEXT, 1));
    if (!step) return void (current = undefined);
    checkpoint();
    for (const stage of NEEDS[step.stage])
      waitUntil(counters, DONE + STAGES.indexOf(stage), job.steps[stage], checkpoint);
    step.run();
    increment(counters, DONE + STAGES.indexOf(step.stage));
  }
}

/** Lets go of the last job's memory. */
export function forgetJob(): void {
  current = undefined;
}
