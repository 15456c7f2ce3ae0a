// The factored mirror, as the feeds see it. Both methods give, for sources V and the matrix S of one block,
// a `left` and a `right` with Vᵀ·S⁻¹·V = leftᵀ·right, and `expand`, with S⁻¹·V = expand(right).
import { substitute } from '../../../kernels/cholesky.ts';
import { solveLu } from '../../../kernels/lu.ts';
import { type ComplexMatrix, complexMatrix } from '../../../kernels/matrix.ts';
import type { TiledMatrix } from '../../../kernels/tiles.ts';
import type { Tested } from './coupling.ts';
import { COMPONENTS, type SheetCurrent } from './sheet-current.ts';
import { type Discretized, listUnknowns, type Parity, type Unknowns } from './unknowns.ts';

export type FactoredBlock = { parity: Parity } & (
  { method: 'galerkin'; matrix: TiledMatrix } | { method: 'collocation'; matrix: ComplexMatrix; pivots: Int32Array }
);

export interface MirrorFactors {
  mirror: Discretized;
  blocks: FactoredBlock[];
}

export interface ReducedBlock {
  unknowns: Unknowns;
  left: ComplexMatrix;
  right: ComplexMatrix;
  expand: (reduced: ComplexMatrix) => ComplexMatrix;
}

/** The sources side by side, as unknowns × columns. */
function gather(unknowns: Unknowns, sources: Tested[]): ComplexMatrix {
  const result = complexMatrix(
    unknowns.count,
    sources.reduce((count, { charge }) => count + charge.columns, 0),
  );
  let first = 0;
  for (const source of sources) {
    const { rows, columns } = source.charge;
    for (const component of COMPONENTS) {
      const { data } = source[component];
      const weights = unknowns[component];
      for (let part = 0; part < 2; part++) {
        for (let i = 0; i < unknowns.count; i++) {
          const to = (part * unknowns.count + i) * result.columns + first;
          const from = (part * rows + unknowns.cell[i]) * columns;
          for (let j = 0; j < columns; j++) result.data[to + j] += weights[i] * data[from + j];
        }
      }
    }
    first += columns;
  }
  return result;
}

export function reduceBlock(mirror: Discretized, block: FactoredBlock, sources: Tested[]): ReducedBlock {
  const unknowns = listUnknowns(mirror, block.parity);
  const tested = gather(unknowns, sources);
  if (block.method === 'collocation') {
    const right = solveLu(block.matrix, block.pivots, tested);
    return { unknowns, left: tested, right, expand: (reduced) => reduced };
  }
  const half = substitute(block.matrix, tested, 'forward');
  return { unknowns, left: half, right: half, expand: (reduced) => substitute(block.matrix, reduced, 'backward') };
}

/** The same block on the coarse bases, for nothing: their factor is the leading part of the Cholesky factor. */
export function coarsened(block: ReducedBlock): ReducedBlock {
  const { rows, columns, data } = block.right;
  const right = complexMatrix(rows, columns, data.slice());
  for (const part of [0, rows]) right.data.fill(0, (part + block.unknowns.coarse) * columns, (part + rows) * columns);
  return { ...block, right };
}

/** Subtracts one column of a block's solution from the mirror's current. */
export function subtractColumn(
  current: SheetCurrent,
  unknowns: Unknowns,
  solution: ComplexMatrix,
  column: number,
): void {
  for (const component of COMPONENTS) {
    const { data } = current[component];
    const weights = unknowns[component];
    for (let part = 0; part < 2; part++) {
      for (let i = 0; i < unknowns.count; i++) {
        data[(part * data.length) / 2 + unknowns.cell[i]] -=
          weights[i] * solution.data[(part * unknowns.count + i) * solution.columns + column];
      }
    }
  }
}
