// Filling and factoring blocks of the mirror's matrix, as a list of steps that any number of threads work through.
// Threads claim steps in order from a shared counter. A step waits only for earlier ones, which running threads hold,
// so no order of arrival can deadlock.
import { complexMatrix } from '../kernels/matrix.ts';
import { packedIndex, sharedFloats, tiledMatrix } from '../kernels/tiles.ts';
import { galerkinRules } from '../physics/bodies/cylinder/galerkin-tables.ts';
import { pairCount, type Table } from '../physics/bodies/cylinder/pair-sums.ts';
import type { FactoredBlock } from '../physics/bodies/cylinder/mirror-system.ts';
import type { MirrorPlan } from '../physics/solve/plan.ts';
import { countUnknowns, type Parity } from '../physics/bodies/cylinder/unknowns.ts';

/** In the order in which they run. `collocation` does a whole block, and is that method's only stage. */
export const STAGES = ['profile', 'lines', 'kernel', 'fill', 'tiles', 'collocation'] as const;
export type Stage = (typeof STAGES)[number];

export const LINES_PER_STEP = 16;
export const CHORDS_PER_STEP = 48;
export const PAIRS_PER_STEP = 64;

/** Places in `counters`: the next step to claim, thousandths of blocks collocated, then the steps done in each stage. */
export const [NEXT, COLLOCATED, DONE] = [0, 1, 2];

export interface FactorJob {
  id: number;
  plan: MirrorPlan;
  blocks: FactoredBlock[];
  /** A, B and K of galerkin-tables.ts, for each parity in use. */
  tables: Record<'profile' | 'lines' | 'kernel', Table[]>;
  steps: Record<Stage, number>;
  counters: Int32Array;
  /** For each block, 1 for each finished tile. */
  finished: Int32Array[];
}

const sharedIntegers = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

export const fillSteps = ({ mirror }: MirrorPlan, parity: Parity): number =>
  Math.ceil(pairCount(mirror.u, parity.u) / PAIRS_PER_STEP);

let jobs = 0;

export function createFactorJob(plan: MirrorPlan, parities: Parity[]): FactorJob {
  const { mirror } = plan;
  const job: FactorJob = {
    id: ++jobs,
    plan,
    blocks: [],
    tables: { profile: [], lines: [], kernel: [] },
    steps: { profile: 0, lines: 0, kernel: 0, fill: 0, tiles: 0, collocation: 0 },
    counters: sharedIntegers(DONE + STAGES.length),
    finished: [],
  };
  for (const parity of parities) {
    const size = countUnknowns(mirror, parity);
    if (plan.method === 'collocation') {
      const matrix = complexMatrix(size, size, sharedFloats(2 * size * size));
      job.blocks.push({ parity, method: 'collocation', matrix, pivots: sharedIntegers(size) });
      job.steps.collocation++;
    } else {
      const matrix = tiledMatrix(size);
      job.blocks.push({ parity, method: 'galerkin', matrix });
      job.finished.push(sharedIntegers(packedIndex(matrix.count, 0)));
      job.steps.fill += fillSteps(plan, parity);
      job.steps.tiles += packedIndex(matrix.count, 0);
    }
  }
  if (plan.method === 'collocation') return job;

  const { chords, lines } = galerkinRules(mirror, plan.refinement);
  const tables = (axis: 'u' | 'v', depth: number): Table[] =>
    [...new Set(parities.map((parity) => parity[axis]))].map((parity) => {
      const length = depth * pairCount(mirror[axis], parity);
      return { parity, charge: sharedFloats(length), current: sharedFloats(length) };
    });
  job.tables = {
    profile: tables('u', chords.nodes.length),
    lines: tables('v', lines.nodes.length),
    kernel: tables('v', 2 * chords.nodes.length),
  };
  job.steps.profile = chords.breaks.length - 1;
  job.steps.lines = Math.ceil(lines.nodes.length / LINES_PER_STEP);
  job.steps.kernel = Math.ceil(chords.nodes.length / CHORDS_PER_STEP) * job.tables.kernel.length;
  return job;
}

export const hasUnclaimedSteps = ({ counters, steps }: FactorJob): boolean =>
  Atomics.load(counters, NEXT) < STAGES.reduce((sum, stage) => sum + steps[stage], 0);

/** The shares of the fill and of the factorization that are done. */
export function jobProgress({ counters, steps }: FactorJob): { fill: number; factor: number } {
  if (steps.collocation > 0) {
    const done = Atomics.load(counters, COLLOCATED) / (1000 * steps.collocation);
    return { fill: Math.min(1, 2 * done), factor: Math.max(0, 2 * done - 1) };
  }
  const share = (stage: Stage): number => Atomics.load(counters, DONE + STAGES.indexOf(stage)) / steps[stage];
  // Tiles go column by column, and a tile's work grows with its column: after the columns up to x, 3x² − 2x³ is done.
  const columns = 1 - Math.sqrt(1 - share('tiles'));
  return {
    fill: (share('profile') + share('lines') + share('fill')) / 3,
    factor: columns * columns * (3 - 2 * columns),
  };
}
