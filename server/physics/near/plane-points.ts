// Points of a plane at which a field is wanted, and the squares into which the plane is cut.
import type { Range } from '../../../shared/vectors.ts';
import { type Address, heap, scratch } from '../../kernels/wasm.ts';

/** Columns of points: column i is at s[i], and holds the points from starts[i] up to starts[i + 1]. Both ascend. */
export interface PlanePoints {
  s: number[];
  starts: number[];
  /** In scratch memory. */
  t: Address;
}

export function planePoints(s: number[], columnAt: (column: number) => ArrayLike<number>): PlanePoints {
  const columns = s.map((_, column) => columnAt(column));
  const starts = [0];
  for (const { length } of columns) starts.push(starts[starts.length - 1] + length);
  const t = scratch.zeros(starts[s.length] + 1);
  columns.forEach((column, i) => heap.set(column, t / 8 + starts[i]));
  return { s, starts, t };
}

/** The first index in a range whose value is at least `least`, or the range's end. */
export function firstFrom(values: ArrayLike<number>, from: number, to: number, least: number): number {
  while (from < to) {
    const middle = (from + to) >> 1;
    if (values[middle] < least) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** The columns within a range of s. Like every range here, it excludes its end. */
export const columnsIn = ({ s }: PlanePoints, [from, to]: Range): Range => [
  firstFrom(s, 0, s.length, from),
  firstFrom(s, 0, s.length, to),
];

/** The points of a column within a range of t. */
export function pointsIn({ starts, t }: PlanePoints, column: number, range: Range): Range {
  const end = t / 8 + starts[column + 1];
  const first = firstFrom(heap, t / 8 + starts[column], end, range[0]);
  return [first - t / 8, firstFrom(heap, first, end, range[1]) - t / 8];
}

/** A square of the plane whose side is a power of two, and whose corners are multiples of it. */
export class Cell {
  readonly s: Range;
  readonly t: Range;
  readonly side: number;
  readonly parent: Cell | undefined;
  #quarters: Cell[] | undefined;

  constructor(s: number, t: number, side: number, parent?: Cell) {
    this.s = [s, s + side];
    this.t = [t, t + side];
    this.side = side;
    this.parent = parent;
  }

  get quarters(): Cell[] {
    const half = this.side / 2;
    return (this.#quarters ??= [0, 1, 2, 3].map(
      (i) => new Cell(this.s[0] + (i & 1) * half, this.t[0] + (i >> 1) * half, half, this),
    ));
  }

  holdsAny(points: PlanePoints): boolean {
    const [first, end] = columnsIn(points, this.s);
    for (let column = first; column < end; column++) {
      const [from, to] = pointsIn(points, column, this.t);
      if (from < to) return true;
    }
    return false;
  }
}
