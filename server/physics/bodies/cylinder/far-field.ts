// F = r·exp(+jkr)·E = −jkη/(4π) · ∫ J exp(+jk r̂·r') dS, across r̂. The sum along z depends only on θ.
import type { Vector } from '../../../../shared/vectors.ts';
import { complexMatrix, type ComplexMatrix, multiply, setEntry } from '../../../kernels/matrix.ts';
import { K_ETA, WAVENUMBER } from '../../constants.ts';
import type { FarField } from '../body.ts';
import { profileOf } from './profile.ts';
import type { SheetCurrent } from './sheet-current.ts';
import { sheetMoments } from './testing.ts';

interface Sources {
  /** For each node of the profile: x, y, tx, ty. */
  points: Float64Array;
  heights: Float64Array;
  /** Profile nodes × heights. */
  profile: ComplexMatrix;
  axial: ComplexMatrix;
}

function sourcesOf(current: SheetCurrent, [x, y, z]: Vector): Sources {
  const { halfHeight } = current.sheet;
  const curve = profileOf(current.sheet);
  const { u, v } = sheetMoments(current, 18);
  const axial = multiply(u.charge, multiply(current.axial, v.current, 'ABt'));
  return {
    points: Float64Array.from(
      [...u.nodes].flatMap((at) => [
        x + curve.x(at),
        y + curve.y(at),
        curve.halfWidth,
        curve.halfWidth * curve.slope(at, at),
      ]),
    ),
    heights: v.nodes.map((at) => z + halfHeight * at),
    profile: multiply(u.current, multiply(current.profile, v.charge, 'ABt')),
    axial: { ...axial, data: axial.data.map((value) => value * halfHeight) },
  };
}

export function cylinderFarField(current: SheetCurrent, origin: Vector): FarField {
  const { points, heights, profile, axial } = sourcesOf(current, origin);
  const count = points.length / 4;
  const scale = K_ETA / (4 * Math.PI);
  return (theta) => {
    const [cosTheta, sinTheta] = [Math.cos(theta), Math.sin(theta)];
    const phases = complexMatrix(heights.length, 1);
    heights.forEach((z, j) =>
      setEntry(phases, j, 0, Math.cos(WAVENUMBER * cosTheta * z), Math.sin(WAVENUMBER * cosTheta * z)),
    );
    const [along, up] = [multiply(profile, phases).data, multiply(axial, phases).data];
    return (phi) => {
      const cosPhi = Math.cos(phi);
      const sinPhi = Math.sin(phi);
      let [thetaRe, thetaIm, phiRe, phiIm] = [0, 0, 0, 0];
      for (let i = 0; i < count; i++) {
        const phase = WAVENUMBER * sinTheta * (points[4 * i] * cosPhi + points[4 * i + 1] * sinPhi);
        const cos = Math.cos(phase);
        const sin = Math.sin(phase);
        const outward = cosTheta * (points[4 * i + 2] * cosPhi + points[4 * i + 3] * sinPhi);
        const around = points[4 * i + 3] * cosPhi - points[4 * i + 2] * sinPhi;
        const re = outward * along[i] - sinTheta * up[i];
        const im = outward * along[count + i] - sinTheta * up[count + i];
        thetaRe += re * cos - im * sin;
        thetaIm += re * sin + im * cos;
        phiRe += around * (along[i] * cos - along[count + i] * sin);
        phiIm += around * (along[i] * sin + along[count + i] * cos);
      }
      return [
        [scale * thetaIm, -scale * thetaRe],
        [scale * phiIm, -scale * phiRe],
      ];
    };
  };
}
