// Filling and factoring blocks of a mirror's matrix, as stages of steps that any number of threads work through.
// Threads claim steps in order from a shared counter. A step waits only for earlier ones, which running threads hold,
// so no order of arrival can deadlock.
import { sum } from 'd3-array';
import { complexMatrix } from '../kernels/matrix.ts';
import { packedIndex, sharedFloats, tiledLength, tiledMatrix, tiling } from '../kernels/tiles.ts';
import type { Block, Factor, MirrorBody } from '../physics/bodies/body.ts';
import { type MirrorBasis, mirrorBody } from '../physics/bodies/kinds.ts';
import { DONE, NEXT, sharedIntegers } from './counters.ts';

export const WHOLE_STEP = 1000;

export interface FactorJob {
  id: number;
  basis: MirrorBasis;
  blocks: Block[];
  /** What the body's own fill works in. */
  tables: Float64Array[];
  /** How many each stage has. The last stage factors. */
  steps: number[];
  /** The next step to claim, then for each stage the thousandths of steps that are done. */
  counters: Int32Array;
  /** 1 for each finished tile, matrix after matrix. */
  finished: Int32Array;
}

const lengthOf = (method: Factor['method'], size: number): number =>
  method === 'lu' ? 2 * size * size : tiledLength(tiling(size));

export const blockBytes = (body: MirrorBody<MirrorBasis>, id: number): number =>
  body.sizes(id).reduce((bytes, size) => bytes + 8 * lengthOf(body.method, size), 8 * (body.keptLength?.(id) ?? 0));

/** All of a block's matrices lie in this. */
export const bufferOf = ({ factors }: Block): ArrayBufferLike => factors[0].matrix.data.buffer;

function createBlock(body: MirrorBody<MirrorBasis>, id: number): Block {
  const all = sharedFloats(blockBytes(body, id) / 8);
  let at = 0;
  const factors = body.sizes(id).map((size): Factor => {
    const data = all.subarray(at, (at += lengthOf(body.method, size)));
    if (body.method === 'cholesky') return { method: 'cholesky', matrix: tiledMatrix(size, data) };
    return { method: 'lu', matrix: complexMatrix(size, size, data), pivots: sharedIntegers(size) };
  });
  return { id, factors, kept: all.subarray(at) };
}

/** Tiles for Cholesky; LU is one step. */
export const factorSteps = (factor: Factor): number =>
  factor.method === 'lu' ? 1 : packedIndex(factor.matrix.count, 0);

let jobs = 0;

export function createFactorJob(basis: MirrorBasis, ids: number[]): FactorJob {
  const body = mirrorBody(basis);
  const blocks = ids.map((id) => createBlock(body, id));
  const tables = body.tableLengths(ids).map(sharedFloats);
  const factoring = sum(
    blocks.flatMap(({ factors }) => factors),
    factorSteps,
  );
  const steps = [...body.fill(blocks, tables).map(({ length }) => length), factoring];
  return {
    id: ++jobs,
    basis,
    blocks,
    tables,
    steps,
    counters: sharedIntegers(DONE + steps.length),
    finished: sharedIntegers(factoring),
  };
}

export const hasUnclaimedSteps = ({ counters, steps }: FactorJob): boolean => Atomics.load(counters, NEXT) < sum(steps);

/** The shares of the fill and of the factorization that are done. `stages` weighs those of the fill. */
export function jobProgress(
  { counters, steps, blocks }: FactorJob,
  stages: number[],
): { fill: number; factor: number } {
  const shares = steps.map((count, stage) => Atomics.load(counters, DONE + stage) / (WHOLE_STEP * count));
  const [factor] = shares.splice(-1);
  // Tiles go column by column, and a tile's work grows with its column: after the columns up to x, 3x² − 2x³ is done.
  const columns = 1 - Math.sqrt(1 - factor);
  return {
    fill: sum(shares, (share, stage) => share * stages[stage]) / sum(stages),
    factor: blocks[0].factors[0].method === 'lu' ? factor : columns * columns * (3 - 2 * columns),
  };
}
