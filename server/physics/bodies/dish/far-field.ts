// A round mirror's far field. An offset mirror is summed point by point. On a centred one, at the angle ϑ from its axis,
// each ring's harmonic n gives 2π·jⁿ·Jₙ(kρ sin ϑ)·exp(jky cos ϑ), and a table of those sums is interpolated in ϑ.
import { scratch, view, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { besselSequence } from '../../numerics/bessel.ts';
import { polar } from '../../numerics/complex.ts';
import { termsForWave } from '../../numerics/convergence.ts';
import { lagrangeAt, type LagrangeNodes } from '../../numerics/quadrature.ts';
import type { Current, FarField } from '../body.ts';
import { type CurrentSums, farFieldOf, pointSums } from '../far-sums.ts';
import { type DishBasis, isCentred } from './basis.ts';
import { circleRule, ringsFor } from './rings.ts';
import { middleOf, PLANES, riseFrom, writeSources } from './sources.ts';

/** The table's steps in half a period of its fastest wave, and the rows in one interpolation: good to 3e-8. */
const OVERSAMPLING = 4;
const STENCIL = 16;

const STENCIL_NODES = ((): LagrangeNodes => {
  const barycentric = new Float64Array(STENCIL).fill(1);
  for (let i = 1; i < STENCIL; i++) barycentric[i] = (-barycentric[i - 1] * (STENCIL - i)) / i;
  return { nodes: barycentric.map((_, i) => i), barycentric };
})();

function tabulatedSums({ basis: { dish, degree }, coefficients }: Current<DishBasis>): CurrentSums {
  const { count, radii, weights } = ringsFor(degree);
  const harmonics = coefficients.length / (PLANES * count);
  const rise = riseFrom(dish, 0, 0);
  const step = Math.PI / (OVERSAMPLING * termsForWave(WAVENUMBER * Math.hypot(dish.radius, rise(dish.radius, 0)), 10));
  const bessel = new Float64Array(harmonics / 2);
  const rows = new Map<number, Float64Array>();

  /** Harmonics × the six sums. */
  function tabulate(angle: number): Float64Array {
    const row = new Float64Array(6 * harmonics);
    radii.forEach((u, ring) => {
      besselSequence(WAVENUMBER * dish.radius * u * Math.sin(angle), bessel);
      let [re, im] = polar(2 * Math.PI * weights[ring], WAVENUMBER * rise(dish.radius * u, 0) * Math.cos(angle));
      for (let h = 0; h < harmonics; h++) {
        for (let i = 0, at = h * PLANES * count + ring; i < 6; i += 2, at += 2 * count) {
          row[6 * h + i] += bessel[h >> 1] * (re * coefficients[at] - im * coefficients[at + count]);
          row[6 * h + i + 1] += bessel[h >> 1] * (re * coefficients[at + count] + im * coefficients[at]);
        }
        if (h & 1) [re, im] = [-im, re];
      }
    });
    return row;
  }

  const shares = new Float64Array(STENCIL);
  const sums = new Float64Array(6 * harmonics);
  return ([x, y, z], out) => {
    const aside = Math.sqrt(x * x + z * z);
    const place = Math.atan2(aside, y) / step;
    const first = Math.floor(place) - STENCIL / 2 + 1;
    lagrangeAt(STENCIL_NODES, place - first, shares, 0);
    sums.fill(0);
    for (let i = 0; i < STENCIL; i++) {
      let row = rows.get(first + i);
      if (!row) rows.set(first + i, (row = tabulate((first + i) * step)));
      for (let j = 0, share = shares[i]; j < row.length; j++) sums[j] += share * row[j];
    }
    const [stepCos, stepSin] = aside > 0 ? [x / aside, z / aside] : [1, 0];
    out.fill(0);
    for (let at = 0, cos = 1, sin = 0; at < sums.length; at += 12) {
      for (let i = 0; i < 6; i++) out[i] += cos * sums[at + i] + sin * sums[at + 6 + i];
      const next = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + cos * stepSin;
      cos = next;
    }
  };
}

function ringSources({ basis: { dish, degree }, coefficients }: Current<DishBasis>): Float64Array {
  const { count, radii, weights } = ringsFor(degree);
  const around = circleRule(2 * degree + 2);
  return withScratch(() => {
    const weighted = scratch.copy(coefficients.map((value, i) => value * weights[i % count]));
    const sources = scratch.reserve(11 * count * around.nodes.length);
    writeSources(sources, dish, { radii, weights: weighted }, around, coefficients.length / (2 * PLANES * count) - 1);
    return view(sources, 9 * count * around.nodes.length).slice();
  });
}

export function dishFarField(current: Current<DishBasis>): FarField {
  const { dish } = current.basis;
  return farFieldOf(isCentred(dish) ? tabulatedSums(current) : pointSums(ringSources(current)), middleOf(dish));
}
