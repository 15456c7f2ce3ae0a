// A sheet's far field. The sum along z depends only on θ, and leaves a row of point currents across the profile.
import type { Vector } from '../../../../shared/vectors.ts';
import { matrix, type Matrix, multiply, scaledBy } from '../../../kernels/matrix.ts';
import { WAVENUMBER } from '../../constants.ts';
import { even } from '../../numerics/convergence.ts';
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

export function cylinderFarField(current: SheetCurrent, origin: Vector): FarField {
  const { points, heights, currents } = sourcesOf(current);
  const nodes = points.length;
  // The kernel takes an even count.
  const count = even(nodes);
  return (theta) => {
    const phases = matrix(2, heights.length);
    heights.forEach((z, j) => {
      phases.data[j] = Math.cos(WAVENUMBER * Math.cos(theta) * z);
      phases.data[heights.length + j] = Math.sin(WAVENUMBER * Math.cos(theta) * z);
    });
    const { data, columns } = multiply(phases, currents, 'ABt');
    const sources = new Float64Array(9 * count);
    const put = (plane: number, node: number, at: number, scale: number): void => {
      sources[plane * count + node] = scale * (data[at] - data[columns + nodes + at]);
      sources[(plane + 1) * count + node] = scale * (data[nodes + at] + data[columns + at]);
    };
    points.forEach(({ x, y, tx, ty }, node) => {
      sources[node] = x;
      sources[count + node] = y;
      put(3, node, node, tx);
      put(5, node, node, ty);
      put(7, node, 2 * nodes + node, 1);
    });
    return farFieldOf(pointSums(sources), origin)(theta);
  };
}
