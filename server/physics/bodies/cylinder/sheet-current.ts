import { complexMatrix, type ComplexMatrix } from '../../../kernels/matrix.ts';
import { basisSize } from './basis.ts';
import type { Discretized } from './unknowns.ts';

export const COMPONENTS = ['profile', 'axial', 'charge'] as const;
export type Component = (typeof COMPONENTS)[number];

/**
 * The current on a sheet, as coefficients over the cells (m, n) of unknowns.ts.
 * `charge`, those of div J, equals `profile` + `axial`, but is kept apart: for loops that sum cancels.
 */
export type SheetCurrent = Discretized & Record<Component, ComplexMatrix>;

/** The three matrices lie one after another in `coefficients`. Without those, the current is zero. */
export function sheetCurrent(
  { sheet, u, v }: Discretized,
  given?: Float64Array,
): SheetCurrent & { coefficients: Float64Array } {
  const length = 2 * basisSize(u) * basisSize(v);
  const coefficients = given ?? new Float64Array(3 * length);
  const [profile, axial, charge] = COMPONENTS.map((_, i) =>
    complexMatrix(basisSize(u), basisSize(v), coefficients.subarray(i * length, (i + 1) * length)),
  );
  return { sheet, u, v, profile, axial, charge, coefficients };
}
