// What a worker thread can be asked to do. Each task takes plain data, and a checkpoint that throws once it is cancelled.
import type { FieldPart, Grid } from '../../shared/results/grid.ts';
import type { Direction } from '../../shared/results/results.ts';
import type { PlaneWave } from '../../shared/scene/scene.ts';
import type { Place } from '../../shared/scene/shapes/shape.ts';
import { plus, type Vector } from '../../shared/vectors.ts';
import { sharedFloats } from '../kernels/tiles.ts';
import type { Block } from '../physics/bodies/body.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import { withInverses } from '../physics/bodies/strip/ports.ts';
import { echoes } from '../physics/far/pattern.ts';
import { metalOf, type Model } from '../physics/model.ts';
import { mapBlock, seriesShare } from '../physics/near/map.ts';
import { probeAt } from '../physics/near/probe.ts';
import { checkSolution } from '../physics/near/self-check.ts';
import { solvedFields } from '../physics/near/solved-fields.ts';
import { surfaceCurrents } from '../physics/near/surface.ts';
import { approximate, reduceFields, sampleFields } from '../physics/solve/approximation.ts';
import type { Illumination } from '../physics/solve/illumination.ts';
import { type Plan, planSolve } from '../physics/solve/plan.ts';
import { type Solved, solveModel } from '../physics/solve/solve.ts';
import { createFactorJob } from './factor-job.ts';
import { workOnJob } from './factor-steps.ts';
import { figureTasks } from './figure-tasks.ts';
import { iterate } from './iteration-job.ts';
import { type Checkpoint, onSolution, type SharedSolution } from './shared-solution.ts';

/** Moves the coefficients to one shared buffer, so that later tasks need no copy of them. */
function share(solved: Solved): Solved {
  const currents = [...new Set([...solved.currents, ...solved.residual])];
  const all = sharedFloats(currents.reduce((length, { coefficients }) => length + coefficients.length, 0));
  let at = 0;
  for (const current of currents) {
    all.set(current.coefficients, at);
    current.coefficients = all.subarray(at, (at += current.coefficients.length));
  }
  return solved;
}

interface SolveInput {
  plan: Plan;
  factors: Block[][];
  reference: Solved | null;
  /** From an iteration. */
  illumination?: Illumination;
}

function solve({ plan, factors, reference, illumination }: SolveInput, checkpoint: Checkpoint): Solved {
  const solved = solveModel(plan, factors, reference, checkpoint, illumination);
  checkSolution(solvedFields(solved), plan);
  return share(solved);
}

/** Runs every hot path once, so that the first real request meets compiled code. */
function warmUp(model: Model, checkpoint: Checkpoint): void {
  const plan = planSolve(model);
  const factors = plan.mirrors.map(({ basis, reach }) => {
    const job = { ...createFactorJob(basis, mirrorBody(basis).blocks(reach)), id: 0 };
    workOnJob(job, () => false, checkpoint);
    return job.blocks;
  });
  const fields = solvedFields(solveModel(plan, factors, null, checkpoint));
  const size = { width: 48, height: 48 };
  const grid: Grid = {
    plane: { axis: 'z', position: 0 },
    window: [-2, 2, -2, 2],
    ...size,
    channels: ['E'],
    part: 'total',
  };
  mapBlock(fields, { grid, preview: true, block: { column: 0, row: 0, ...size } }, checkpoint);
  const [shape] = metalOf(model);
  for (let along = -0.95; along < 1; along += 0.1) {
    checkpoint();
    probeAt(fields, 'total', shape.pointAt([along, along]));
    for (const place of [
      [1, along],
      [along, 1],
    ] as Place[])
      probeAt(fields, 'total', plus(shape.pointAt(place), shape.outwardAt(place), 1e-6));
  }
}

/** For a task that may stop at any step, and is owed so many milliseconds. */
export type TurnIsOver = (milliseconds: number) => boolean;

const inTurns =
  <Job, Output>(work: (job: Job, turnIsOver: () => boolean, checkpoint: Checkpoint) => Output) =>
  ({ job, milliseconds }: { job: Job; milliseconds: number }, checkpoint: Checkpoint, isOver: TurnIsOver): Output =>
    work(job, () => isOver(milliseconds), checkpoint);

export const tasks = {
  warmUp,
  factor: inTurns(workOnJob),
  invertStrips: ({ ports, model }: Plan) => withInverses(ports, model.method),
  sampleFields,
  reduceFields,
  approximate,
  iterate: inTurns(iterate),
  solve,
  ...figureTasks,
  echoes: (
    input: { plan: Plan; factors: Block[][]; wave: PlaneWave; directions: Direction[] },
    checkpoint: Checkpoint,
  ) => echoes(input.plan, input.factors, input.wave, input.directions, checkpoint),
  probe: onSolution((fields, { points, part }: { points: Vector[]; part: FieldPart }, checkpoint) =>
    points.map((point) => (checkpoint(), probeAt(fields, part, point))),
  ),
  currents: ({ solved, columns, rows }: SharedSolution & { columns: number; rows: number }) =>
    surfaceCurrents(solved, columns, rows),
  seriesShare: onSolution(seriesShare),
  map: onSolution(mapBlock),
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof tasks)[Name]>;

export interface TaskMessage {
  name: TaskName;
  input: unknown;
  /** Shared; set to 1 to cancel. Aborting through Piscina would kill the thread and its caches. */
  cancelled: Int32Array;
  /** Shared; how many tasks wait for a thread. */
  waiting: Int32Array;
}

/** Errors travel as data, because cloning would lose their name and key. `largerBytes` asks for more kernel memory. */
export type TaskReply =
  | { output: unknown }
  | {
      failure: {
        input: boolean;
        unsettled: boolean;
        message: string;
        key?: string;
        stack?: string;
        largerBytes?: number;
      };
    };
