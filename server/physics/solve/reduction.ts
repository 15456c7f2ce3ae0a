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
  joinRows,
  rowsOf,
  scaledBy,
} from '../../kernels/matrix.ts';
import type { Block, Incidence, Reflector, System } from '../bodies/body.ts';
import { type BodyCurrent, type MirrorBasis, mirrorBody } from '../bodies/kinds.ts';
import type { Order } from '../bodies/strip/ports.ts';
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
    const tested = joinColumns(incidences.map(this.#reflector.test));
    const right = this.#bySystem(tested, ({ factor }, rows) =>
      factor.method === 'lu' ? solveLu(factor.matrix, factor.pivots, rows) : substitute(factor.matrix, rows, 'forward'),
    );
    return { left: this.#reflector.systems.some(({ factor }) => factor.method === 'lu') ? tested : right, right };
  }

  /** The same on the coarse basis, for nothing: its factor is the leading part of the Cholesky factor. */
  truncated(right: ComplexMatrix, order: Order): ComplexMatrix {
    if (order === 'full') return right;
    return this.#bySystem(right, ({ coarse }, rows) =>
      addBlock(complexMatrix(rows.rows, rows.columns), rowsOf(rows, 0, coarse)),
    );
  }

  /** One current for each column. */
  currents(right: ComplexMatrix): BodyCurrent[] {
    const unknowns = this.#bySystem(scaledBy(right, -1), ({ factor }, rows) =>
      factor.method === 'lu' ? rows : substitute(factor.matrix, rows, 'backward'),
    );
    return Array.from({ length: right.columns }, (_, column) => this.#reflector.current(columnsOf(unknowns, column)));
  }

  #bySystem(all: ComplexMatrix, work: (system: System, rows: ComplexMatrix) => ComplexMatrix): ComplexMatrix {
    let first = 0;
    const parts = this.#reflector.systems.map((system) => {
      const { factor } = system;
      const size = factor.method === 'lu' ? factor.matrix.rows : factor.matrix.size;
      this.#checkpoint();
      return work(system, rowsOf(all, (first += size) - size, size));
    });
    return joinRows(parts, all.columns);
  }
}
