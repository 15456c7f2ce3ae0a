// Replaces the basis functions on an interval of u by weights at a few Gauss nodes, ∫ Lᵢ(u)·f dθ, so that any smooth
// kernel is integrated by its values at the nodes, however singular f is. Intervals form a binary tree, built on demand.
import { LRUCache } from 'lru-cache';
import { matrix, type Matrix } from '../../../kernels/matrix.ts';
import { type Address, heap, kernels, scratch, view, withScratch } from '../../../kernels/wasm.ts';
import {
  convergenceRate,
  roundedOrder,
  termsForChirp,
  termsForSingularity,
  termsForWave,
} from '../../numerics/convergence.ts';
import { lagrangeTable } from '../../numerics/lagrange.ts';
import {
  compositeRule,
  gaussLegendre,
  panelBreaks,
  panelDensity,
  panelRule,
  type Rule,
} from '../../numerics/quadrature.ts';
import { type AxisBasis, basisSize, Resolution } from './basis.ts';
import { basisTables } from './tables.ts';

/** `current` holds the weights of w·sin θ and `charge` those of q, as nodes × functions. */
export interface Moments {
  nodes: Float64Array;
  current: Matrix;
  charge: Matrix;
}

interface Tree {
  basis: AxisBasis;
  resolution: Resolution;
  held: number;
  intervals: number;
}

/** The rule that integrates the moments, as arrays in scratch memory. `local` is u mapped from the interval to [−1, 1]. */
interface Points extends Record<'local' | 'cos' | 'sin' | 'weights', Address> {
  count: number;
}

function pointsFor({ nodes, weights }: Rule): Points {
  const count = nodes.length;
  return {
    count,
    local: scratch.copy(nodes),
    cos: scratch.reserve(count),
    sin: scratch.reserve(count),
    weights: scratch.copy(weights),
  };
}

const MOST_NODES = 128;
/** A tree starts afresh once it holds this many numbers. An interval counts as a few. */
const MOST_HELD = 2e6;
const INTERVAL_SIZE = 60;

function smoothnessOf(resolution: Resolution, from: number, to: number): number {
  const [start, end] = [Math.acos(to), Math.acos(from)];
  const phase =
    ((end - start) / 2) * Math.max(...[start, (start + end) / 2, end].map((at) => resolution.frequency(at)));
  const side = from + to < 0 ? -1 : 1;
  const poles = resolution.singularities.map(([re, im]) =>
    convergenceRate(from, to, side * Math.cos(re) * Math.cosh(im), Math.sin(re) * Math.sinh(im)),
  );
  return Math.max(0, Math.min(Math.log(7 / phase), convergenceRate(from, to, side, 0), ...poles));
}

export class Interval {
  readonly from: number;
  readonly to: number;
  /** Unique within the tree. */
  readonly id: number;
  /** The largest `polynomial` interval that this one is a part of. */
  readonly within: Interval | undefined;
  readonly #tree: Tree;
  /** The rate at which polynomials converge to the basis functions here; 0 at an edge. */
  readonly #smoothness: number;
  readonly #moments = new Map<number, Moments>();
  #halves: [Interval, Interval] | undefined;

  constructor(tree: Tree, from: number, to: number, within?: Interval) {
    this.within = within;
    this.#tree = tree;
    this.from = from;
    this.to = to;
    this.id = tree.intervals++;
    // Each halving doubles the distance to every singularity, in units of the interval.
    this.#smoothness = within
      ? within.#smoothness + Math.log((within.to - within.from) / (to - from))
      : smoothnessOf(tree.resolution, from, to);
    tree.held += INTERVAL_SIZE;
  }

  get polynomial(): boolean {
    return this.#smoothness > 1.3;
  }

  get overgrown(): boolean {
    return this.#tree.held > MOST_HELD;
  }

  get halves(): [Interval, Interval] {
    if (this.#halves) return this.#halves;
    const middle = (this.from + this.to) / 2;
    const within = this.within ?? (this.polynomial ? this : undefined);
    return (this.#halves = [
      new Interval(this.#tree, this.from, middle, within),
      new Interval(this.#tree, middle, this.to, within),
    ]);
  }

  /**
   * Nodes for a kernel with this phase over half the interval and this convergence rate; 0 if halves would do better.
   * `slant` is the share of that phase which the kernel really has, for a target off to the side.
   * On a smooth density the rule acts as Gauss's does, and converges up to twice as fast.
   */
  orderFor(phase: number, rate: number, decay: number, slant = 1): number {
    // The currents' own spectrum dies off with the wave's, which is worth a fifth of the decay.
    const forWave = termsForWave(phase, 0.8 * decay);
    const terms = Math.max(
      slant < 1 ? Math.min(forWave, termsForChirp(slant * phase, decay)) : forWave,
      termsForSingularity(slant * phase, rate + Math.min(rate, this.#smoothness), decay),
    );
    return terms > Math.min(MOST_NODES, Math.max(14, 1.2 * forWave)) ? 0 : roundedOrder(terms);
  }

  moments(order: number): Moments {
    let moments = this.#moments.get(order);
    if (!moments) this.#moments.set(order, (moments = this.#integrate(order)));
    return moments;
  }

  #integrate(order: number): Moments {
    const { basis } = this.#tree;
    const size = basisSize(basis);
    this.#tree.held += 2 * order * size;
    const all = withScratch(() => {
      const { count, local, cos, sin, weights } =
        this.from === -1 || this.to === 1 ? this.#edgeRule(order) : this.#innerRule(order);
      const lagrange = lagrangeTable(gaussLegendre(order), local, weights, count);
      const { current, charge } = basisTables(basis, cos, sin, count);
      const out = scratch.zeros(order * (2 * size + 1));
      kernels.multiplyAdd(order, size, count, 1, lagrange, count, 1, current, 1, count, out + 8 * order, size);
      kernels.multiplyAdd(
        order,
        size,
        count,
        1,
        lagrange,
        count,
        1,
        charge,
        1,
        count,
        out + 8 * order * (size + 1),
        size,
      );
      return view(out, order * (2 * size + 1)).slice();
    });
    const { nodes } = gaussLegendre(order);
    for (let i = 0; i < order; i++) all[i] = this.from + ((this.to - this.from) * (1 + nodes[i])) / 2;
    return {
      nodes: all.subarray(0, order),
      current: matrix(order, size, all.subarray(order, order * (size + 1))),
      charge: matrix(order, size, all.subarray(order * (size + 1))),
    };
  }

  /** In θ, measured from the edge, where the functions are smooth. */
  #edgeRule(order: number): Points {
    const { resolution } = this.#tree;
    const length = this.to - this.from;
    const side = this.to === 1 ? 1 : -1;
    const end = 2 * Math.asin(Math.sqrt(length / 2));
    const rule = panelRule(
      0,
      end,
      (theta) => 1.2 * panelDensity(resolution.frequency(theta) + (Math.PI * order) / end, resolution.nearness(theta)),
    );
    const points = pointsFor(rule);
    for (let i = 0; i < points.count; i++) {
      const depth = 2 * Math.sin(rule.nodes[i] / 2) ** 2;
      heap[points.local / 8 + i] = side * (1 - (2 * depth) / length);
      heap[points.cos / 8 + i] = side * (1 - depth);
      heap[points.sin / 8 + i] = Math.sin(rule.nodes[i]);
    }
    return points;
  }

  /** In the interval's own coordinate, which stays exact however short it is. */
  #innerRule(order: number): Points {
    const { resolution } = this.#tree;
    const { from, to } = this;
    const half = (to - from) / 2;
    const sinAt = (local: number): number => Math.sqrt((1 - to + half * (1 - local)) * (1 + from + half * (1 + local)));
    const density = (local: number): number => {
      const theta = Math.acos(from + half * (1 + local));
      return (half / sinAt(local)) * panelDensity(resolution.frequency(theta), resolution.nearness(theta));
    };
    const rule = compositeRule(panelBreaks(-1, 1, density), 2 * Math.ceil(order / 4) + 10);
    const points = pointsFor(rule);
    for (let i = 0; i < points.count; i++) {
      heap[points.cos / 8 + i] = from + half * (1 + rule.nodes[i]);
      heap[points.weights / 8 + i] *= half / (heap[points.sin / 8 + i] = sinAt(rule.nodes[i]));
    }
    return points;
  }
}

const roots = new LRUCache<string, Interval>({ max: 12 });

/** The interval [−1, 1] of a basis. Trees are shared between sheets and solutions. */
export function rootInterval(basis: AxisBasis): Interval {
  const key = JSON.stringify([basis.sines, basis.poles]);
  const known = roots.get(key);
  if (known && !known.overgrown) return known;
  const root = new Interval({ basis, resolution: new Resolution(basis), held: 0, intervals: 0 }, -1, 1);
  roots.set(key, root);
  return root;
}

/** Moments over all of [−1, 1], on intervals split until `orderOf` accepts each or they are `shortest`. */
export function coveringMoments(
  basis: AxisBasis,
  orderOf: (interval: Interval) => number,
  shortest = 2 ** -9,
): Moments {
  const cover = (interval: Interval): Moments[] => {
    const order = orderOf(interval);
    if (order === 0 && interval.to - interval.from > shortest) return interval.halves.flatMap(cover);
    return [interval.moments(order || 14)];
  };
  const parts = cover(rootInterval(basis));
  const joined = (arrays: Float64Array[]): Float64Array => {
    const all = new Float64Array(arrays.reduce((length, array) => length + array.length, 0));
    arrays.reduce((at, array) => (all.set(array, at), at + array.length), 0);
    return all;
  };
  const nodes = joined(parts.map((part) => part.nodes));
  const stacked = (kind: 'current' | 'charge'): Matrix =>
    matrix(nodes.length, basisSize(basis), joined(parts.map((part) => part[kind].data)));
  return { nodes, current: stacked('current'), charge: stacked('charge') };
}
