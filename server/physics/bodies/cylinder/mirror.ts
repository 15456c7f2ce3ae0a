// A parabolic cylinder or a flat plate as the solve sees it. Its blocks are its parities.
import { complexMatrix } from '../../../kernels/matrix.ts';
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

  /** Calls `visit` with the row of each unknown's real and imaginary part, and those of its cell in a component. */
  function eachTerm(visit: (component: Component, row: number, cell: number, weight: number) => void): void {
    const cells = basisSize(basis.u) * basisSize(basis.v);
    lists.reduce((first, list) => {
      for (const component of COMPONENTS) {
        for (let i = 0; i < list.count; i++) {
          visit(component, first + i, list.cell[i], list[component][i]);
          visit(component, total + first + i, cells + list.cell[i], list[component][i]);
        }
      }
      return first + list.count;
    }, 0);
  }

  return {
    systems: blocks.map(({ factors: [factor] }, i) => ({ factor, coarse: lists[i].coarse })),
    test(incidence) {
      const { count } = incidence;
      const tested = testCylinder(basis, incidence);
      const result = complexMatrix(total, count);
      eachTerm((component, row, cell, weight) => {
        const { data } = tested[component];
        for (let j = 0; j < count; j++) result.data[row * count + j] += weight * data[cell * count + j];
      });
      return result;
    },
    current(unknowns) {
      const current = sheetCurrent(basis);
      eachTerm((component, row, cell, weight) => (current[component].data[cell] += weight * unknowns.data[row]));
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
