// A rule for a wave with singularities nearby. Panels are short toward a singularity, and long where there is only the
// wave, since Gauss's rule of a high order needs half the nodes for each radian.
import { even, termsForWave } from './convergence.ts';
import { gaussLegendre, PANEL_ORDER, panelBreaks } from './quadrature.ts';

export interface Integrand {
  /** Its highest angular frequency at x, and one over the distance from x to its nearest singularity. */
  frequency: (x: number) => number;
  nearness: (x: number) => number;
}

const MOST_RADIANS = 90;
/** Panels for each step by a factor of e toward a singularity, and the decay; both for each unit of refinement. */
const [GRADING, DECAY] = [0.56, 16];

export function waveRule(
  from: number,
  to: number,
  { frequency, nearness }: Integrand,
  refinement: number,
): Record<'nodes' | 'weights', number[]> {
  const breaks = panelBreaks(from, to, (x) =>
    Math.sqrt((frequency(x) / MOST_RADIANS) ** 2 + (GRADING * refinement * nearness(x)) ** 2),
  );
  const rule: Record<'nodes' | 'weights', number[]> = { nodes: [], weights: [] };
  for (let panel = 1; panel < breaks.length; panel++) {
    const half = (breaks[panel] - breaks[panel - 1]) / 2;
    const middle = breaks[panel] - half;
    const phase = half * Math.max(frequency(middle - 0.7 * half), frequency(middle + 0.7 * half));
    // Where the frequency comes from poles nearby, the wave needs a few more nodes.
    const order = termsForWave(phase, DECAY * refinement) / 2 + 4 * half * nearness(middle);
    const { nodes, weights } = gaussLegendre(Math.max(PANEL_ORDER, even(order)));
    for (let i = 0; i < nodes.length; i++) {
      rule.nodes.push(middle + half * nodes[i]);
      rule.weights.push(half * weights[i]);
    }
  }
  return rule;
}
