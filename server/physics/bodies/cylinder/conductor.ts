// A sheet with its current: a cylinder's, or in its own frame a strip's.
import { LRUCache } from 'lru-cache';
import type { ComplexVector } from '../../../../shared/results/results.ts';
import { cylinderShape } from '../../../../shared/scene/shapes/cylinder.ts';
import { type Frame, outOfFrame } from '../../../../shared/scene/shapes/flat.ts';
import { plus } from '../../../../shared/vectors.ts';
import { entry, multiply } from '../../../kernels/matrix.ts';
import { scaled } from '../../numerics/complex.ts';
import type { Conductor, Current, Density, Field, Slice } from '../body.ts';
import { cylinderFarField } from './far-field.ts';
import { cylinderFeatures } from './features.ts';
import { frameOf } from './testing.ts';
import { profileOf } from './profile.ts';
import { sheetCurrent, type SheetCurrent } from './sheet-current.ts';
import { sheetField } from './sheet-field.ts';
import { sliceField } from './slice-field.ts';
import { functionsAt } from './tables.ts';
import type { CylinderBasis } from './unknowns.ts';

/** A view has one for its preview, and one for its tiles. */
const RECENT_SLICES = 4;

/** dS = |t|·b·sin θ·sin ψ dθ dψ */
export function sheetDensities(current: SheetCurrent, frame: Frame, across: number[], up: number[]): Density[] {
  const curve = profileOf(current.sheet);
  const { halfHeight } = current.sheet;
  const [u, v] = [functionsAt(current.u, across.map(Math.acos)), functionsAt(current.v, up.map(Math.acos))];
  const profile = multiply(u.current, multiply(current.profile, v.charge, 'ABt'));
  const axial = multiply(u.charge, multiply(current.axial, v.current, 'ABt'));
  const divergence = multiply(u.charge, multiply(current.charge, v.charge, 'ABt'));
  return up.flatMap((height, j) =>
    across.map((at, i): Density => {
      const scale = 1 / (Math.sqrt((1 - at * at) * (1 - height * height)) * curve.speed(at, at) * halfHeight);
      const [re, im] = [0, 1].map((part) => {
        const along = entry(profile, i, j)[part] * curve.halfWidth * scale;
        return outOfFrame(frame, [along, along * curve.slope(at, at), entry(axial, i, j)[part] * halfHeight * scale]);
      });
      return {
        position: plus(frame.origin, outOfFrame(frame, [curve.x(at), curve.y(at), height * halfHeight])),
        J: re.map((part, axis) => [part, im[axis]]) as ComplexVector,
        divergence: scaled(entry(divergence, i, j), scale),
      };
    }),
  );
}

export function cylinderConductor({ basis, coefficients }: Current<CylinderBasis>): Conductor {
  const current = sheetCurrent(basis, coefficients);
  const [shape, frame] = [cylinderShape(basis.sheet), frameOf(basis.sheet)];
  const field = sheetField(current, frame);
  const slices = new LRUCache<string, Field, Slice>({
    max: RECENT_SLICES,
    memoMethod: (_key, _stale, { context }) => sliceField(current, frame.origin, context, field),
  });
  return {
    shape,
    field,
    onSlice: (slice) => slices.memo(JSON.stringify(slice), { context: slice }),
    surface: (u, v) => shape.pointAt([2 * u - 1, 2 * v - 1]),
    farField: () => cylinderFarField(current, frame.origin),
    features: (plane) => cylinderFeatures(basis.sheet, shape, plane),
    densities: (across, up) => sheetDensities(current, frame, across, up),
  };
}
