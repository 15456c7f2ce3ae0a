// A sheet's far field. The sum along z depends only on θ, and leaves a row of point currents across the profile.
import { LRUCache } from 'lru-cache';
import type { Vector } from '../../../../shared/vectors.ts';
import { matrix, type Matrix, multiply, scaledBy } from '../../../kernels/matrix.ts';
import { WAVENUMBER } from '../../constants.ts';
import { even } from '../../numerics/convergence.ts';
import { gaussLegendre, lagrangeAt } from '../../numerics/quadrature.ts';
import type { FarField } from '../body.ts';
import { farFieldOf, pointSums } from '../far-sums.ts';
import { profileOf } from './profile.ts';
import type { SheetCurrent } from './sheet-current.ts';
import { sheetMoments } from './testing.ts';

interface Sources {
  /** The profile's nodes, with its tangent. */
  points: Record<'x' | 'y' | 'tx' | 'ty', number>[];
  heights: Float64Array;
  /** Four blocks of nodes × heights: Re and Im of the current along the profile, then of that along z. */
  currents: Matrix;
}

function sourcesOf(current: SheetCurrent): Sources {
  const { halfHeight } = current.sheet;
  const curve = profileOf(current.sheet);
  const { u, v } = sheetMoments(current, 18);
  const profile = multiply(u.current, multiply(current.profile, v.charge, 'ABt')).data;
  const axial = scaledBy(multiply(u.charge, multiply(current.axial, v.current, 'ABt')), halfHeight).data;
  const currents = matrix(4 * u.nodes.length, v.nodes.length);
  currents.data.set(profile);
  currents.data.set(axial, profile.length);
  const tx = curve.halfWidth;
  return {
    points: Array.from(u.nodes, (at) => ({ x: curve.x(at), y: curve.y(at), tx, ty: tx * curve.slope(at, at) })),
    heights: v.nodes.map((at) => halfHeight * at),
    currents,
  };
}

/** The sums along z are interpolated in cos θ, on bands in which their phase moves by this much from the middle. */
const BAND = { radians: 4, nodes: 24 };

/** For cos θ: Re and Im of the phases' sums, as 2 × the rows of `currents`. */
function sumsAlong({ heights, currents }: Sources, halfHeight: number): (cos: number) => Matrix {
  const count = Math.ceil((WAVENUMBER * halfHeight) / BAND.radians);
  const rule = gaussLegendre(BAND.nodes);
  const bands = new LRUCache<number, Matrix>({
    maxSize: 32 * 2 ** 20,
    sizeCalculation: ({ data }) => data.byteLength,
    memoMethod(band) {
      const phases = matrix(2 * BAND.nodes, heights.length);
      rule.nodes.forEach((node, i) => {
        const wavenumber = WAVENUMBER * ((2 * band + 1 + node) / count - 1);
        for (let j = 0; j < heights.length; j++) {
          phases.data[2 * i * heights.length + j] = Math.cos(wavenumber * heights[j]);
          phases.data[(2 * i + 1) * heights.length + j] = Math.sin(wavenumber * heights[j]);
        }
      });
      return matrix(BAND.nodes, 2 * currents.rows, multiply(phases, currents, 'ABt').data);
    },
  });
  return (cos) => {
    const place = ((cos + 1) * count) / 2;
    const band = Math.min(count - 1, Math.floor(place));
    const weights = matrix(BAND.nodes, 1);
    lagrangeAt(rule, 2 * (place - band) - 1, weights.data, 0);
    return matrix(2, currents.rows, multiply(bands.memo(band), weights, 'AtB').data);
  };
}

/** In the layout of `pointSums`, with an even count of points. */
function rowOfSources(points: Sources['points'], { data, columns }: Matrix): Float64Array {
  const nodes = points.length;
  const count = even(nodes);
  const sources = new Float64Array(9 * count);
  for (let node = 0; node < nodes; node++) {
    const { x, y, tx, ty } = points[node];
    sources[node] = x;
    sources[count + node] = y;
    for (let axis = 0; axis < 3; axis++) {
      const scale = axis === 0 ? tx : axis === 1 ? ty : 1;
      const at = axis < 2 ? node : 2 * nodes + node;
      sources[(3 + 2 * axis) * count + node] = scale * (data[at] - data[columns + nodes + at]);
      sources[(4 + 2 * axis) * count + node] = scale * (data[nodes + at] + data[columns + at]);
    }
  }
  return sources;
}

export function cylinderFarField(current: SheetCurrent, origin: Vector): FarField {
  const sources = sourcesOf(current);
  const sumsAt = sumsAlong(sources, current.sheet.halfHeight);
  return (theta) => farFieldOf(pointSums(rowOfSources(sources.points, sumsAt(Math.cos(theta)))), origin)(theta);
}
