// The rule of profile-table.ts: outer nodes θ, each with a fan of inner nodes θ'.
// Only θ < θ' < π − θ is listed. The rest follows by swapping the two points and by u → −u.
import { gaussLegendre, PANEL_ORDER } from '../../numerics/quadrature.ts';
import { waveRule } from '../../numerics/wave-rule.ts';
import type { AxisRules } from './lines.ts';
import type { Profile } from './profile.ts';

/** The inner range closes at θ = π/2, where its integral has a logarithm. This much of the way there is not graded. */
const CLOSING = 1e-6;

/** An outer node. For each inner one, `inner` has ln(chord), cos θ', sin θ', the weight, and the weight times t·t'. */
export interface Fan {
  cos: number;
  sin: number;
  inner: Float64Array;
}
export const [LOG, COS, SIN, WEIGHT, TANGENTS, ENTRIES] = [0, 1, 2, 3, 4, 5];

/** The chord of a bent profile vanishes for complex points that are twice as far off as its branch points. */
const bendNearness = ({ branchPoints }: Profile): number => Math.max(0, ...branchPoints.map(([, im]) => 1 / (2 * im)));

function outerRule(profile: Profile, { resolution, phase, finest, refinement }: AxisRules) {
  const [first, bend] = [Math.sqrt(2 * finest) / 5, 2 * bendNearness(profile)];
  const frequency = (theta: number): number => 2 * (resolution.frequency(theta) + phase * Math.sin(theta));
  const nearness = (theta: number): number =>
    Math.max(resolution.nearness(theta), 1.3 / (theta + first), 1 / (Math.PI / 2 - theta + CLOSING), bend);
  return waveRule(0, Math.PI / 2, { frequency, nearness }, refinement);
}

/** In t = θ' − θ. On a first, very short panel, t is a square, which tames the logarithm at 0. */
function innerRule(profile: Profile, { resolution, phase, finest, refinement }: AxisRules, theta: number) {
  const [sin, length, bend] = [Math.sin(theta), Math.PI - 2 * theta, bendNearness(profile)];
  const first = 0.1 * Math.min((2 * finest) / (sin + Math.sqrt(sin * sin + 2 * finest)), 10 * theta, length);
  const frequency = (t: number): number => resolution.frequency(theta + t) + phase * Math.sin(theta + t);
  const nearness = (t: number): number => Math.max(resolution.nearness(theta + t), 1 / t, bend);
  const rule = waveRule(first, length, { frequency, nearness }, refinement);
  const { nodes, weights } = gaussLegendre(PANEL_ORDER);
  nodes.forEach((node, i) => {
    rule.nodes.push((first * (1 + node) ** 2) / 4);
    rule.weights.push((first * (1 + node) * weights[i]) / 2);
  });
  return rule;
}

/** A fan's slot starts with these. */
const [OUTER_COS, OUTER_SIN, COUNT, HEAD] = [0, 1, 2, 3];
/** An inner rule spans twice the outer one's range, and is graded toward its own start by no more nodes than this. */
const GRADED_NODES = 400;

/** The fans, in a table with a slot for each. An offset mirror also needs each pair's image under u → −u. */
export class Fans {
  readonly outerNodes: number;
  readonly count: number;
  readonly tableLength: number;
  readonly #profile: Profile;
  readonly #axis: AxisRules;
  readonly #outer: Record<'nodes' | 'weights', number[]>;
  readonly #signs: number[];
  readonly #slot: number;

  constructor(profile: Profile, axis: AxisRules) {
    this.#profile = profile;
    this.#axis = axis;
    this.#outer = outerRule(profile, axis);
    this.#signs = profile.symmetric ? [1] : [1, -1];
    this.outerNodes = this.#outer.nodes.length;
    this.count = this.outerNodes * this.#signs.length;
    this.#slot = HEAD + ENTRIES * (2 * this.outerNodes + GRADED_NODES);
    this.tableLength = this.count * this.#slot;
  }

  /** Writes the fans of one outer node. */
  fill(table: Float64Array, node: number): void {
    const profile = this.#profile;
    const theta = this.#outer.nodes[node];
    const { nodes, weights } = innerRule(profile, this.#axis, theta);
    if (HEAD + ENTRIES * nodes.length > this.#slot) throw new RangeError(`A fan has no room for ${nodes.length} nodes`);
    const outerWeight = (2 / this.#signs.length) * this.#outer.weights[node];
    for (let side = 0; side < this.#signs.length; side++) {
      const sign = this.#signs[side];
      const start = (node * this.#signs.length + side) * this.#slot;
      const u = (table[start + OUTER_COS] = sign * Math.cos(theta));
      const slope = profile.slope(u, u);
      table[start + OUTER_SIN] = Math.sin(theta);
      table[start + COUNT] = nodes.length;
      for (let j = 0, at = start + HEAD; j < nodes.length; j++, at += ENTRIES) {
        const t = nodes[j];
        const other = (table[at + COS] = sign * Math.cos(theta + t));
        const weight = (table[at + WEIGHT] = outerWeight * weights[j]);
        const delta = 2 * Math.sin(theta + t / 2) * Math.sin(t / 2);
        table[at + LOG] = Math.log(profile.halfWidth * delta * Math.sqrt(1 + profile.slope(u, other) ** 2));
        table[at + SIN] = Math.sin(theta + t);
        table[at + TANGENTS] = weight * profile.halfWidth ** 2 * (1 + slope * profile.slope(other, other));
      }
    }
  }

  read(table: Float64Array): Fan[] {
    return Array.from({ length: this.count }, (_, i) => {
      const slot = table.subarray(i * this.#slot);
      return { cos: slot[OUTER_COS], sin: slot[OUTER_SIN], inner: slot.subarray(HEAD, HEAD + ENTRIES * slot[COUNT]) };
    });
  }
}
