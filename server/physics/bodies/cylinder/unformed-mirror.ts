// A cylinder for the iterative solve. Its systems are its modes, whose factors leave out the coupling between them.
import { clamp, type Range } from '../../../../shared/vectors.ts';
import { complexMatrix, type ComplexMatrix, from, type Operand } from '../../../kernels/matrix.ts';
import { heap, withScratch } from '../../../kernels/wasm.ts';
import { blockOf } from '../blocks.ts';
import { type Block, type MirrorBody, ORDERS, type Product, type Reflector } from '../body.ts';
import { unformedExpense } from './expense.ts';
import { applyTerms, expectedTerms } from './kronecker.ts';
import { type Indices, indicesIn, modeSizes } from './modes.ts';
import { COMPONENTS, sheetCurrent } from './sheet-current.ts';
import { sampleCylinder, testCylinder } from './testing.ts';
import { keptLength, termCount, unformedBlock } from './unformed-block.ts';
import { unformedSteps, unformedTableLengths } from './unformed-fill.ts';
import { allParities, type CylinderBasis, type Parity } from './unknowns.ts';

/** One part of a product: about its operations, and the least and the most of its terms. */
const PART = { operations: 3e8, least: 8, most: 64 };

const termOperations = ({ u, v }: Indices): number => u.length * v.length * (12 * u.length + 18 * v.length);

/** Of a matrix over all cells, those of one parity, as functions along z × functions across. */
function cellsOf(all: Operand, { u, v }: Parity): Operand {
  const { address, plane } = from(all, u ?? 0, v);
  return { address, plane, rowStride: 2, columnStride: (u === null ? 1 : 2) * all.rowStride };
}

/** Adds one block's coefficients, functions along z × functions across, to those over all cells. */
function addToCurrent({ rows, columns, data }: ComplexMatrix, { u, v }: Indices, { address }: Operand): void {
  for (let plane = 0, at = address / 8; plane < data.length; plane += rows * columns)
    for (const n of v) for (const m of u) data[plane + m * columns + n] += heap[at++];
}

function unformedReflector(basis: CylinderBasis, given: Block[]): Reflector<CylinderBasis> {
  const blocks = given.map((block) => unformedBlock(basis, block));
  let total = 0;
  const spaces = ORDERS.flatMap((_, o) =>
    blocks.map((block) => {
      const order = block.orders[o];
      return { ...order, block, first: (total += order.unknowns.count) - order.unknowns.count };
    }),
  );

  return {
    systems: spaces.flatMap(({ order, factors, unknowns }) =>
      modeSizes(unknowns.indices).map((size, mode) => ({ factor: factors[mode], coarse: size, only: order })),
    ),
    products: spaces.flatMap(({ block, unknowns, first }, space) => {
      const count = termCount(block);
      const size = clamp(PART.operations / termOperations(unknowns.indices), PART.least, PART.most);
      const parts = Math.ceil(count / size);
      // The last parts of all shrink, so that the threads end together.
      const shareBefore = (part: number): number => 1 - (1 - part / parts) ** (space === spaces.length - 1 ? 2 : 1);
      return Array.from({ length: parts }, (_, part): Product => ({
        first,
        count: unknowns.count,
        apply(all, result, error) {
          const used = termCount(block, error);
          const terms: Range = [Math.round(used * shareBefore(part)), Math.round(used * shareBefore(part + 1))];
          const source = { within: all, firstRow: first, column: 0 };
          result.data.fill(0);
          if (terms[0] === terms[1]) return;
          withScratch(() => {
            const [profile, axial, charge] = COMPONENTS.map((component) => unknowns.spread(component, source));
            applyTerms(block.terms, terms, basis.sheet.halfHeight, { profile, axial, charge }, (component, field) =>
              unknowns.collect(component, field, { within: result, firstRow: 0, column: 0 }),
            );
          });
        },
      }));
    }),
    test(incidence) {
      const within = complexMatrix(total, incidence.count);
      testCylinder(basis, incidence, (tested, column) => {
        for (const { block, unknowns, first } of spaces) {
          for (const component of COMPONENTS)
            unknowns.collect(component, cellsOf(tested[component], block.parity), { within, firstRow: first, column });
        }
      });
      return within;
    },
    current(within) {
      const current = sheetCurrent(basis);
      for (const { unknowns, first } of spaces) {
        for (const component of COMPONENTS) {
          const source = { within, firstRow: first, column: 0 };
          withScratch(() => addToCurrent(current[component], unknowns.indices, unknowns.spread(component, source)));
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
    sample: (incidence, share) => sampleCylinder(basis, incidence, share),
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
