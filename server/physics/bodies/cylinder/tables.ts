// Basis functions at many points, as tables of functions × points in scratch memory.
// The count of points must be even.
import { matrix, type Matrix } from '../../../kernels/matrix.ts';
import { type Address, heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { type AxisBasis, basisSize } from './basis.ts';

/** `charge` is q, and `current` is w·sin θ. */
export const KINDS = ['charge', 'current'] as const;
export type Kind = (typeof KINDS)[number];

export function basisTables(basis: AxisBasis, cos: Address, sin: Address, count: number): Record<Kind, Address> {
  const length = basisSize(basis) * count;
  const tables = { charge: scratch.reserve(length), current: scratch.reserve(length) };
  const poles = scratch.reserve(2 * basis.poles.length);
  basis.poles.forEach((pole, i) => heap.set(pole, poles / 8 + 2 * i));
  kernels.tabulateBasis(tables.current, tables.charge, count, cos, sin, basis.sines, poles, basis.poles.length);
  return tables;
}

/** The functions at any number of angles, as angles × functions. */
export function functionsAt(basis: AxisBasis, angles: ArrayLike<number>): Record<Kind, Matrix> {
  const size = basisSize(basis);
  const count = angles.length + (angles.length & 1);
  return withScratch(() => {
    const [cos, sin] = [scratch.zeros(count), scratch.zeros(count)];
    for (let p = 0; p < angles.length; p++) {
      heap[cos / 8 + p] = Math.cos(angles[p]);
      heap[sin / 8 + p] = Math.sin(angles[p]);
    }
    const tables = basisTables(basis, cos, sin, count);
    const transposed = (table: Address): Matrix => {
      const result = matrix(angles.length, size);
      for (let c = 0; c < size; c++)
        for (let p = 0; p < angles.length; p++) result.data[p * size + c] = heap[table / 8 + c * count + p];
      return result;
    };
    return { charge: transposed(tables.charge), current: transposed(tables.current) };
  });
}
