// A mode's functions on the rings. In Cartesian components, with U = (R + Φ)/2 and W = (R − Φ)/2 times the radius,
//   p_x = U·cos(m + 1)φ + W·cos(m − 1)φ        p_z = U·sin(m + 1)φ − W·sin(m − 1)φ
//   p_y = Σ γ_d·[U·cos(m + 1 − d)φ + W·cos(m − 1 + d)φ],   where ∂y/∂x + j·∂y/∂z = Σ γ_d·exp(jdφ)
// so a mode is three tables, spread over a few harmonics of the four components x, y, z and q.
import { LRUCache } from 'lru-cache';
import { type Conic, conicBend } from '../../../../shared/scene/shapes/dish.ts';
import { complexMatrix, type ComplexMatrix, matrix, type Matrix, multiply } from '../../../kernels/matrix.ts';
import { degreesOf, type DishBasis, isCentred, type Mode } from './basis.ts';
import { type Rings, ringsFor } from './rings.ts';

export const [X, Y, Z, CHARGE] = [0, 1, 2, 3];
const [U, W, Q] = [0, 1, 2];
const [COS, SIN] = [0, 1];

/** Harmonic h of component c is at 4h + c, as rings × columns. One that is missing is zero. */
export type Spectrum = (ComplexMatrix | undefined)[];

/** One of the three tables, times a factor for each ring, is a part of the spectrum's entry at `slot`. */
export interface Term {
  table: number;
  slot: number;
  factors: Float64Array;
}

export interface ModeFunctions {
  /** U, W and Q, one under another: 3·rings × unknowns. */
  tables: Matrix;
  terms: Term[];
}

const NEGLIGIBLE_SLOPE = 1e-11;
const SLOPE_SAMPLES = 256;

/** γ_d on one ring. It is real, since y is even in z. */
function slopeHarmonic(conic: Conic, u: number, d: number): number {
  const { offset, radius } = conic;
  let sum = 0;
  for (let i = 0; i < SLOPE_SAMPLES / 2; i++) {
    const phi = (2 * Math.PI * (i + 0.5)) / SLOPE_SAMPLES;
    const square = offset ** 2 + (radius * u) ** 2 + 2 * offset * radius * u * Math.cos(phi);
    sum += conicBend(conic, square) * (offset * Math.cos(d * phi) + radius * u * Math.cos((d - 1) * phi));
  }
  return (2 * sum) / SLOPE_SAMPLES;
}

/** The d for which γ_d matters. It matters most on the rim. */
function slopeOrders(conic: Conic): number[] {
  if (conic.curvature === 0) return [];
  if (isCentred(conic)) return [1];
  const orders = [0, 1];
  for (let d = 1; d < SLOPE_SAMPLES / 4; d++) {
    const more = [-d, d + 1].filter((order) => Math.abs(slopeHarmonic(conic, 1, order)) > NEGLIGIBLE_SLOPE);
    if (more.length === 0) break;
    orders.push(...more);
  }
  return orders;
}

/** A mode's components have harmonics up to this far from its m. */
export const harmonicSpread = (conic: Conic): number => Math.max(1, ...slopeOrders(conic).map((d) => Math.abs(d - 1)));

function tabulate({ dish, degree }: DishBasis, { count, radii, cosines }: Rings, mode: Mode): Matrix {
  const { m } = mode;
  const degrees = degreesOf(mode, degree);
  const tables = matrix(3 * count, degrees.length);
  // Normalized, P_l = (cos θ·P_(l−1) − steps[l − 1]·P_(l−2))/steps[l].
  const steps = Float64Array.from({ length: degree + 2 }, (_, l) =>
    l > m ? Math.sqrt((l * l - m * m) / (4 * l * l - 1)) : 0,
  );
  let first = 1;
  for (let l = 1; l <= m; l++) first *= Math.sqrt((2 * l + 1) / (2 * l));
  for (let i = 0; i < count; i++) {
    const [sin, cos] = [radii[i], cosines[i]];
    let [before, value] = [0, first * sin ** m];
    // Subnormal numbers are slow, and no degree in use grows back from them.
    if (value < 1e-250) continue;
    for (let l = m, column = 0; l <= degree; l++) {
      if (l === degrees[column]) {
        const norm = Math.sqrt(l * (l + 1));
        const rate = (l * cos * value - (2 * l + 1) * steps[l] * before) / sin;
        const turn = (-m * value) / sin;
        const star = (l + m) % 2 === 0;
        const radial = cos * (star ? rate : turn);
        const around = star ? turn : rate;
        const at = i * degrees.length + column++;
        tables.data[at] = (dish.radius * (radial + around)) / (2 * norm);
        tables.data[at + W * count * degrees.length] = (dish.radius * (radial - around)) / (2 * norm);
        tables.data[at + Q * count * degrees.length] = star ? -norm * value : 0;
      }
      const next = (cos * value - steps[l] * before) / steps[l + 1];
      before = value;
      value = next;
    }
  }
  return tables;
}

/** The functions of a basis, tabulated on demand. */
export class DishFunctions {
  readonly basis: DishBasis;
  readonly rings: Rings;
  readonly spread: number;
  readonly #slopes: [order: number, values: Float64Array][];
  readonly #tables = new LRUCache<number, Matrix>({
    maxSize: 24e6,
    sizeCalculation: ({ data }) => data.byteLength + 1,
  });

  constructor(basis: DishBasis) {
    this.basis = basis;
    this.rings = ringsFor(basis.degree);
    this.spread = harmonicSpread(basis.dish);
    this.#slopes = slopeOrders(basis.dish).map((d) => [
      d,
      this.rings.radii.map((u) => slopeHarmonic(basis.dish, u, d)),
    ]);
  }

  of(mode: Mode): ModeFunctions {
    const { m, parity } = mode;
    const key = m === 0 ? -parity : m;
    const tables = this.#tables.get(key) ?? tabulate(this.basis, this.rings, mode);
    this.#tables.set(key, tables);
    const ones = new Float64Array(this.rings.count).fill(1);
    const term = (
      table: number,
      component: number,
      wave: number,
      n: number,
      sign = 1,
      values: Float64Array = ones,
    ): Term[] => {
      const turned = wave ^ parity;
      const factor = (parity && wave === SIN ? -sign : sign) * (turned === SIN ? Math.sign(n) : 1);
      const slot = 4 * (2 * Math.abs(n) + turned) + component;
      return factor === 0 ? [] : [{ table, slot, factors: values.map((value) => factor * value) }];
    };
    const terms = [
      term(U, X, COS, m + 1),
      term(W, X, COS, m - 1),
      term(U, Z, SIN, m + 1),
      term(W, Z, SIN, m - 1, -1),
      term(Q, CHARGE, COS, m),
      ...this.#slopes.flatMap(([d, values]) => [
        term(U, Y, COS, m + 1 - d, 1, values),
        term(W, Y, COS, m - 1 + d, 1, values),
      ]),
    ];
    return { tables, terms: terms.flat() };
  }

  /** A mode's unknowns × columns, from potentials that have been integrated against each harmonic. */
  test(mode: Mode, spectrum: Spectrum, columns: number): ComplexMatrix {
    const { count, weights } = this.rings;
    const { tables, terms } = this.of(mode);
    const gathered = complexMatrix(3 * count, columns);
    for (const { table, slot, factors } of terms) {
      const from = spectrum[slot]?.data;
      for (let row = 0; from && row < 2 * count; row++) {
        const ring = row % count;
        const factor = factors[ring] * weights[ring];
        const to = ((row < count ? table : table + 3) * count + ring) * columns;
        for (let j = 0; j < columns; j++) gathered.data[to + j] += factor * from[row * columns + j];
      }
    }
    return multiply(tables, gathered, 'AtB');
  }
}

const recent = new LRUCache<string, DishFunctions>({ max: 4 });

export function functionsOf(basis: DishBasis): DishFunctions {
  const key = JSON.stringify(basis);
  const functions = recent.get(key) ?? new DishFunctions(basis);
  recent.set(key, functions);
  return functions;
}
