// A round mirror's current as point sources, in the layout of kernels/assembly/point-field.ts.
// Positions are measured from the middle of the mirror, which keeps their digits at the pole.
import { type Conic, conicY, type Dish, flareAt } from '../../../../shared/scene/shapes/dish.ts';
import { plus, type Vector } from '../../../../shared/vectors.ts';
import { addProduct, type Operand, operandAt, transposed } from '../../../kernels/matrix.ts';
import { type Address, heap, scratch, view, withScratch } from '../../../kernels/wasm.ts';
import type { Rule } from '../../numerics/quadrature.ts';
import { harmonicCount, harmonicsAt } from './rings.ts';

/** A current's coefficients are harmonics × planes × rings. The planes are Re and Im of x, y, z and q. */
export const PLANES = 8;

/** A rule across the mirror, with the current's weights at its nodes as harmonics × planes × nodes. */
export interface RadialRule {
  radii: Float64Array;
  weights: Address;
}

/** y − y₀ between the points (x₀, z₀) and (x₀ + dx, z₀ + dz), without cancellation. */
export function riseFrom(conic: Conic, x0: number, z0: number): (dx: number, dz: number) => number {
  const { curvature, flare } = conic;
  const square = x0 * x0 + z0 * z0;
  const here = flareAt(conic, square);
  return (dx, dz) => {
    const growth = dx * (2 * x0 + dx) + dz * (2 * z0 + dz);
    return (curvature * growth) / (flare === 0 ? 2 : here + Math.sqrt(1 + flare * (square + growth)));
  };
}

/** The same for a box: its plane of y, from those of x and z. A call for each point would cost more than its sum. */
export function writeRises(box: Address, count: number, conic: Conic, x0: number, z0: number): void {
  const { curvature, flare } = conic;
  const square = x0 * x0 + z0 * z0;
  const here = flareAt(conic, square);
  for (let at = box / 8, end = at + count; at < end; at++) {
    const growth = heap[at] * (2 * x0 + heap[at]) + heap[at + 2 * count] * (2 * z0 + heap[at + 2 * count]);
    heap[at + count] = (curvature * growth) / (here + Math.sqrt(1 + flare * (square + growth)));
  }
}

export const middleOf = (dish: Dish): Vector => plus(dish.origin, [dish.offset, conicY(dish, dish.offset ** 2), 0]);

/** The tensor rule of radii × angles, with the harmonics up to `highest`. */
export function writeSources(
  out: Address,
  conic: Conic,
  { radii, weights }: RadialRule,
  around: Rule,
  highest: number,
): void {
  const [rows, columns] = [radii.length, around.nodes.length];
  const count = rows * columns;
  for (let j = 0; j < columns; j++) {
    const cos = conic.radius * Math.cos(around.nodes[j]);
    const sin = conic.radius * Math.sin(around.nodes[j]);
    for (let i = 0, at = out / 8 + j; i < rows; i++, at += columns) {
      heap[at] = radii[i] * cos;
      heap[at + 2 * count] = radii[i] * sin;
    }
  }
  writeRises(out, count, conic, conic.offset, 0);
  heap.fill(0, out / 8 + 3 * count, out / 8 + 11 * count);
  withScratch(() => {
    const length = harmonicCount(highest) * columns;
    const waves = operandAt(scratch.reserve(length), harmonicCount(highest), columns, false);
    harmonicsAt(highest, around.nodes, around.weights, view(waves.address, length));
    const byRow = transposed(operandAt(weights, harmonicCount(highest), PLANES * rows, false));
    addProduct(
      PLANES * rows,
      columns,
      harmonicCount(highest),
      1,
      byRow,
      waves,
      operandAt(out + 24 * count, PLANES * rows, columns, false),
    );
  });
}

/** Sums coefficients over the rings, into harmonics × planes × nodes. `shares` is rings × nodes, by the parity of n. */
export function addRingSums(
  out: Address,
  coefficients: Address,
  shares: Operand[],
  size: { rings: number; nodes: number; highest: number },
): void {
  const { rings, nodes, highest } = size;
  const rows = 2 * PLANES;
  for (let n = 0; n <= highest; n++) {
    const sums = operandAt(out + 8 * n * rows * nodes, rows, nodes, false);
    addProduct(
      rows,
      nodes,
      rings,
      1,
      operandAt(coefficients + 8 * n * rows * rings, rows, rings, false),
      shares[n % 2],
      sums,
    );
  }
}
