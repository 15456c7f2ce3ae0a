// A sheet's current as point sources on boxes of intervals, in the layout of kernels/assembly/box-field.ts.
// Boxes are built on demand and kept in the kernels' memory, where neighbouring targets find them.
import { addProduct, type Operand, operandAt } from '../kernels/matrix.ts';
import { type Address, cacheArena, heap, kernels, scratch, withScratch } from '../kernels/wasm.ts';
import type { CloseRule } from './close-rule.ts';
import { WAVENUMBER } from './constants.ts';
import { type Interval, POLYNOMIAL_ORDER, rootInterval } from './moments.ts';
import { type Profile, profileOf } from './profile.ts';
import { COMPONENTS, type SheetCurrent } from './sheet-current.ts';

/** The cache may hold this many times a sheet's coefficients, within these bytes. */
const CACHE = { times: 300, least: 12 * 2 ** 20, most: 88 * 2 ** 20 };

/** Counts the times that the cache has been emptied. */
let generation = 0;
let cacheBytes = CACHE.least;

interface Column {
  /** The coefficients summed along z, for each component: functions of u × (real parts, imaginary parts). */
  partial: Address[];
  boxes: Map<number, Address>;
}

export class SourceBoxes {
  readonly u: Interval;
  readonly v: Interval;
  readonly #current: SheetCurrent;
  readonly #profile: Profile;
  readonly #generation = generation;
  readonly #coefficients: Operand[];
  readonly #columns = new Map<number, Column>();

  /** `previous` if its boxes are still there, or a fresh start. Call it between targets: it may empty the cache. */
  static renewed(previous: SourceBoxes | undefined, current: SheetCurrent): SourceBoxes {
    if (cacheArena.top - cacheArena.start > cacheBytes) {
      cacheArena.top = cacheArena.start;
      cacheBytes = CACHE.least;
      generation++;
    }
    const usable = previous && previous.#generation === generation && !previous.u.overgrown && !previous.v.overgrown;
    return usable ? previous : new SourceBoxes(current);
  }

  private constructor(current: SheetCurrent) {
    this.#current = current;
    this.#profile = profileOf(current.sheet);
    this.u = rootInterval(current.u);
    this.v = rootInterval(current.v);
    this.#coefficients = COMPONENTS.map((component) => {
      const { rows, columns, data } = current[component];
      return operandAt(cacheArena.copy(data), rows, columns, true);
    });
    cacheBytes = Math.max(cacheBytes, Math.min(CACHE.most, CACHE.times * current.charge.data.byteLength));
  }

  box(u: Interval, rows: number, v: Interval, columns: number): Address {
    const columnKey = 256 * v.id + columns;
    let column = this.#columns.get(columnKey);
    if (!column) this.#columns.set(columnKey, (column = this.#buildColumn(v, columns)));
    const boxKey = 256 * u.id + rows;
    let box = column.boxes.get(boxKey);
    if (box === undefined) column.boxes.set(boxKey, (box = this.#buildBox(u, rows, v, columns, column)));
    return box;
  }

  /** The same current on other nodes, in scratch memory. Both intervals must be `polynomial`. */
  resampled(u: Interval, across: CloseRule, v: Interval, along: CloseRule): Address {
    const order = POLYNOMIAL_ORDER;
    const [rows, columns] = [across.nodes.length, along.nodes.length];
    const weights = this.box(u, order, v, order) + 8 * 5 * order;
    const partial = scratch.zeros(6 * order * columns);
    kernels.multiplyAdd(6 * order, columns, order, 1, weights, order, 1, along.transfer, 1, order, partial, columns);
    const { box, sources } = this.#emptyBox(scratch, across.nodes, along.nodes);
    for (let c = 0, width = 2 * columns; c < 3; c++) {
      kernels.multiplyAdd(
        rows,
        width,
        order,
        1,
        across.transfer,
        order,
        1,
        partial + 8 * c * order * width,
        width,
        1,
        sources + 8 * c * rows * width,
        width,
      );
    }
    return box;
  }

  #buildColumn(v: Interval, order: number): Column {
    const { rows, columns } = this.#current.charge;
    const moments = v.moments(order);
    const partial = withScratch(() => {
      const [current, charge] = [scratch.copy(moments.current.data), scratch.copy(moments.charge.data)];
      const scales = [1, this.#current.sheet.halfHeight, 1 / WAVENUMBER ** 2];
      return [charge, current, charge].map((weights, c) => {
        const address = cacheArena.zeros(2 * rows * order);
        const right = { address: weights, rowStride: 1, columnStride: columns, plane: 0 };
        const sums = { address, rowStride: 2 * order, columnStride: 1, plane: 8 * order };
        addProduct(rows, order, columns, scales[c], this.#coefficients[c], right, sums);
        return address;
      });
    });
    return { partial, boxes: new Map() };
  }

  #buildBox(u: Interval, rows: number, v: Interval, columns: number, { partial }: Column): Address {
    const moments = u.moments(rows);
    const { box, sources } = this.#emptyBox(cacheArena, moments.nodes, v.moments(columns).nodes);
    withScratch(() => {
      const [current, charge] = [scratch.copy(moments.current.data), scratch.copy(moments.charge.data)];
      const size = moments.charge.columns;
      for (let c = 0, width = 2 * columns; c < 3; c++) {
        kernels.multiplyAdd(
          rows,
          width,
          size,
          1,
          c ? charge : current,
          size,
          1,
          partial[c],
          width,
          1,
          sources + 8 * c * rows * width,
          width,
        );
      }
    });
    return box;
  }

  /** A box with its geometry, and the address of its sources, which are zero. */
  #emptyBox(arena: typeof scratch, us: Float64Array, vs: Float64Array): { box: Address; sources: Address } {
    const profile = this.#profile;
    const { centreZ, halfHeight } = this.#current.sheet;
    const box = arena.zeros(4 * us.length + vs.length + 6 * us.length * vs.length);
    let at = box / 8;
    for (const node of us) {
      heap[at++] = profile.x(node);
      heap[at++] = profile.y(node);
      heap[at++] = profile.halfWidth;
      heap[at++] = profile.halfWidth * profile.slope(node, node);
    }
    for (const node of vs) heap[at++] = centreZ + halfHeight * node;
    return { box, sources: 8 * at };
  }
}
