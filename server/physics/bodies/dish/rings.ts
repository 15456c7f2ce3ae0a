// The rings on which a round mirror's functions are held: the upper half of Gauss's rule in cos θ.
// A smooth function's harmonic n is u^(n mod 2) times a polynomial in u², with u = sin θ, so the rings interpolate it.
import { matrix, type Matrix } from '../../../kernels/matrix.ts';
import { type Address, heap, scratch } from '../../../kernels/wasm.ts';
import { lagrangeTable } from '../../numerics/lagrange.ts';
import { gaussLegendre, type LagrangeNodes, type Rule } from '../../numerics/quadrature.ts';

export interface Rings {
  count: number;
  /** u, from the centre outward. */
  radii: Float64Array;
  cosines: Float64Array;
  /** Of sin θ dθ. */
  weights: Float64Array;
  /** In u². */
  lagrange: LagrangeNodes;
}

/** The surface's own curvature spreads a function's potential over a few more degrees. */
const SPARE_RINGS = 7;

export const ringCount = (degree: number): number => Math.ceil(degree / 2) + SPARE_RINGS;

export function ringsFor(degree: number): Rings {
  const count = ringCount(degree);
  const gauss = gaussLegendre(2 * count);
  const cosines = gauss.nodes.slice(0, count).map((node) => -node);
  const squares = cosines.map((cos) => (1 - cos) * (1 + cos));
  return {
    count,
    radii: squares.map(Math.sqrt),
    cosines,
    weights: gauss.weights.slice(0, count),
    lagrange: { nodes: squares, barycentric: cosines.map((cos, i) => cos * gauss.barycentric[i]) },
  };
}

/**
 * For even harmonics and for odd ones, in scratch memory: rings × points, the weight of a point times the share of
 * each ring's value in the value there. The count of points must be even.
 */
export function ringShares(rings: Rings, radii: Float64Array, weights: Float64Array): [Address, Address] {
  const { length } = radii;
  const evens = lagrangeTable(rings.lagrange, scratch.copy(radii.map((u) => u * u)), scratch.copy(weights), length);
  const odds = scratch.reserve(rings.count * length);
  for (let i = 0, at = 0; i < rings.count; i++) {
    const scale = 1 / rings.radii[i];
    for (let p = 0; p < length; p++, at++) heap[odds / 8 + at] = heap[evens / 8 + at] * radii[p] * scale;
  }
  return [evens, odds];
}

/** Harmonic h is cos nφ for h = 2n, and sin nφ for h = 2n + 1. */
export const harmonicCount = (highest: number): number => 2 * (highest + 1);

/** Harmonics × angles, each times the angle's weight. */
export function harmonicsAt(
  highest: number,
  angles: ArrayLike<number>,
  weights: ArrayLike<number>,
  into?: Float64Array,
): Matrix {
  const { length } = angles;
  const table = matrix(harmonicCount(highest), length, into);
  for (let p = 0; p < length; p++) {
    const stepCos = Math.cos(angles[p]);
    const stepSin = Math.sin(angles[p]);
    for (let n = 0, cos = weights[p], sin = 0; n <= highest; n++) {
      table.data[2 * n * length + p] = cos;
      table.data[(2 * n + 1) * length + p] = sin;
      const next = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + cos * stepSin;
      cos = next;
    }
  }
  return table;
}

/** Equal steps around a circle. */
export const circleRule = (count: number): Rule => ({
  nodes: new Float64Array(count).map((_, i) => (2 * Math.PI * i) / count),
  weights: new Float64Array(count).fill((2 * Math.PI) / count),
});
