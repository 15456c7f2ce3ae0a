import { type ComplexMatrix, complexMatrix } from '../../../kernels/matrix.ts';
import { basisSize } from './basis.ts';
import type { Discretized } from './unknowns.ts';

export const COMPONENTS = ['profile', 'axial', 'charge'] as const;
export type Component = (typeof COMPONENTS)[number];

/**
 * The current on a sheet, as coefficients over the cells (m, n) of unknowns.ts.
 * `charge`, those of div J, equals `profile` + `axial`, but is kept apart: for loops that sum cancels.
 */
export type SheetCurrent = Discretized & Record<Component, ComplexMatrix>;

export function zeroCurrent({ sheet, u, v }: Discretized): SheetCurrent {
  const zeros = (): ComplexMatrix => complexMatrix(basisSize(u), basisSize(v));
  return { sheet, u, v, profile: zeros(), axial: zeros(), charge: zeros() };
}

/** a·current + b·other, for two currents on the same bases. */
export function combined(a: number, current: SheetCurrent, b = 0, other = current): SheetCurrent {
  const sum = zeroCurrent(current);
  for (const component of COMPONENTS) {
    sum[component].data.set(current[component].data.map((value, i) => a * value + b * other[component].data[i]));
  }
  return sum;
}
