// Quadrature over pairs of points of one axis, along the lines u − u' = δ on which the kernel's singularity is
// constant. With u + u' = (2 − δ)·cos τ, dθ dθ' = dτ dδ/√((1 − u')(1 + u)).
// Only δ > 0 and τ < π/2 are listed. The rest follows by swapping the two points and by u → −u.
import type { Complex } from '../../../../shared/results/results.ts';
import { type Address, heap, scratch } from '../../../kernels/wasm.ts';
import { insideCircle, modulus } from '../../numerics/complex.ts';
import { panelDensity, panelRule, type Rule } from '../../numerics/quadrature.ts';
import type { Resolution } from './basis.ts';

/** What the rules must resolve. */
export interface LineAxis {
  resolution: Resolution;
  /** k times the greatest |dr/du|. */
  phase: number;
  /** The most that the kernel's phase changes along one line, per unit of τ and of δ. */
  bend: number;
  /** The δ at which the grading toward the singularity stops. */
  finest: number;
  refinement: number;
}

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

/** Nodes δ in (0, 2), and their weights. */
export function separationRule({ resolution, phase, finest, refinement }: LineAxis): Rule {
  const singular = singularSeparations(resolution);
  const first = Math.sqrt(2 * finest);
  const { nodes, weights } = panelRule(0, Math.PI, (alpha) => {
    let least = ((alpha + first / 5) / 1.6) ** 2;
    for (const pole of singular) least = Math.min(least, (alpha - pole[0]) ** 2 + pole[1] ** 2);
    const frequency = Math.SQRT2 * resolution.frequency(alpha) + phase * Math.sin(alpha);
    return refinement * panelDensity(frequency, 1 / Math.sqrt(least));
  });
  return {
    nodes: nodes.map((alpha) => 2 * Math.sin(alpha / 2) ** 2),
    weights: weights.map((weight, i) => weight * Math.sin(nodes[i])),
  };
}

/** Arrays in scratch memory, for the two points u = cos θ and u' = cos θ' and for the weights. The count is even. */
export interface LinePoints extends Record<'cos' | 'sin' | 'otherCos' | 'otherSin' | 'weights', Address> {
  count: number;
}

export function linePoints({ resolution, bend, refinement }: LineAxis, delta: number, weight: number): LinePoints {
  const span = 2 - delta;
  const start = Math.sqrt((2 * delta) / span);
  const rule = panelRule(0, Math.PI / 2, (tau) => {
    const top = span * Math.sin(tau / 2) ** 2;
    const bottom = span - top;
    const theta = 2 * Math.asin(Math.sqrt(top / 2));
    const other = 2 * Math.asin(Math.sqrt((top + delta) / 2));
    const rate = Math.sqrt(bottom / (bottom + delta));
    const otherRate = Math.sqrt(top / (top + delta));
    const frequency = rate * resolution.frequency(theta) + otherRate * resolution.frequency(other) + bend * delta;
    const nearness = Math.max(rate * resolution.nearness(theta), otherRate * resolution.nearness(other));
    return refinement * panelDensity(frequency, Math.max(nearness, 1 / Math.sqrt(tau * tau + start * start)));
  });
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
