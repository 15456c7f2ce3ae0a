// A feed's strip: a flat sheet in its own frame, whose current is Σ cₙ·w_n along it, n from 1.
import type { Plane } from '../../../../shared/results/grid.ts';
import type { Complex } from '../../../../shared/results/results.ts';
import { type Flat, flatShape, outOfFrame } from '../../../../shared/scene/shapes/flat.ts';
import { AXIS_INDEX, CORNERS } from '../../../../shared/scene/shapes/shape.ts';
import { clamp, type Vector } from '../../../../shared/vectors.ts';
import { addBlock, complexMatrix, type ComplexMatrix, multiply } from '../../../kernels/matrix.ts';
import type { Conductor, Current, Parities } from '../body.ts';
import { sineBasis } from '../cylinder/basis.ts';
import { sheetDensities } from '../cylinder/conductor.ts';
import { sheetCurrent, type SheetCurrent } from '../cylinder/sheet-current.ts';
import { sheetField } from '../cylinder/sheet-field.ts';
import { sheetMoments } from '../cylinder/testing.ts';
import type { Discretized } from '../cylinder/unknowns.ts';
import { farFieldOf, pointSums } from '../far-sums.ts';
import { shapeFeatures } from '../features.ts';

export interface Strip {
  flat: Flat;
  gap: number;
  voltage: Complex;
}

export interface StripBasis {
  kind: 'strip';
  flat: Flat;
  terms: number;
}

export const stripSheet = ({ flat: { halfWidth, halfHeight }, terms }: StripBasis): Discretized => ({
  sheet: { centreX: 0, halfWidth, halfHeight, level: 0, curvature: 0 },
  u: sineBasis(0),
  v: sineBasis(terms),
});

/** `terms` is one column. */
export function stripCurrent(flat: Flat, terms: ComplexMatrix): Current<StripBasis> {
  const basis: StripBasis = { kind: 'strip', flat, terms: terms.rows };
  const { axial, charge, coefficients } = sheetCurrent(stripSheet(basis));
  for (const component of [axial, charge]) addBlock(component, complexMatrix(1, terms.rows, terms.data), 0, 1);
  return { basis, coefficients };
}

/** The first nine planes of kernels/assembly/point-field.ts, from the strip's centre. */
function farSources(current: SheetCurrent, flat: Flat): Float64Array {
  const { u, v } = sheetMoments(current, 18);
  const axial = multiply(u.charge, multiply(current.axial, v.current, 'ABt'));
  const count = axial.rows * axial.columns;
  const sources = new Float64Array(9 * count);
  for (let i = 0; i < count; i++) {
    const [across, up] = [u.nodes[Math.floor(i / axial.columns)], v.nodes[i % axial.columns]];
    outOfFrame(flat, [across * flat.halfWidth, 0, up * flat.halfHeight]).forEach((coordinate, axis) => {
      sources[axis * count + i] = coordinate;
      for (const part of [0, 1])
        sources[(3 + 2 * axis + part) * count + i] =
          flat.halfHeight * flat.axes[2][axis] * axial.data[part * count + i];
    });
  }
  return sources;
}

export function stripConductor({ basis, coefficients }: Current<StripBasis>): Conductor {
  const { flat } = basis;
  const current = sheetCurrent(stripSheet(basis), coefficients);
  const shape = flatShape(flat);
  return {
    shape,
    field: sheetField(current, flat),
    farField: () => farFieldOf(pointSums(farSources(current, flat)), flat.origin),
    features: (plane) => shapeFeatures(shape, plane),
    densities: (across, up) => sheetDensities(current, flat, across, up),
  };
}

/** The parity of its charge, if the strip is its own image in a plane. */
export function stripParities({ flat }: Strip, plane: Plane): Parities {
  return flatShape(flat).isSymmetric(plane) ? [Math.abs(flat.axes[2][AXIS_INDEX[plane.axis]])] : [0, 1];
}

/** Where the field of its current is singular: at its ends and its gap, or if it is askew, all along it. */
export function stripSpots({ flat, gap }: Strip, distance: number): Vector[] {
  const edge = gap / (2 * flat.halfHeight);
  const isAskew = flat.axes[2].filter(Boolean).length > 1;
  const steps = isAskew ? clamp(Math.ceil(flat.halfHeight / distance), 1, 12) : 0;
  const between = Array.from({ length: Math.max(0, steps - 1) }, (_, i) => (i + 1) / steps);
  const { pointAt } = flatShape(flat);
  return [edge, ...between, 1].flatMap((up) => CORNERS.map(([side, end]) => pointAt([side, end * up])));
}
