// Quadrature over pairs of points of one axis, along the lines u − u' = δ on which the kernel's singularity is
// constant. With u + u' = (2 − δ)·cos τ, dθ dθ' = dτ dδ/√((1 − u')(1 + u)).
// Only δ > 0 and τ < π/2 are listed. The rest follows by swapping the two points and by u → −u.
import type { Complex } from '../../../../shared/results/results.ts';
import { type Address, heap, scratch } from '../../../kernels/wasm.ts';
import { insideCircle, modulus } from '../../numerics/complex.ts';
import type { Rule } from '../../numerics/quadrature.ts';
import { waveRule } from '../../numerics/wave-rule.ts';
import type { Resolution } from './basis.ts';

/** What the rules must resolve. */
export interface AxisRules {
  resolution: Resolution;
  /** k times the greatest |dr/du|. */
  phase: number;
  /** The δ at which the grading toward the singularity stops. */
  finest: number;
  refinement: number;
}

/** Poles are told apart to one part in this many of the half-length. */
const SPOT_PLACES = 200;

/** The complex α, for δ = 1 − cos α, at which a line meets two poles, or a pole and an end. */
function singularSeparations({ singularities }: Resolution): Complex[] {
  const points = singularities.map(([re, im]): Complex => [Math.cos(re) * Math.cosh(im), Math.sin(re) * Math.sinh(im)]);
  return points.flatMap((a, i) =>
    [[1, 0], ...points.slice(0, i + 1)].flatMap((b) =>
      [a[0] + b[0], Math.abs(a[0] - b[0])].flatMap((separation): Complex[] => {
        // Two poles at the same end meet only at δ ≈ 0, which is graded anyway.
        if (separation < 1 && a[1] + b[1] === 0) return [];
        const xi = insideCircle([1 - separation, a[1] + b[1]]);
        return [[Math.abs(Math.atan2(xi[1], xi[0])), -Math.log(modulus(xi))]];
      }),
    ),
  );
}

/**
 * How fast the integral along a line varies with δ, under a close feed. Only pairs of points at which two functions
 * oscillate alike add to it, and the fastest such pairs lie on either side of a pole, or at it and at its image.
 */
function frequencyOfSpots(resolution: Resolution): (delta: number) => number {
  const spots = resolution.singularities.filter(([re]) => re > 0).map(([re]) => Math.cos(re));
  if (spots.length === 0) return () => 0;
  const centres = [...new Set([0, ...spots].map((u) => Math.round(SPOT_PLACES * u) / SPOT_PLACES))];
  const inU = (u: number): number => resolution.frequency(Math.acos(u)) / Math.sqrt(1 - u * u);
  return (delta) =>
    centres.reduce(
      (most, u) => (u + delta / 2 < 1 ? Math.max(most, Math.min(inU(u - delta / 2), inU(u + delta / 2))) : most),
      0,
    );
}

/** Nodes δ in (0, 2), and their weights. */
export function separationRule({ resolution, phase, finest, refinement }: AxisRules): Rule {
  const singular = singularSeparations(resolution);
  const first = Math.sqrt(2 * finest);
  const ofSpots = frequencyOfSpots(resolution);
  const frequency = (alpha: number): number =>
    Math.max(Math.SQRT2 * resolution.frequency(alpha), ofSpots(1 - Math.cos(alpha)) * Math.sin(alpha)) +
    phase * Math.sin(alpha);
  const nearness = (alpha: number): number => {
    let least = ((alpha + first / 5) / 1.6) ** 2;
    for (const pole of singular) least = Math.min(least, (alpha - pole[0]) ** 2 + pole[1] ** 2);
    return 1 / Math.sqrt(least);
  };
  const { nodes, weights } = waveRule(0, Math.PI, { frequency, nearness }, refinement);
  return {
    nodes: Float64Array.from(nodes, (alpha) => 2 * Math.sin(alpha / 2) ** 2),
    weights: Float64Array.from(weights, (weight, i) => weight * Math.sin(nodes[i])),
  };
}

/** Arrays in scratch memory, for the two points u = cos θ and u' = cos θ' and for the weights. The count is even. */
export interface LinePoints extends Record<'cos' | 'sin' | 'otherCos' | 'otherSin' | 'weights', Address> {
  count: number;
}

export function linePoints({ resolution, refinement }: AxisRules, delta: number, weight: number): LinePoints {
  const span = 2 - delta;
  const start = Math.sqrt((2 * delta) / span);
  /** A rate in θ at each of the two points, as one in τ. */
  const atPoints = (tau: number, key: 'frequency' | 'nearness', join: (a: number, b: number) => number): number => {
    const top = span * Math.sin(tau / 2) ** 2;
    const bottom = span - top;
    return join(
      Math.sqrt(bottom / (bottom + delta)) * resolution[key](2 * Math.asin(Math.sqrt(top / 2))),
      Math.sqrt(top / (top + delta)) * resolution[key](2 * Math.asin(Math.sqrt((top + delta) / 2))),
    );
  };
  const frequency = (tau: number): number => atPoints(tau, 'frequency', (a, b) => a + b);
  const nearness = (tau: number): number =>
    Math.max(atPoints(tau, 'nearness', Math.max), 1 / Math.sqrt(tau * tau + start * start));
  const rule = waveRule(0, Math.PI / 2, { frequency, nearness }, refinement);
  const count = rule.nodes.length;
  const [cos, sin, otherCos, otherSin, weights] = [0, 1, 2, 3, 4].map(() => scratch.reserve(count));
  for (let i = 0; i < count; i++) {
    // top = 1 − u and bottom = 1 + u', never formed from u.
    const top = span * Math.sin(rule.nodes[i] / 2) ** 2;
    const bottom = span - top;
    heap[cos / 8 + i] = 1 - top;
    heap[sin / 8 + i] = Math.sqrt(top * (bottom + delta));
    heap[otherCos / 8 + i] = bottom - 1;
    heap[otherSin / 8 + i] = Math.sqrt(bottom * (top + delta));
    heap[weights / 8 + i] = (weight * rule.weights[i]) / Math.sqrt((top + delta) * (bottom + delta));
  }
  return { count, cos, sin, otherCos, otherSin, weights };
}
