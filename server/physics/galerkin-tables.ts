// The one-dimensional tables from which the mirror's Galerkin matrix is Σᵢ Aᵢ ⊗ Kᵢ. G depends only on the chord ρ
// between two points of the profile and on s = |z − z'|, so with Lagrange polynomials Lᵢ in ρ:
//   Aᵢ[m, m'] = ∫∫ f_m f_m' Lᵢ(ρ)        Bⱼ[n, n'] = ∫ f_n f_n' along the line sⱼ        Kᵢ = Σⱼ G(ρᵢ, sⱼ)·Bⱼ
// Each table is kept for f = q (charge) and f = w·sin (current), over the packed pairs of one parity.
import { greenSums } from '../kernels/green.ts';
import { type Matrix, matrix, multiply, weightedProducts } from '../kernels/matrix.ts';
import { packedIndex } from '../kernels/tiles.ts';
import { type AxisBasis, basisSize, evaluateBasis, indicesOf, Resolution } from './basis.ts';
import { WAVENUMBER } from './constants.ts';
import { type DistanceGrid, distanceGrid, interpolationAt, panelOf } from './distance-grid.ts';
import { type LineAxis, linePoints, POINT_LENGTH, separationRule } from './lines.ts';
import { longestChord, type Profile, profileOf } from './profile.ts';
import { PANEL_ORDER, type Rule } from './quadrature.ts';
import type { Discretized } from './unknowns.ts';

export const KINDS = ['charge', 'current'] as const;
type Kind = (typeof KINDS)[number];

export interface Table extends Record<Kind, Float64Array> {
  parity: number | null;
}

export interface GalerkinRules {
  profile: Profile;
  axes: Record<'u' | 'v', LineAxis>;
  chords: DistanceGrid;
  /** The lines along z. */
  lines: Rule;
}

export const pairCount = (basis: AxisBasis, parity: number | null): number =>
  packedIndex(indicesOf(basis, parity).length, 0);

export function galerkinRules({ sheet, u, v }: Discretized, refinement: number): GalerkinRules {
  const profile = profileOf(sheet);
  const [across, along] = [new Resolution(u), new Resolution(v)];
  const speed = profile.speed(-1, 1);
  const feature = Math.min(across.finest * sheet.halfWidth, along.finest * sheet.halfHeight);
  const finest = feature * 1e-2 ** refinement;
  const axis = (resolution: Resolution, most: number, least: number): LineAxis => ({
    resolution,
    phase: WAVENUMBER * most,
    bend: (WAVENUMBER + 1 / least) * (most - least),
    finest: finest / most,
    refinement,
  });
  const axes = { u: axis(across, speed, sheet.halfWidth), v: axis(along, sheet.halfHeight, sheet.halfHeight) };
  const chords = distanceGrid(finest * 1e-3, feature, longestChord(profile), 0.8 * refinement);
  return { profile, axes, chords, lines: separationRule(axes.v) };
}

/** The functions at the first (`side` 0) or second (`side` 2) point of each pair, as points × functions. */
function tabulate(basis: AxisBasis, points: ArrayLike<number>, stride: number, side: number): Record<Kind, Matrix> {
  const size = basisSize(basis);
  const count = points.length / stride;
  const [current, charge] = [matrix(count, size), matrix(count, size)];
  for (let p = 0; p < count; p++) {
    const sin = points[p * stride + side + 1];
    evaluateBasis(basis, points[p * stride + side], sin, current.data, charge.data, p * size);
    for (let at = p * size; at < (p + 1) * size; at++) current.data[at] *= sin;
  }
  return { current, charge };
}

function ofParity(all: Matrix, parity: number | null): Matrix {
  if (parity === null) return all;
  const picked = matrix(all.rows, Math.ceil((all.columns - parity) / 2));
  for (let row = 0, to = 0; row < all.rows; row++) {
    const end = (row + 1) * all.columns;
    for (let at = row * all.columns + parity; at < end; at += 2) picked.data[to++] = all.data[at];
  }
  return picked;
}

/** Adds the square matrix at `start` of `products` to its transpose, and writes the pairs `step` apart from `at`. */
function packPairs(products: Matrix, start: number, out: Float64Array, at: number, step: number): void {
  const { columns: size, data } = products;
  for (let m = 0; m < size; m++) {
    for (let other = 0; other <= m; other++, at += step) {
      out[at] = data[start + m * size + other] + data[start + other * size + m];
    }
  }
}

const CHORD_POINT_LENGTH = POINT_LENGTH + 1;

/** The profile's pairs of points, each followed by its chord, sorted into the chord's panels. */
export function pointsByChord({ profile, axes, chords }: GalerkinRules): number[][] {
  const panels = chords.breaks.slice(1).map((): number[] => []);
  const separations = separationRule(axes.u);
  const signs = profile.symmetric ? [1] : [1, -1];
  separations.nodes.forEach((delta, line) => {
    const points = linePoints(axes.u, delta, (2 / signs.length) * separations.weights[line]);
    for (const sign of signs) {
      for (let at = 0; at < points.length; at += POINT_LENGTH) {
        const u = sign * points[at];
        const other = sign * points[at + 2];
        const chord = profile.halfWidth * delta * Math.sqrt(1 + profile.slope(u, other) ** 2);
        panels[panelOf(chords, Math.log(chord))].push(u, points[at + 1], other, points[at + 3], points[at + 4], chord);
      }
    }
  });
  return panels;
}

/** Fills one panel's columns of A, which is pairs × chords. */
export function fillProfilePanel(
  basis: AxisBasis,
  rules: GalerkinRules,
  panel: number,
  points: number[],
  tables: Table[],
): void {
  const { profile, chords } = rules;
  const count = points.length / CHORD_POINT_LENGTH;
  const weights = { charge: matrix(count, PANEL_ORDER), current: matrix(count, PANEL_ORDER) };
  for (let p = 0, at = 0; p < count; p++, at += CHORD_POINT_LENGTH) {
    interpolationAt(chords, points[at + POINT_LENGTH], weights.charge.data, p * PANEL_ORDER);
    const slopes = profile.slope(points[at], points[at]) * profile.slope(points[at + 2], points[at + 2]);
    const tangents = profile.halfWidth ** 2 * (1 + slopes);
    for (let i = p * PANEL_ORDER; i < (p + 1) * PANEL_ORDER; i++) {
      weights.current.data[i] = tangents * (weights.charge.data[i] *= points[at + 4]);
    }
  }
  const [first, second] = [0, 2].map((side) => tabulate(basis, points, CHORD_POINT_LENGTH, side));
  for (const table of tables) {
    for (const kind of KINDS) {
      const products = weightedProducts(
        weights[kind],
        ofParity(first[kind], table.parity),
        ofParity(second[kind], table.parity),
      );
      for (let i = 0; i < PANEL_ORDER; i++) {
        packPairs(products, i * products.columns ** 2, table[kind], panel * PANEL_ORDER + i, chords.nodes.length);
      }
    }
  }
}

/** Fills one row of B, which is lines × pairs. */
export function fillLine(
  { sheet, v }: Discretized,
  { axes, lines }: GalerkinRules,
  line: number,
  tables: Table[],
): void {
  const points = linePoints(axes.v, lines.nodes[line], 2 * lines.weights[line]);
  const [first, second] = [0, 2].map((side) => tabulate(v, points, POINT_LENGTH, side));
  for (const kind of KINDS) {
    const weights = matrix(first[kind].rows, 1);
    const scale = kind === 'current' ? sheet.halfHeight ** 2 : 1;
    for (let p = 0; p < weights.rows; p++) weights.data[p] = scale * points[p * POINT_LENGTH + 4];
    for (const table of tables) {
      const products = weightedProducts(
        weights,
        ofParity(first[kind], table.parity),
        ofParity(second[kind], table.parity),
      );
      packPairs(products, 0, table[kind], line * packedIndex(products.columns, 0), 1);
    }
  }
}

/** Fills the rows `from` to `to` of K, which is complex, chords × pairs. */
export function fillKernelRows(
  halfHeight: number,
  rules: GalerkinRules,
  from: number,
  to: number,
  lines: Table,
  kernel: Table,
): void {
  const offsets = rules.lines.nodes.map((delta) => delta * halfHeight);
  const green = greenSums(
    Array.from(rules.chords.nodes.subarray(from, to), (rho) => [rho]),
    [1],
    offsets,
  );
  for (const kind of KINDS) {
    const pairs = lines[kind].length / offsets.length;
    const { data } = multiply(green, matrix(offsets.length, pairs, lines[kind]));
    kernel[kind].set(data.subarray(0, data.length / 2), from * pairs);
    kernel[kind].set(data.subarray(data.length / 2), kernel[kind].length / 2 + from * pairs);
  }
}
