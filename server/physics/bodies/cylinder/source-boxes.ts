// A sheet's current as point sources on boxes of intervals, in the layout of kernels/assembly/box-field.ts.
// Boxes are built on demand and kept in the kernels' memory, where neighbouring targets find them.
import { addProduct, type Operand, operandAt } from '../../../kernels/matrix.ts';
import { type Address, cacheArena, heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { partRule, POLYNOMIAL_ORDER, type Resampling } from '../../numerics/resampling.ts';
import { type Interval, rootInterval } from './moments.ts';
import { type Profile, profileOf } from './profile.ts';
import { COMPONENTS, type SheetCurrent } from './sheet-current.ts';

interface Column {
  nodes: Float64Array;
  /** The coefficients summed along z: components × functions of u × (real parts, imaginary parts). */
  partial: Address;
  boxes: Map<number, Address>;
}

type Arena = typeof scratch;

/** Each of `rows` rows of a polynomial interval's moments, as weights on another rule. */
function resampledAlong(arena: Arena, moments: Address, rows: number, { nodes, transfer }: Resampling): Address {
  const order = POLYNOMIAL_ORDER;
  const result = arena.zeros(rows * nodes.length);
  kernels.multiplyAdd(rows, nodes.length, order, 1, moments, order, 1, transfer, 1, order, result, nodes.length);
  return result;
}

/** Sums each component of `partial` across, over `depth`: the first with the weights `current`, the rest with `charge`. */
function addSources(
  sources: Address,
  rows: number,
  width: number,
  depth: number,
  current: Address,
  charge: Address,
  partial: Address,
): void {
  for (let c = 0; c < 3; c++) {
    kernels.multiplyAdd(
      rows,
      width,
      depth,
      1,
      c ? charge : current,
      depth,
      1,
      partial + 8 * c * depth * width,
      width,
      1,
      sources + 8 * c * rows * width,
      width,
    );
  }
}

export class SourceBoxes {
  readonly u: Interval;
  readonly v: Interval;
  readonly #current: SheetCurrent;
  readonly #profile: Profile;
  readonly #coefficients: Operand[];
  readonly #columns = new Map<number, Column>();

  constructor(current: SheetCurrent) {
    this.#current = current;
    this.#profile = profileOf(current.sheet);
    this.u = rootInterval(current.u);
    this.v = rootInterval(current.v);
    this.#coefficients = COMPONENTS.map((component) => {
      const { rows, columns, data } = current[component];
      return operandAt(cacheArena.copy(data), rows, columns, true);
    });
  }

  box(u: Interval, rows: number, v: Interval, columns: number): Address {
    const column = this.#column(v, columns);
    const boxKey = 256 * u.id + rows;
    let box = column.boxes.get(boxKey);
    if (box === undefined) column.boxes.set(boxKey, (box = this.#buildBox(u, rows, v, column)));
    return box;
  }

  /** The same current on other nodes, in scratch memory. Both intervals must be `polynomial`. */
  resampled(u: Interval, across: Resampling, v: Interval, along: Resampling): Address {
    const order = POLYNOMIAL_ORDER;
    const [rows, columns] = [across.nodes.length, along.nodes.length];
    const partial = resampledAlong(scratch, this.#sourcesOf(u, v, order), 6 * order, along);
    const { box, sources } = this.#emptyBox(scratch, across.nodes, along.nodes);
    addSources(sources, rows, 2 * columns, order, across.transfer, across.transfer, partial);
    return box;
  }

  /** The sources of a polynomial interval's own box. */
  #sourcesOf(u: Interval, v: Interval, columns: number): Address {
    return this.box(u, POLYNOMIAL_ORDER, v, columns) + 8 * (4 * POLYNOMIAL_ORDER + columns);
  }

  #column(v: Interval, order: number): Column {
    const key = 256 * v.id + order;
    let column = this.#columns.get(key);
    if (!column) this.#columns.set(key, (column = withScratch(() => this.#buildColumn(v, order))));
    return column;
  }

  #buildColumn(v: Interval, order: number): Column {
    const { rows, columns } = this.#current.charge;
    if (v.within) {
      const rule = partRule(v.within, v, order);
      const partial = resampledAlong(cacheArena, this.#column(v.within, POLYNOMIAL_ORDER).partial, 6 * rows, rule);
      return { nodes: rule.nodes, partial, boxes: new Map() };
    }
    const moments = v.moments(order);
    const [current, charge] = [scratch.copy(moments.current.data), scratch.copy(moments.charge.data)];
    const scales = [1, this.#current.sheet.halfHeight, 1 / WAVENUMBER ** 2];
    const partial = cacheArena.zeros(6 * rows * order);
    [charge, current, charge].forEach((weights, c) => {
      const right = { address: weights, rowStride: 1, columnStride: columns, plane: 0 };
      const sums = {
        address: partial + 16 * c * rows * order,
        rowStride: 2 * order,
        columnStride: 1,
        plane: 8 * order,
      };
      addProduct(rows, order, columns, scales[c], this.#coefficients[c], right, sums);
    });
    return { nodes: moments.nodes, partial, boxes: new Map() };
  }

  #buildBox(u: Interval, rows: number, v: Interval, { nodes, partial }: Column): Address {
    return withScratch(() => {
      if (u.within) {
        const whole = this.#sourcesOf(u.within, v, nodes.length);
        const rule = partRule(u.within, u, rows);
        const { box, sources } = this.#emptyBox(cacheArena, rule.nodes, nodes);
        addSources(sources, rows, 2 * nodes.length, POLYNOMIAL_ORDER, rule.transfer, rule.transfer, whole);
        return box;
      }
      const { current, charge, nodes: across } = u.moments(rows);
      const { box, sources } = this.#emptyBox(cacheArena, across, nodes);
      addSources(
        sources,
        rows,
        2 * nodes.length,
        charge.columns,
        scratch.copy(current.data),
        scratch.copy(charge.data),
        partial,
      );
      return box;
    });
  }

  /** A box with its geometry, and the address of its sources, which are zero. */
  #emptyBox(arena: Arena, us: Float64Array, vs: Float64Array): { box: Address; sources: Address } {
    const profile = this.#profile;
    const { halfHeight } = this.#current.sheet;
    const box = arena.zeros(4 * us.length + vs.length + 6 * us.length * vs.length);
    let at = box / 8;
    for (const node of us) {
      heap[at++] = profile.x(node);
      heap[at++] = profile.y(node);
      heap[at++] = profile.halfWidth;
      heap[at++] = profile.halfWidth * profile.slope(node, node);
    }
    for (const node of vs) heap[at++] = halfHeight * node;
    return { box, sources: 8 * at };
  }
}
