// A sheet's current as point sources on boxes of intervals, in the layout of kernels/assembly/box-field.ts.
// Boxes are built on demand and kept in the kernels' memory, where neighbouring targets find them.
import { addProduct, load, type Operand, operandAt, transposed } from '../../../kernels/matrix.ts';
import { type Address, type Arena, cacheArena, heap, scratch, withScratch } from '../../../kernels/wasm.ts';
import { partRule, POLYNOMIAL_ORDER, type Resampling } from '../../numerics/resampling.ts';
import { type Interval, rootInterval } from './moments.ts';
import { type Profile, profileOf } from './profile.ts';
import { alongHeight, COMPONENTS, type SheetCurrent } from './sheet-current.ts';

/** For each of the three components, `rows` × (`columns` real parts, `columns` imaginary parts). */
interface Sources {
  address: Address;
  rows: number;
  columns: number;
}

/** One interval along z, at one order, with its boxes. */
type Column = { nodes: Float64Array; boxes: Map<number, Address> } & (
  | {
      /** The coefficients summed along z, with a row for each function of u. */
      partial: Sources;
    }
  | {
      /** The polynomial interval that it is a part of, whose boxes give its own. */
      within: Interval;
      rule: Resampling;
    }
);

/** Writes x, y, tx and ty for each node of the profile, and returns the address after them. */
export function writePoints(address: Address, profile: Profile, nodes: Float64Array): Address {
  let at = address / 8;
  for (let i = 0; i < nodes.length; i++) {
    heap[at++] = profile.x(nodes[i]);
    heap[at++] = profile.y(nodes[i]);
    heap[at++] = profile.halfWidth;
    heap[at++] = profile.halfWidth * profile.slope(nodes[i], nodes[i]);
  }
  return 8 * at;
}

/** A box starts with x, y, tx and ty for each row, and z for each column. */
const geometryLength = (rows: number, columns: number): number => 4 * rows + columns;

const sourcesIn = (box: Address, rows: number, columns: number): Sources => ({
  address: box + 8 * geometryLength(rows, columns),
  rows,
  columns,
});

/** Real and imaginary parts of every component: the runs of `columns` numbers that some sources hold. */
const runsOf = (rows: number): number => 2 * COMPONENTS.length * rows;

const noSources = (arena: Arena, rows: number, columns: number): Sources => ({
  address: arena.zeros(runsOf(rows) * columns),
  rows,
  columns,
});

/** One component, as a real matrix of rows × 2·columns. */
const componentOf = ({ address, rows, columns }: Sources, index: number): Operand =>
  operandAt(address + 16 * index * rows * columns, rows, 2 * columns, false);

/** Nodes × a polynomial interval's own nodes. */
const transferOf = ({ nodes, transfer }: Resampling): Operand =>
  operandAt(transfer, nodes.length, POLYNOMIAL_ORDER, false);

/** Moves a polynomial interval's sources to another rule along z. */
function resampleAlong(out: Sources, { address, rows, columns }: Sources, rule: Resampling): void {
  const before = operandAt(address, runsOf(rows), columns, false);
  const after = operandAt(out.address, runsOf(rows), out.columns, false);
  addProduct(runsOf(rows), out.columns, columns, 1, before, transposed(transferOf(rule)), after);
}

/** Sums the rows of `partial` into those of `out`: the current along t by the weights `current`, the rest by `charge`. */
function sumAcross(out: Sources, partial: Sources, current: Operand, charge = current): void {
  for (let c = 0; c < COMPONENTS.length; c++)
    addProduct(
      out.rows,
      2 * out.columns,
      partial.rows,
      1,
      c ? charge : current,
      componentOf(partial, c),
      componentOf(out, c),
    );
}

export class SourceBoxes {
  readonly u: Interval;
  readonly v: Interval;
  readonly #current: SheetCurrent;
  readonly #profile: Profile;
  readonly #coefficients: Operand[];
  readonly #columns = new Map<number, Column>();
  readonly #rules = new Map<number, Resampling>();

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
    const partial = noSources(scratch, POLYNOMIAL_ORDER, along.nodes.length);
    resampleAlong(partial, this.#sourcesOf(u, POLYNOMIAL_ORDER, v, POLYNOMIAL_ORDER), along);
    const { box, sources } = this.#emptyBox(scratch, across.nodes, along.nodes);
    sumAcross(sources, partial, transferOf(across));
    return box;
  }

  #sourcesOf(u: Interval, rows: number, v: Interval, columns: number): Sources {
    return sourcesIn(this.box(u, rows, v, columns), rows, columns);
  }

  /** Gauss's rule on a part of a polynomial interval. */
  #ruleAcross(within: Interval, part: Interval, order: number): Resampling {
    const key = 256 * part.id + order;
    let rule = this.#rules.get(key);
    if (!rule) this.#rules.set(key, (rule = partRule(within, part, order, cacheArena)));
    return rule;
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
      const rule = partRule(v.within, v, order, cacheArena);
      return { nodes: rule.nodes, boxes: new Map(), within: v.within, rule };
    }
    const moments = v.moments(order);
    const weights = { current: load(moments.current), charge: load(moments.charge) };
    const partial = noSources(cacheArena, rows, order);
    COMPONENTS.forEach((component, c) => {
      const { kind, scale } = alongHeight(this.#current)[component];
      const sums = { ...componentOf(partial, c), plane: 8 * order };
      addProduct(rows, order, columns, scale, this.#coefficients[c], transposed(weights[kind]), sums);
    });
    return { nodes: moments.nodes, boxes: new Map(), partial };
  }

  #buildBox(u: Interval, rows: number, v: Interval, column: Column): Address {
    const rule = u.within && this.#ruleAcross(u.within, u, rows);
    const across = rule?.nodes ?? u.moments(rows).nodes;
    const { box, sources } = this.#emptyBox(cacheArena, across, column.nodes);
    if (u.within && rule) {
      sumAcross(sources, this.#sourcesOf(u.within, POLYNOMIAL_ORDER, v, sources.columns), transferOf(rule));
    } else if ('within' in column) {
      resampleAlong(sources, this.#sourcesOf(u, rows, column.within, POLYNOMIAL_ORDER), column.rule);
    } else {
      const { current, charge } = u.moments(rows);
      withScratch(() => sumAcross(sources, column.partial, load(current), load(charge)));
    }
    return box;
  }

  /** A box with its geometry, and its sources, which are zero. */
  #emptyBox(arena: Arena, us: Float64Array, vs: Float64Array): { box: Address; sources: Sources } {
    const { halfHeight } = this.#current.sheet;
    const box = arena.zeros(geometryLength(us.length, vs.length) + runsOf(us.length) * vs.length);
    let at = writePoints(box, this.#profile, us) / 8;
    for (const node of vs) heap[at++] = halfHeight * node;
    return { box, sources: sourcesIn(box, us.length, vs.length) };
  }
}
