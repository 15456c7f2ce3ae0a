// The near field of one sheet. The sheet is cut into boxes, each far enough from the target for its own few sources.
// Large boxes use G. Once a box near the target is small, ΔG is summed on that box's fixed rule, and only G0, which
// holds the singularity, goes on down to the boxes inside it.
import { addProduct, load, type Operand, operandAt } from '../kernels/matrix.ts';
import { type Address, cacheArena, heap, kernels, scratch, withScratch } from '../kernels/wasm.ts';
import type { Complex } from '../../shared/results.ts';
import { WAVENUMBER } from './constants.ts';
import { clamp, convergenceRate } from './convergence.ts';
import { type Interval, rootInterval } from './moments.ts';
import { type Profile, profileOf } from './profile.ts';
import { COMPONENTS, type SheetCurrent } from './sheet-current.ts';

const [WHOLE, SINGULAR, REGULAR] = [0, 1, 2];
/** The half-length, in wavelengths, of a box that is small enough for ΔG's rule, and that rule's order. */
const REGULAR_HALF = 0.06;
const REGULAR_ORDER = 10;
/** Shorter intervals of u would lose their nodes to rounding. */
const SHORTEST = 2 ** -44;
const CACHE_BYTES = 80 * 2 ** 20;

/** Counts the times that the cache has been emptied; a field whose count is behind has lost its sources. */
let generation = 0;

interface Column {
  /** The coefficients summed along z, for each component: functions of u × (real parts, imaginary parts). */
  partial: Address[];
  boxes: Map<number, Address>;
}

export class SheetField {
  readonly #current: SheetCurrent;
  readonly #profile: Profile;
  #generation = -1;
  #roots!: [Interval, Interval];
  #coefficients: Operand[] = [];
  #columns = new Map<number, Column>();
  // The call in progress.
  #target = { x: 0, y: 0, z: 0, decay: 0, magnetic: false, out: 0, zeros: [] as Complex[] };

  constructor(current: SheetCurrent) {
    this.#current = current;
    this.#profile = profileOf(current.sheet);
  }

  /** Adds the sums of `addBoxField` to `out`, with errors near exp(−decay) of each box's share. */
  add(out: Address, x: number, y: number, z: number, magnetic: boolean, decay: number): void {
    if (cacheArena.top - cacheArena.start > CACHE_BYTES) {
      cacheArena.top = cacheArena.start;
      generation++;
    }
    if (this.#generation !== generation) this.#restart();
    this.#target = { x, y, z, decay, magnetic, out, zeros: this.#profile.zeros(x, y) };
    this.#visit(this.#roots[0], this.#roots[1], WHOLE);
  }

  #restart(): void {
    this.#generation = generation;
    this.#roots = [rootInterval(this.#current.u), rootInterval(this.#current.v)];
    this.#columns = new Map();
    this.#coefficients = COMPONENTS.map((component) => {
      const { rows, columns, data } = this.#current[component];
      return operandAt(cacheArena.copy(data), rows, columns, true);
    });
  }

  #visit(u: Interval, v: Interval, kernel: number): void {
    const profile = this.#profile;
    const { centreZ, halfHeight } = this.#current.sheet;
    const { x, y, z, decay, zeros } = this.#target;
    const speed = profile.speed(u.from, u.to);
    const halfU = (speed * (u.to - u.from)) / 2;
    const halfV = (halfHeight * (v.to - v.from)) / 2;

    // Each axis sees the singularity from the nearest point along the other.
    const height = (z - centreZ) / halfHeight;
    const lift = ((height - clamp(height, v.from, v.to)) * halfHeight) / speed;
    let rateU = Infinity;
    let nearest = Infinity;
    for (const zero of zeros) {
      rateU = Math.min(rateU, convergenceRate(u.from, u.to, zero[0], Math.sqrt(zero[1] * zero[1] + lift * lift)));
      const foot = clamp(zero[0], u.from, u.to);
      nearest = Math.min(nearest, (profile.x(foot) - x) ** 2 + (profile.y(foot) - y) ** 2);
    }
    const rateV = convergenceRate(v.from, v.to, height, Math.sqrt(nearest) / halfHeight);
    const k = kernel === WHOLE ? WAVENUMBER : 0;
    const orderU = u.orderFor(k * halfU, rateU, decay) || (u.to - u.from < SHORTEST ? REGULAR_ORDER : 0);
    const orderV = v.orderFor(k * halfV, rateV, decay) || (v.to - v.from < SHORTEST ? REGULAR_ORDER : 0);
    if (orderU && orderV) return this.#sum(u, orderU, v, orderV, kernel);

    if (kernel === WHOLE && Math.max(halfU, halfV) <= REGULAR_HALF) {
      this.#sum(u, REGULAR_ORDER, v, REGULAR_ORDER, REGULAR);
      kernel = SINGULAR;
    }
    if (orderV || (!orderU && halfU > halfV)) {
      for (const half of u.halves) this.#visit(half, v, kernel);
    } else {
      for (const half of v.halves) this.#visit(u, half, kernel);
    }
  }

  #sum(u: Interval, rows: number, v: Interval, columns: number, kernel: number): void {
    const columnKey = 64 * v.id + columns;
    let column = this.#columns.get(columnKey);
    if (!column) this.#columns.set(columnKey, (column = this.#buildColumn(v, columns)));
    const boxKey = 64 * u.id + rows;
    let box = column.boxes.get(boxKey);
    if (box === undefined) column.boxes.set(boxKey, (box = this.#buildBox(u, rows, v, columns, column)));
    const { x, y, z, magnetic, out } = this.#target;
    kernels.addBoxField(out, box, rows, columns, kernel, magnetic, x, y, z);
  }

  #buildColumn(v: Interval, order: number): Column {
    const { rows, columns } = this.#current.charge;
    const moments = v.moments(order);
    const partial = withScratch(() => {
      const [current, charge] = [moments.current, moments.charge].map(({ data }) => scratch.copy(data));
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

  /** In the layout of kernels/assembly/box-field.ts. */
  #buildBox(u: Interval, rows: number, v: Interval, columns: number, { partial }: Column): Address {
    const profile = this.#profile;
    const { centreZ, halfHeight } = this.#current.sheet;
    const moments = u.moments(rows);
    const box = cacheArena.zeros(4 * rows + columns + 6 * rows * columns);
    let at = box / 8;
    for (const node of moments.nodes) {
      heap[at++] = profile.x(node);
      heap[at++] = profile.y(node);
      heap[at++] = profile.halfWidth;
      heap[at++] = profile.halfWidth * profile.slope(node, node);
    }
    for (const node of v.moments(columns).nodes) heap[at++] = centreZ + halfHeight * node;
    withScratch(() => {
      const [current, charge] = [load(moments.current), load(moments.charge)];
      const size = moments.charge.columns;
      const width = 2 * columns;
      [current, charge, charge].forEach(({ address }, c) =>
        kernels.multiplyAdd(
          rows,
          width,
          size,
          1,
          address,
          size,
          1,
          partial[c],
          width,
          1,
          8 * (at + c * rows * width),
          width,
        ),
      );
    });
    return box;
  }
}
