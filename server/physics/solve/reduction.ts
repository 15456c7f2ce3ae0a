// A factored mirror, as the other bodies see it. For tested fields V and the mirror's matrix S, both methods give
// a `left` and a `right` with Vᵀ·S⁻¹·V = leftᵀ·right, and a way back from `right` to the current −S⁻¹·V.
import { substitute } from '../../kernels/cholesky.ts';
import { solveLu } from '../../kernels/lu.ts';
import {
  addBlock,
  columnsOf,
  complexMatrix,
  type ComplexMatrix,
  joinColumns,
  rowsOf,
  scaledBy,
  setBlock,
} from '../../kernels/matrix.ts';
import { innerProducts } from '../../kernels/tall.ts';
import { sizeOf } from '../bodies/blocks.ts';
import type { Block, Incidence, Order, Reflector, System } from '../bodies/body.ts';
import { type BodyCurrent, type MirrorBasis, mirrorBody } from '../bodies/kinds.ts';
import type { MirrorPlan } from './plan.ts';

export interface Reduced {
  left: ComplexMatrix;
  right: ComplexMatrix;
}

export class ReducedMirror {
  readonly #reflector: Reflector<MirrorBasis>;
  readonly #checkpoint: () => void;

  constructor({ basis, reach }: MirrorPlan, blocks: Block[], checkpoint: () => void) {
    this.#reflector = mirrorBody(basis).reflector(reach, blocks);
    this.#checkpoint = checkpoint;
  }

  /** The fields of all `incidences`, side by side. */
  reduce(incidences: Incidence[]): Reduced {
    const parts = incidences.map(this.#reflector.test);
    const tested = parts.length === 1 ? parts[0] : joinColumns(parts);
    const keepsTested = this.#reflector.systems.some(({ factor }) => factor.method === 'lu');
    const right = this.#bySystem(keepsTested ? scaledBy(tested, 1) : tested, ({ factor }, rows) =>
      factor.method === 'lu' ? solveLu(factor.matrix, factor.pivots, rows) : substitute(factor.matrix, rows, 'forward'),
    );
    return { left: tested, right };
  }

  /** The same on one order's basis. */
  truncated(right: ComplexMatrix, order: Order): ComplexMatrix {
    const result = complexMatrix(right.rows, right.columns);
    for (const [first, count] of this.#rowsIn(order)) setBlock(result, rowsOf(right, first, count), first);
    return result;
  }

  /** Vᵀ·S⁻¹·V on one order's basis. */
  echo({ left, right }: Reduced, order: Order): ComplexMatrix {
    const sum = complexMatrix(left.columns, right.columns);
    for (const [first, count] of this.#rowsIn(order)) {
      this.#checkpoint();
      addBlock(sum, innerProducts(left, right, [first, first + count]));
    }
    return sum;
  }

  /** One current for each column. */
  currents(right: ComplexMatrix): BodyCurrent[] {
    const unknowns = this.#bySystem(scaledBy(right, -1), ({ factor }, rows) =>
      factor.method === 'lu' ? rows : substitute(factor.matrix, rows, 'backward'),
    );
    return Array.from({ length: right.columns }, (_, column) => this.#reflector.current(columnsOf(unknowns, column)));
  }

  /** A coarse factor comes for nothing: it is the leading part of the Cholesky factor. */
  *#rowsIn(order: Order): Generator<[first: number, count: number]> {
    let first = 0;
    for (const { factor, coarse, only = order } of this.#reflector.systems) {
      if (only === order) yield [first, order === 'full' ? sizeOf(factor) : coarse];
      first += sizeOf(factor);
    }
  }

  /** In place. */
  #bySystem(all: ComplexMatrix, work: (system: System, rows: ComplexMatrix) => ComplexMatrix): ComplexMatrix {
    let first = 0;
    for (const system of this.#reflector.systems) {
      const size = sizeOf(system.factor);
      this.#checkpoint();
      setBlock(all, work(system, rowsOf(all, first, size)), first);
      first += size;
    }
    return all;
  }
}
