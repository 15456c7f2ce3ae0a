// A rule on [0, length] for a wave times a function that is singular at 0, as ln x or as 1/√(x² + y²) on a tensor rule.
import { convergenceRate, even, termsNeeded } from './convergence.ts';
import { compositeRule, gaussLegendre, type Rule } from './quadrature.ts';

export interface Grading {
  /** The first panel's length. No other singularity may be nearer to 0 than this. */
  first: number;
  /** The wave's angular frequency. */
  frequency: number;
  decay: number;
}

/** On the first panel x = first·tᵖ, and Gauss's rule in t converges as the power −2p of its order. */
const POWER = 5;
const GROWTH = 4;
/** Radians over half a panel. Gauss's rule is more sparing on long panels. */
const MOST_PHASE = 100;

export function gradedRule(length: number, { first, frequency, decay }: Grading): Rule {
  const nodes: number[] = [];
  const weights: number[] = [];
  let from = Math.min(first, length);
  const singular = gaussLegendre(even(6 + decay + frequency * from));
  singular.nodes.forEach((node, i) => {
    const t = (1 + node) / 2;
    nodes.push(from * t ** POWER);
    weights.push((from * POWER * t ** (POWER - 1) * singular.weights[i]) / 2);
  });
  while (from < length) {
    const step = Math.min((GROWTH - 1) * from, (2 * MOST_PHASE) / frequency);
    const to = from + 1.3 * step >= length ? length : from + step;
    const half = (to - from) / 2;
    const order = even(termsNeeded(frequency * half, convergenceRate(from, to, 0, 0), decay + 2) / 2 + 1);
    const panel = compositeRule([from, to], order);
    nodes.push(...panel.nodes);
    weights.push(...panel.weights);
    from = to;
  }
  return { nodes: Float64Array.from(nodes), weights: Float64Array.from(weights) };
}
