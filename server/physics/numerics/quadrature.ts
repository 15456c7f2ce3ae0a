// Gauss–Legendre rules, panels sized by a density, and Lagrange interpolation on the same nodes.

export interface Rule {
  nodes: Float64Array;
  weights: Float64Array;
}

export interface LagrangeNodes {
  nodes: Float64Array;
  barycentric: Float64Array;
}

type GaussRule = Rule & LagrangeNodes;

const gaussRules = new Map<number, GaussRule>();

/** By Newton's method on the Legendre polynomial. */
function findGaussRule(order: number): GaussRule {
  const nodes = new Float64Array(order);
  const weights = new Float64Array(order);
  const barycentric = new Float64Array(order);
  for (let i = 0; i < order / 2; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 1;
    for (let pass = 0; pass < 6; pass++) {
      let previous = 1;
      let value = x;
      for (let n = 2; n <= order; n++) {
        const next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
        previous = value;
        value = next;
      }
      slope = (order * (previous - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    nodes[i] = -x;
    nodes[order - 1 - i] = x;
    weights[i] = weights[order - 1 - i] = 2 / ((1 - x * x) * slope * slope);
  }
  for (let i = 0; i < order; i++) barycentric[i] = (i & 1 ? -1 : 1) * Math.sqrt((1 - nodes[i] ** 2) * weights[i]);
  return { nodes, weights, barycentric };
}

/** On [−1, 1], in ascending order. */
export function gaussLegendre(order: number): GaussRule {
  let rule = gaussRules.get(order);
  if (!rule) gaussRules.set(order, (rule = findGaussRule(order)));
  return rule;
}

/** Writes the Lagrange polynomials of some nodes, at x, to `out` from `at`. */
export function lagrangeAt({ nodes, barycentric }: LagrangeNodes, x: number, out: Float64Array, at: number): void {
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) sum += out[at + i] = barycentric[i] / (x - nodes[i] || 1e-100);
  const scale = 1 / sum;
  for (let i = 0; i < nodes.length; i++) out[at + i] *= scale;
}

/** Cuts [from, to] into panels that hold equal shares, at most 1, of ∫ density. */
export function panelBreaks(from: number, to: number, density: (x: number) => number): number[] {
  const marks = [from];
  const totals = [0];
  let total = 0;
  for (let x = from, here = density(x); x < to;) {
    const next = Math.min(to, x + 0.25 / here, x + (to - from) / 2);
    const there = density(next);
    total += ((next - x) * (here + there)) / 2;
    marks.push((x = next));
    totals.push(total);
    here = there;
  }
  const count = Math.ceil(total);
  const breaks = [from];
  for (let panel = 1, i = 1; panel < count; panel++) {
    const share = (total * panel) / count;
    while (totals[i] < share) i++;
    breaks.push(marks[i] - ((marks[i] - marks[i - 1]) * (totals[i] - share)) / (totals[i] - totals[i - 1]));
  }
  breaks.push(to);
  return breaks;
}

export const PANEL_ORDER = 12;

export function compositeRule(breaks: number[], order = PANEL_ORDER): Rule {
  const gauss = gaussLegendre(order);
  const nodes = new Float64Array(order * (breaks.length - 1));
  const weights = new Float64Array(nodes.length);
  for (let panel = 0; panel + 1 < breaks.length; panel++) {
    const half = (breaks[panel + 1] - breaks[panel]) / 2;
    for (let i = 0; i < order; i++) {
      nodes[panel * order + i] = breaks[panel] + half * (1 + gauss.nodes[i]);
      weights[panel * order + i] = half * gauss.weights[i];
    }
  }
  return { nodes, weights };
}

export const panelRule = (from: number, to: number, density: (x: number) => number): Rule =>
  compositeRule(panelBreaks(from, to, density));

/**
 * Panels per unit length that integrate, to about 1e-8, a function of this angular frequency whose nearest
 * singularity is 1/nearness away: a panel spans at most 18 radians, or a sixfold step toward the singularity.
 */
export const panelDensity = (frequency: number, nearness: number): number =>
  Math.sqrt((frequency / 18) ** 2 + (0.56 * nearness) ** 2);

export interface CentredRule {
  angles: Float64Array;
  weights: Float64Array;
  /** cos(centre) − cos(angle), free of cancellation. */
  offsets: Float64Array;
}

/**
 * A rule on [0, π], graded from both sides toward `centre` down to the scale `finest`.
 * Nodes near the centre pair off, so an odd pole there gives its principal value.
 */
export function centredRule(centre: number, finest: number, frequency: number): CentredRule {
  const density = (shift: number): number => panelDensity(frequency, 1 / (shift + finest));
  const reach = Math.min(centre, Math.PI - centre);
  const paired = panelRule(0, reach, density);
  const rest = panelRule(reach, Math.PI - reach, density);
  const count = 2 * paired.nodes.length + rest.nodes.length;
  const [angles, weights, offsets] = [0, 1, 2].map(() => new Float64Array(count));
  let at = 0;
  const append = (rule: Rule, side: number): void => {
    for (let i = 0; i < rule.nodes.length; i++, at++) {
      const shift = side * rule.nodes[i];
      angles[at] = centre + shift;
      weights[at] = rule.weights[i];
      offsets[at] = 2 * Math.sin(centre + shift / 2) * Math.sin(shift / 2);
    }
  };
  append(paired, 1);
  append(paired, -1);
  append(rest, centre < Math.PI / 2 ? 1 : -1);
  return { angles, weights, offsets };
}
