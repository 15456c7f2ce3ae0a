// A rule on [0, length] for a wave times a function that is singular at 0, as 1/√(x² + y²) is on a tensor rule.
import { convergenceRate, even, termsNeeded } from './convergence.ts';
import { compositeRule, type Rule } from './quadrature.ts';

export interface Grading {
  /** The first panel's length, at most the rule's. No other singularity may be nearer to 0 than this. */
  first: number;
  /** The wave's angular frequency. */
  frequency: number;
  decay: number;
}

/** On the first panel x = first·tᵖ. */
const POWER = 4;
const GROWTH = 4;
/** Radians over half a panel. Gauss's rule is more sparing on long panels. */
const MOST_PHASE = 100;

/** On [0, 1]. With `cornerDefect` mended, the error falls as about the twelfth power of the order. */
function firstPanel(decay: number): Rule {
  const { nodes, weights } = compositeRule([0, 1], even(4.4 * Math.exp(decay / 12)));
  return {
    nodes: nodes.map((t) => t ** POWER),
    weights: weights.map((weight, i) => weight * POWER * nodes[i] ** (POWER - 1)),
  };
}

/** What the tensor rule of two first panels misses of ∫∫ dx dy/√(x² + 2·cosine·xy + y²), over [0, a] × [0, b]. */
export function cornerDefect(a: number, b: number, cosine: number, decay: number): number {
  const { nodes, weights } = firstPanel(decay);
  const sine = Math.sqrt(1 - cosine * cosine);
  const triangle = (base: number, height: number): number =>
    base * (Math.asinh((height / base + cosine) / sine) - Math.asinh(cosine / sine));
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) {
    for (let j = 0; j < nodes.length; j++) {
      const [x, y] = [a * nodes[i], b * nodes[j]];
      sum += (weights[i] * weights[j]) / Math.sqrt(x * x + 2 * cosine * x * y + y * y);
    }
  }
  return triangle(a, b) + triangle(b, a) - a * b * sum;
}

/** Its first node is the nearest to 0. */
export function gradedRule(length: number, { first, frequency, decay }: Grading): Rule {
  let from = first;
  const singular = firstPanel(decay);
  const [nodes, weights] = [singular.nodes, singular.weights].map((list) => Array.from(list, (value) => first * value));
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
