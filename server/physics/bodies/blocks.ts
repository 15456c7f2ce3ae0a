// Finding a body's matrices among its blocks, and cutting their fill into steps.
import type { TiledMatrix } from '../../kernels/tiles.ts';
import type { Block, Factor, Step } from './body.ts';

export function blockOf(blocks: Block[], id: number): Block {
  const block = blocks.find((candidate) => candidate.id === id);
  if (!block) throw new Error(`Block ${id} has not been factored`);
  return block;
}

export const factorsOf = (blocks: Block[], id: number): Factor[] => blockOf(blocks, id).factors;

export const sizeOf = (factor: Factor): number => (factor.method === 'lu' ? factor.matrix.rows : factor.matrix.size);

export function tilesOf(factor: Factor): TiledMatrix {
  if (factor.method !== 'cholesky') throw new Error('A symmetric matrix is kept in tiles');
  return factor.matrix;
}

/** Steps that each take a run of `size` out of `count` items. */
export const inRuns = (count: number, size: number, step: (from: number, to: number) => void): Step[] =>
  Array.from({ length: Math.ceil(count / size) }, (_, i) => () => step(i * size, Math.min(count, (i + 1) * size)));
