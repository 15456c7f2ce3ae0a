// A strip's own matrix and its gap. Its current is Σ cₙ·w_n along z, n from 1, spread across the width as 1/√(1−u²).
import type { Flat } from '../../../../shared/scene/shapes/flat.ts';
import { greenSums } from '../../../kernels/green.ts';
import { complexMatrix, type ComplexMatrix, matrix, multiply, setEntry } from '../../../kernels/matrix.ts';
import { scratch, view, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { distanceGrid, type DistanceGrid, interpolationAt } from '../../numerics/distance-grid.ts';
import {
  centredRule,
  type CentredRule,
  compositeRule,
  gaussLegendre,
  lagrangeAt,
  PANEL_ORDER,
  panelBreaks,
  panelDensity,
  panelRule,
  type Rule,
} from '../../numerics/quadrature.ts';
import { sineBasis } from '../cylinder/basis.ts';
import { basisTables } from '../cylinder/tables.ts';
import type { Strip } from './strip.ts';

function arithmeticGeometricMean(a: number, b: number): number {
  while (a - b > 1e-15 * a) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return a;
}

/** ∫∫ f(ρ) dθ dθ' across the width, as a rule in ρ: the weight of |u − u'| = δ is π/AGM(1, δ/2). */
export function widthRule(halfWidth: number, finest: number): Rule {
  const density = (delta: number): number => panelDensity(WAVENUMBER * halfWidth, 1 / (delta + finest / halfWidth));
  const { nodes, weights } = panelRule(0, 2, density);
  return {
    nodes: nodes.map((delta) => delta * halfWidth),
    weights: weights.map((weight, i) => (weight * Math.PI) / arithmeticGeometricMean(1, nodes[i] / 2)),
  };
}

/** Re and Im of ∫ g dψ, then of ∫ g·cos ψ dψ. `table` holds g on the grid: real parts, then imaginary. */
function kernelMoments(
  { offsets, weights }: CentredRule,
  centre: number,
  halfHeight: number,
  grid: DistanceGrid,
  table: Float64Array,
): Float64Array {
  const lagrange = new Float64Array(PANEL_ORDER);
  const sums = new Float64Array(4);
  for (let p = 0; p < offsets.length; p++) {
    const first = interpolationAt(grid, halfHeight * Math.abs(offsets[p]), lagrange);
    for (let part = 0; part < 2; part++) {
      let g = 0;
      for (let i = 0; i < PANEL_ORDER; i++) g += lagrange[i] * table[part * grid.nodes.length + first + i];
      sums[part] += weights[p] * g;
      sums[2 + part] += weights[p] * g * (centre - offsets[p]);
    }
  }
  return sums;
}

/** Q[a][b] = ∫∫ cos aψ cos bψ' g(z − z') dψ dψ' for a = 0, 1, as Q[a + b mod 2][b]; g is G summed across the width. */
function leadingRows({ halfWidth, halfHeight }: Flat, count: number): [Float64Array, Float64Array] {
  const feature = Math.min(halfWidth, halfHeight / count);
  const finest = 1e-7 * feature;
  const grid = distanceGrid(1e-3 * finest, feature / 100, 2.001 * halfHeight, 1.5);
  const across = widthRule(halfWidth, 1e-3 * finest);
  const table = greenSums([across.nodes], across.weights, grid.nodes).data;
  // On a short strip the radiating part of g is nearly constant. The constant is integrated exactly, into Q[0][0].
  const imaginary = grid.nodes.length;
  const constant = table[imaginary];
  for (let i = imaginary; i < table.length; i++) table[i] -= constant;

  // The inner integrals are smooth in ψ', so they are interpolated to the nodes that the highest cos bψ' needs.
  const phase = WAVENUMBER * halfHeight;
  const breaks = panelBreaks(0, Math.PI / 2, (psi) => panelDensity(4 * phase + 16, 2 / (psi + 0.02 / count)));
  const { nodes } = compositeRule(breaks);
  const inner = matrix(nodes.length, 4);
  nodes.forEach((psi, node) => {
    const rule = centredRule(psi, finest / halfHeight / Math.sin(psi), 2 * phase + 8);
    inner.data.set(kernelMoments(rule, Math.cos(psi), halfHeight, grid, table), 4 * node);
  });

  const [re, im] = [new Float64Array(count), new Float64Array(count)];
  im[0] = constant * Math.PI ** 2;
  for (let panel = 0; panel + 1 < breaks.length; panel++) {
    const [from, half] = [breaks[panel], (breaks[panel + 1] - breaks[panel]) / 2];
    const outer = panelRule(-1, 1, () => 1.3 * panelDensity(half * count + PANEL_ORDER, 0));
    const lagrange = matrix(outer.nodes.length, PANEL_ORDER);
    outer.nodes.forEach((node, p) => lagrangeAt(gaussLegendre(PANEL_ORDER), node, lagrange.data, p * PANEL_ORDER));
    const values = multiply(
      lagrange,
      matrix(PANEL_ORDER, 4, inner.data.subarray(4 * PANEL_ORDER * panel, 4 * PANEL_ORDER * (panel + 1))),
    );
    values.data.forEach((_, at) => (values.data[at] *= 2 * half * outer.weights[at >> 2]));
    const sums = withScratch(() => {
      const angles = outer.nodes.map((node) => from + half * (1 + node));
      const { charge } = basisTables(
        sineBasis(count - 1),
        scratch.copy(angles.map(Math.cos)),
        scratch.copy(angles.map(Math.sin)),
        angles.length,
      );
      return multiply(matrix(count, angles.length, view(charge, count * angles.length)), values).data;
    });
    // q_b = −b·cos bψ
    for (let b = 0; b < count; b++) {
      re[b] += sums[4 * b + 2 * (b & 1)] / (-b || 1);
      im[b] += sums[4 * b + 2 * (b & 1) + 1] / (-b || 1);
    }
  }
  return [re, im];
}

/**
 * The other rows, for b ≥ a. Since g depends only on z − z', moving a derivative from one side to the other gives
 * Q[a+1][b] = Q[a−1][b] + (a/b)·(Q[a][b−1] − Q[a][b+1]), which is stable for a < b.
 */
function allRows(leading: Float64Array, rows: number): Float64Array[] {
  const q = [0, 1].map((parity) => leading.map((value, b) => (b % 2 === parity ? value : 0)));
  for (let a = 1; a + 1 < rows; a++) {
    const next = new Float64Array(leading.length);
    for (let b = a + 1; b + a < leading.length; b += 2) next[b] = q[a - 1][b] + (a / b) * (q[a][b - 1] - q[a][b + 1]);
    q.push(next);
  }
  return q;
}

/** The Galerkin matrix S, from w_n·sin ψ = (cos(n−1)ψ − cos(n+1)ψ)/2 and q_n = −n·cos nψ. */
export function galerkinStripMatrix(flat: Flat, terms: number): ComplexMatrix {
  const parts = leadingRows(flat, 2 * terms + 4).map((leading) => allRows(leading, terms + 2));
  const value = (q: Float64Array[], m: number, n: number): number => {
    const at = (a: number, b: number): number => (a < b ? q[a][b] : q[b][a]);
    const currents = at(m - 1, n - 1) - at(m - 1, n + 1) - at(m + 1, n - 1) + at(m + 1, n + 1);
    return (flat.halfHeight ** 2 / 4) * currents - (m * n * at(m, n)) / WAVENUMBER ** 2;
  };
  const result = complexMatrix(terms, terms);
  for (let m = 1; m <= terms; m++) {
    for (let n = 2 - (m % 2); n <= terms; n += 2)
      setEntry(result, m - 1, n - 1, value(parts[0], m, n), value(parts[1], m, n));
  }
  return result;
}

/** The current of each term averaged across the gap. It is also the gap's field for 1 V, tested with that term. */
export function gapAverages({ flat, gap }: Strip, terms: number): Float64Array {
  const edge = Math.asin(Math.min(1, gap / (2 * flat.halfHeight)));
  const integral = (n: number): number => (n === 0 ? edge : Math.sin(n * edge) / n);
  return Float64Array.from({ length: terms }, (_, i) =>
    i % 2 ? 0 : (((i % 4 ? -1 : 1) * Math.PI * flat.halfHeight) / gap) * (integral(i) + integral(i + 2)),
  );
}
