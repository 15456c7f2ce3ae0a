// A parabolic cylinder or a flat plate as the solve sees it. Its blocks are its parities.
import { complexMatrix } from '../../../kernels/matrix.ts';
import { heap } from '../../../kernels/wasm.ts';
import { blockOf } from '../blocks.ts';
import type { Block, MirrorBody, Reach, Reflector } from '../body.ts';
import { basisSize } from './basis.ts';
import { formedExpense } from './expense.ts';
import { cylinderSteps, cylinderTableLengths } from './fill.ts';
import { type Component, COMPONENTS, sheetCurrent } from './sheet-current.ts';
import { testCylinder } from './testing.ts';
import { unformedMirror } from './unformed-mirror.ts';
import { allParities, countUnknowns, type CylinderBasis, listUnknowns } from './unknowns.ts';

function cylinderReflector(basis: CylinderBasis, blocks: Block[]): Reflector<CylinderBasis> {
  const { sheet } = basis;
  const lists = blocks.map(({ id }) => listUnknowns(basis, allParities(sheet)[id]));
  const total = lists.reduce((sum, { count }) => sum + count, 0);

  const cells = basisSize(basis.u) * basisSize(basis.v);

  /** Calls `visit` for each component of each block, with its unknowns' cells and weights, and the first one's row. */
  function eachRun(
    visit: (component: Component, cell: Int32Array, weights: Float64Array, first: number) => void,
  ): void {
    lists.reduce((first, list) => {
      for (const component of COMPONENTS) visit(component, list.cell, list[component], first);
      return first + list.count;
    }, 0);
  }

  return {
    systems: blocks.map(({ factors: [factor] }, i) => ({ factor, coarse: lists[i].coarse })),
    test(incidence) {
      const { count } = incidence;
      const result = complexMatrix(total, count);
      testCylinder(basis, incidence, (tested, field) =>
        eachRun((component, cell, weights, first) => {
          const from = tested[component].address / 8;
          for (let i = 0, to = first * count + field; i < cell.length; i++, to += count) {
            result.data[to] += weights[i] * heap[from + cell[i]];
            result.data[to + total * count] += weights[i] * heap[from + cells + cell[i]];
          }
        }),
      );
      return result;
    },
    current(unknowns) {
      const current = sheetCurrent(basis);
      eachRun((component, cell, weights, first) => {
        const { data } = current[component];
        for (let i = 0; i < cell.length; i++) {
          data[cell[i]] += weights[i] * unknowns.data[first + i];
          data[cells + cell[i]] += weights[i] * unknowns.data[total + first + i];
        }
      });
      return { basis, coefficients: current.coefficients };
    },
  };
}

export function cylinderMirror(basis: CylinderBasis): MirrorBody<CylinderBasis> {
  const parities = allParities(basis.sheet);
  const blocksOf = (reach?: Reach): number[] =>
    parities.flatMap(({ u, v }, id) =>
      !reach || ((u === null || reach.x.includes(u)) && reach.z.includes(v)) ? [id] : [],
    );
  const paritiesOf = (blocks: number[]) => blocks.map((id) => parities[id]);
  const sizeOf = (id: number): number => countUnknowns(basis, parities[id]);
  const formed: MirrorBody<CylinderBasis> = {
    unformed: basis.method === 'galerkin' ? { ...basis, unformed: true } : undefined,
    method: basis.method === 'galerkin' ? 'cholesky' : 'lu',
    blocks: blocksOf,
    sizes: (id) => [sizeOf(id)],
    unknowns: (reach) => blocksOf(reach).map(sizeOf),
    fillExpense: (blocks) => formedExpense(basis, paritiesOf(blocks)),
    testExpense() {
      const points = basisSize(basis.u) * basisSize(basis.v);
      return { operations: 8 * points * (basisSize(basis.u) + basisSize(basis.v)), bytes: 150 * points, points };
    },
    directionOperations: () => 10_000 + 300 * basis.u.sines,
    tableLengths: (blocks) => cylinderTableLengths(basis, paritiesOf(blocks)),
    fill: (blocks, tables) => cylinderSteps(basis, blocks, tables),
    reflector: (reach, blocks) =>
      cylinderReflector(
        basis,
        blocksOf(reach).map((id) => blockOf(blocks, id)),
      ),
  };
  return basis.unformed ? unformedMirror(basis, formed) : formed;
}
