import { complexMatrix, type ComplexMatrix } from '../../../kernels/matrix.ts';
import { WAVENUMBER } from '../../constants.ts';
import { basisSize } from './basis.ts';
import type { Kind } from './tables.ts';
import type { Discretized } from './unknowns.ts';

export const COMPONENTS = ['profile', 'axial', 'charge'] as const;
export type Component = (typeof COMPONENTS)[number];

/**
 * The current on a sheet, as coefficients over the cells (m, n) of unknowns.ts.
 * `charge`, those of div J, equals `profile` + `axial`, but is kept apart: for loops that sum cancels.
 */
export type SheetCurrent = Discretized & Record<Component, ComplexMatrix>;

/** As a source of the near field: the kind of function that each component has along z, and its factor. */
export const alongHeight = ({ sheet }: Discretized): Record<Component, { kind: Kind; scale: number }> => ({
  profile: { kind: 'charge', scale: 1 },
  axial: { kind: 'current', scale: sheet.halfHeight },
  charge: { kind: 'charge', scale: 1 / WAVENUMBER ** 2 },
});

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
