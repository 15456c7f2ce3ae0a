// What a worker thread can be asked to do. Each task takes plain data, and a checkpoint that throws once it is cancelled.
import { LRUCache } from 'lru-cache';
import { sheetY } from '../../shared/scene/geometry.ts';
import type { FieldPart, Grid } from '../../shared/results/grid.ts';
import type { Direction } from '../../shared/results/results.ts';
import type { PlaneWave, Vector } from '../../shared/scene/scene.ts';
import { sharedFloats } from '../kernels/tiles.ts';
import { type Block, mapBlock } from '../physics/near/map.ts';
import type { MirrorFactors } from '../physics/bodies/cylinder/mirror-system.ts';
import type { Model } from '../physics/model.ts';
import { echoes, patternSamples, summarizeRadiation } from '../physics/far/pattern.ts';
import { planSolve } from '../physics/solve/plan.ts';
import { probeAt } from '../physics/near/probe.ts';
import { COMPONENTS } from '../physics/bodies/cylinder/sheet-current.ts';
import { type Solved, solveModel } from '../physics/solve/solve.ts';
import { type SolvedFields, solvedFields } from '../physics/near/solved-fields.ts';
import { surfaceCurrents } from '../physics/bodies/cylinder/surface.ts';
import { createFactorJob, type FactorJob } from './factor-job.ts';
import { workOnJob } from './factor-steps.ts';
import { discardSolution } from './shared-garbage.ts';

/** The id lets a thread keep the sources that it has built for a solution. */
export interface SharedSolution {
  id: number;
  solved: Solved;
}

type Checkpoint = () => void;

const recentFields = new LRUCache<number, SolvedFields>({ max: 4, dispose: ({ solved }) => discardSolution(solved) });

function fieldsOf({ id, solved }: SharedSolution): SolvedFields {
  const fields = recentFields.get(id) ?? solvedFields(solved);
  recentFields.set(id, fields);
  return fields;
}

/** Moves the coefficients to one shared buffer, so that later tasks need no copy of them. */
function share(solved: Solved): Solved {
  const matrices = [...new Set([...solved.currents, ...solved.residual])].flatMap((current) =>
    COMPONENTS.map((component) => current[component]),
  );
  const all = sharedFloats(matrices.reduce((length, { data }) => length + data.length, 0));
  let at = 0;
  for (const matrix of matrices) {
    all.set(matrix.data, at);
    matrix.data = all.subarray(at, (at += matrix.data.length));
  }
  return solved;
}

/** Runs every hot path once, so that the first real request meets compiled code. */
function warmUp(model: Model, checkpoint: Checkpoint): void {
  const { mirror, parities } = planSolve(model);
  if (!mirror) return;
  const job = { ...createFactorJob(mirror, parities), id: 0 };
  workOnJob(job, Infinity, checkpoint);
  const fields = solvedFields(solveModel(model, { mirror: mirror.mirror, blocks: job.blocks }, null, checkpoint));
  const size = { width: 48, height: 48 };
  const grid: Grid = {
    plane: { axis: 'z', position: 0 },
    window: [-2, 2, -2, 2],
    ...size,
    channels: ['E'],
    part: 'total',
  };
  mapBlock(fields, grid, { column: 0, row: 0, ...size }, true, checkpoint);
  const { sheet } = mirror.mirror;
  for (let along = -0.95; along < 1; along += 0.1) {
    const [x, z] = [along * sheet.halfWidth, along * sheet.halfHeight];
    checkpoint();
    probeAt(fields, 'total', [sheet.halfWidth + 1e-6, sheetY(sheet, sheet.halfWidth), z]);
    probeAt(fields, 'total', [x, sheetY(sheet, x), z]);
    probeAt(fields, 'total', [x, sheetY(sheet, x), sheet.halfHeight + 1e-6]);
  }
}

export const tasks = {
  warmUp,
  factor: ({ job, milliseconds }: { job: FactorJob; milliseconds: number }, checkpoint: Checkpoint) =>
    workOnJob(job, milliseconds, checkpoint),
  solve: (input: { model: Model; factors: MirrorFactors | null; reference: Solved | null }, checkpoint: Checkpoint) =>
    share(solveModel(input.model, input.factors, input.reference, checkpoint)),
  radiation: ({ solved }: SharedSolution, checkpoint: Checkpoint) => summarizeRadiation(solved, checkpoint),
  pattern: (input: SharedSolution & { directions: Direction[]; highest: number }, checkpoint: Checkpoint) =>
    patternSamples(input.solved, input.directions, input.highest, checkpoint),
  echoes: (
    input: { model: Model; factors: MirrorFactors | null; wave: PlaneWave; directions: Direction[] },
    checkpoint: Checkpoint,
  ) => echoes(input.model, input.factors, input.wave, input.directions, checkpoint),
  probe: (input: SharedSolution & { points: Vector[]; part: FieldPart }, checkpoint: Checkpoint) =>
    input.points.map((point) => (checkpoint(), probeAt(fieldsOf(input), input.part, point))),
  currents: ({ solved, columns, rows }: SharedSolution & { columns: number; rows: number }) =>
    surfaceCurrents(solved, columns, rows),
  map: (input: SharedSolution & { grid: Grid; block: Block; preview: boolean }, checkpoint: Checkpoint) =>
    mapBlock(fieldsOf(input), input.grid, input.block, input.preview, checkpoint),
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof tasks)[Name]>;

export interface TaskMessage {
  name: TaskName;
  input: unknown;
  /** Shared; set to 1 to cancel. Aborting through Piscina would kill the thread and its caches. */
  cancelled: Int32Array;
}

/** Errors travel as data, because cloning would lose their name and key. `largerBytes` asks for more kernel memory. */
export type TaskReply =
  | { output: unknown }
  | { failure: { input: boolean; message: string; key?: string; stack?: string; largerBytes?: number } };
