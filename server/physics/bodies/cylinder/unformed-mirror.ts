// A cylinder for the iterative solve. Its systems are its modes, whose factors leave out the coupling between them.
import { complexMatrix, type ComplexMatrix, joinRows, rowsOf } from '../../../kernels/matrix.ts';
import { clamp } from '../../../../shared/vectors.ts';
import { blockOf } from '../blocks.ts';
import { type Block, type MirrorBody, ORDERS, type Product, type Reflector } from '../body.ts';
import { basisSize } from './basis.ts';
import { unformedExpense } from './expense.ts';
import { applyTerms, expectedTerms } from './kronecker.ts';
import { type Indices, indicesIn, modeSizes } from './modes.ts';
import { COMPONENTS, sheetCurrent } from './sheet-current.ts';
import { testCylinder } from './testing.ts';
import { keptLength, unformedBlock } from './unformed-block.ts';
import { unformedSteps, unformedTableLengths } from './unformed-fill.ts';
import { allParities, type CylinderBasis } from './unknowns.ts';

/** One part of a product: about its operations, and the least and the most of its terms. */
const PART = { operations: 3e8, least: 8, most: 64 };

const termOperations = ({ u, v }: Indices): number => u.length * v.length * (12 * u.length + 18 * v.length);

function unformedReflector(basis: CylinderBasis, given: Block[]): Reflector<CylinderBasis> {
  const blocks = given.map((block) => unformedBlock(basis, block));
  let total = 0;
  const spaces = ORDERS.flatMap((_, o) =>
    blocks.map((block) => {
      const order = block.orders[o];
      return { ...order, block, first: (total += order.unknowns.count) - order.unknowns.count };
    }),
  );
  const cells = basisSize(basis.u) * basisSize(basis.v);

  /** Visits the real and the imaginary part of each cell, with its place in functions along z × functions across. */
  function eachCell({ u, v }: Indices, visit: (cell: number, place: number) => void): void {
    const columns = basisSize(basis.v);
    let place = 0;
    for (const plane of [0, cells]) for (const n of v) for (const m of u) visit(plane + m * columns + n, place++);
  }

  return {
    systems: spaces.flatMap(({ order, factors, unknowns }) =>
      modeSizes(unknowns.indices).map((size, mode) => ({ factor: factors[mode], coarse: size, only: order })),
    ),
    products: spaces.flatMap(({ block, unknowns, first }) => {
      const [count] = block.count;
      const size = clamp(PART.operations / termOperations(unknowns.indices), PART.least, PART.most);
      const parts = Math.ceil(count / size);
      return Array.from({ length: parts }, (_, part): Product => {
        const [from, to] = [part, part + 1].map((end) => Math.round((end * count) / parts));
        return {
          first,
          count: unknowns.count,
          of: (column) =>
            unknowns.collect(applyTerms(block.terms, [from, to], basis.sheet.halfHeight, unknowns.spread(column))),
        };
      });
    }),
    test(incidence) {
      const { count } = incidence;
      const tested = testCylinder(basis, incidence);
      const parts = spaces.map(({ unknowns }) => {
        const { u, v } = unknowns.indices;
        const [profile, axial, charge] = COMPONENTS.map((component): ComplexMatrix => {
          const [own, { data }] = [complexMatrix(v.length, u.length * count), tested[component]];
          eachCell(unknowns.indices, (cell, place) => {
            for (let j = 0; j < count; j++) own.data[place * count + j] = data[cell * count + j];
          });
          return own;
        });
        return unknowns.collect({ profile, axial, charge });
      });
      return joinRows(parts, count);
    },
    current(column) {
      const current = sheetCurrent(basis);
      for (const { unknowns, first } of spaces) {
        const spread = unknowns.spread(rowsOf(column, first, unknowns.count));
        for (const component of COMPONENTS) {
          const [from, to] = [spread[component].data, current[component].data];
          eachCell(unknowns.indices, (cell, place) => (to[cell] += from[place]));
        }
      }
      return { basis, coefficients: current.coefficients };
    },
  };
}

/** `formed` is the same mirror for a direct solve. */
export function unformedMirror(basis: CylinderBasis, formed: MirrorBody<CylinderBasis>): MirrorBody<CylinderBasis> {
  const parities = allParities(basis.sheet);
  const paritiesOf = (blocks: number[]) => blocks.map((id) => parities[id]);
  const spacesOf = (id: number): Indices[] => ORDERS.map((order) => indicesIn(basis, parities[id], order));
  const sizes = (id: number): number[] => spacesOf(id).flatMap(modeSizes);
  const productOperations = (blocks: number[]): number =>
    expectedTerms(basis) * blocks.flatMap(spacesOf).reduce((sum, indices) => sum + termOperations(indices), 0);
  return {
    ...formed,
    unformed: undefined,
    sizes,
    unknowns: (reach) => formed.blocks(reach).flatMap(sizes),
    keptLength: (id) => keptLength(basis, id),
    productOperations: (reach) => productOperations(formed.blocks(reach)),
    fillExpense: (blocks) => unformedExpense(basis, paritiesOf(blocks), productOperations(blocks)),
    tableLengths: (blocks) => unformedTableLengths(basis, paritiesOf(blocks)),
    fill: (blocks, tables) => unformedSteps(basis, blocks, tables),
    reflector: (reach, blocks) =>
      unformedReflector(
        basis,
        formed.blocks(reach).map((id) => blockOf(blocks, id)),
      ),
  };
}
