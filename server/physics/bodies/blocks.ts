// Finding a body's matrices among its blocks.
import type { TiledMatrix } from '../../kernels/tiles.ts';
import type { Block, Factor } from './body.ts';

export function factorsOf(blocks: Block[], id: number): Factor[] {
  const block = blocks.find((candidate) => candidate.id === id);
  if (!block) throw new Error(`Block ${id} has not been factored`);
  return block.factors;
}

export function tilesOf(factor: Factor): TiledMatrix {
  if (factor.method !== 'cholesky') throw new Error('A symmetric matrix is kept in tiles');
  return factor.matrix;
}
