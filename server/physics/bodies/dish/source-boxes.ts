// Boxes of a round mirror: a band of radii u times an arc. Across the band, the sources are the current's moments, so
// the rim's singularity costs no nodes; along the arc, its values. Boxes are built on demand, and kept in the cache.
import type { Complex } from '../../../../shared/results/results.ts';
import { addProduct, matrix, type Matrix, operandAt, transposed } from '../../../kernels/matrix.ts';
import { type Address, cacheArena, heap, scratch, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { polar } from '../../numerics/complex.ts';
import { convergenceRate, roundedOrder, termsForWave } from '../../numerics/convergence.ts';
import { lagrangeTable } from '../../numerics/lagrange.ts';
import { compositeRule, gaussLegendre, type Rule } from '../../numerics/quadrature.ts';
import type { Current } from '../body.ts';
import type { DishBasis } from './basis.ts';
import { CHARGE } from './modes.ts';
import { circleRule, harmonicCount, type Rings, ringsFor, ringShares } from './rings.ts';
import { addRingSums, PLANES, type RadialRule, writeSources } from './sources.ts';

/** Halves of [0, 1], again and again: shares of the radius, or of a turn. Their ends are exact. */
export class Span {
  readonly from: number;
  readonly to: number;
  #halves: [Span, Span] | undefined;
  #directions: Complex[] | undefined;
  #rules: Map<number, Rule> | undefined;

  constructor(from: number, to: number) {
    this.from = from;
    this.to = to;
  }

  /** Of an arc's ends, as (cos, sin). */
  get directions(): Complex[] {
    return (this.#directions ??= [this.from, this.to].map((turn) => polar(1, 2 * Math.PI * turn)));
  }

  /** In radians. A whole turn takes equal steps, and an arc takes Gauss's rule. */
  rule(count: number): Rule {
    const { from, to } = this;
    const rule =
      this.#rules?.get(count) ??
      (to - from === 1 ? circleRule(count) : compositeRule([2 * Math.PI * from, 2 * Math.PI * to], count));
    (this.#rules ??= new Map()).set(count, rule);
    return rule;
  }

  get halves(): [Span, Span] {
    const middle = (this.from + this.to) / 2;
    return (this.#halves ??= [new Span(this.from, middle), new Span(middle, this.to)]);
  }
}

interface Column extends RadialRule {
  /** By arc, then by its count of nodes. */
  boxes: Map<Span, Map<number, Address>>;
}

export interface Band {
  /** Radians of the current's fastest wave over half of the band. */
  phase: number;
  /** The rate at which polynomials converge to the rim's singularity here. */
  smoothness: number;
  /** For each n, the largest of the harmonics from n up in this band, over the largest anywhere. */
  tails: Float64Array;
  columns: Map<number, Column>;
}

/** The highest harmonic that is stronger than exp(−decay). */
export function harmonicsIn({ tails }: Band, decay: number): number {
  const least = Math.exp(-decay);
  let n = tails.length - 1;
  while (n > 0 && tails[n] < least) n--;
  return n;
}

export class DishBoxes {
  readonly radii = new Span(0, 1);
  readonly turn = new Span(0, 1);
  readonly #basis: DishBasis;
  readonly #negligible: number;
  readonly #rings: Rings;
  readonly #coefficients: Address;
  /** n × rings */
  readonly #sizes: Matrix;
  readonly #bands = new Map<Span, Band>();

  /** Harmonics that are weaker than exp(−negligible) are left out of every box. */
  constructor({ basis, coefficients }: Current<DishBasis>, negligible: number) {
    this.#basis = basis;
    this.#negligible = negligible;
    this.#rings = ringsFor(basis.degree);
    const { count } = this.#rings;
    this.#coefficients = cacheArena.copy(coefficients);
    const sizes = matrix(coefficients.length / (2 * PLANES * count), count);
    for (let row = 0, at = 0; at < coefficients.length; row++) {
      const isCharge = row % PLANES >= 2 * CHARGE;
      for (let ring = 0, to = Math.floor(row / (2 * PLANES)) * count; ring < count; ring++, at++, to++) {
        if (isCharge) heap[this.#coefficients / 8 + at] /= WAVENUMBER ** 2;
        sizes.data[to] = Math.max(sizes.data[to], Math.abs(coefficients[at]) / (isCharge ? WAVENUMBER : 1));
      }
    }
    const largest = sizes.data.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
    this.#sizes = { ...sizes, data: sizes.data.map((size) => size / largest) };
  }

  band(span: Span): Band {
    let band = this.#bands.get(span);
    if (band) return band;
    const { from, to } = span;
    const { rows, columns, data } = this.#sizes;
    const { radii } = this.#rings;
    const tails = new Float64Array(rows);
    for (let n = rows - 1, largest = 0; n >= 0; n--) {
      for (let ring = 0; ring < columns && (ring < 2 || radii[ring - 2] < to); ring++)
        largest = Math.max(largest, data[n * columns + ring]);
      tails[n] = largest;
    }
    const phase = (this.#basis.degree * (Math.acos(from) - Math.acos(to))) / 2;
    this.#bands.set(span, (band = { phase, smoothness: convergenceRate(from, to, 1, 0), tails, columns: new Map() }));
    return band;
  }

  /** A whole turn keeps the harmonics that its steps resolve. */
  box(span: Span, rows: number, arc: Span, columns: number): Address {
    const band = this.band(span);
    let column = band.columns.get(rows);
    if (!column) band.columns.set(rows, (column = withScratch(() => this.#buildColumn(span, rows))));
    let boxes = column.boxes.get(arc);
    if (!boxes) column.boxes.set(arc, (boxes = new Map<number, Address>()));
    let box = boxes.get(columns);
    if (box !== undefined) return box;
    boxes.set(columns, (box = cacheArena.reserve(11 * rows * columns)));
    const highest = Math.min(harmonicsIn(band, this.#negligible), arc === this.turn ? columns / 2 - 1 : Infinity);
    writeSources(box, this.#basis.dish, column, arc.rule(columns), highest);
    return box;
  }

  /** The moments are integrated in π/2 − θ, where the current is smooth. */
  #buildColumn(span: Span, order: number): Column {
    const { from, to } = span;
    const band = this.band(span);
    const rings = this.#rings.count;
    const count = roundedOrder(order + termsForWave(band.phase, this.#negligible) / 2 + 3);
    const rule = compositeRule([Math.acos(to), Math.acos(from)], count);
    const radii = rule.nodes.map(Math.cos);
    const local = scratch.copy(radii.map((u) => (2 * (u - from)) / (to - from) - 1));
    const lagrange = operandAt(
      lagrangeTable(gaussLegendre(order), local, scratch.copy(radii), count),
      order,
      count,
      false,
    );
    const moments = ringShares(this.#rings, radii, rule.weights).map((shares) => {
      const product = operandAt(scratch.zeros(rings * order), rings, order, false);
      addProduct(rings, order, count, 1, operandAt(shares, rings, count, false), transposed(lagrange), product);
      return product;
    });
    const highest = harmonicsIn(band, this.#negligible);
    const weights = cacheArena.zeros(harmonicCount(highest) * PLANES * order);
    addRingSums(weights, this.#coefficients, moments, { rings, nodes: order, highest });
    return { radii: compositeRule([from, to], order).nodes, weights, boxes: new Map() };
  }
}
