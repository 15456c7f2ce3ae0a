// The Green's function between rings, harmonic by harmonic. For a ring i, and a density given by its values on rings j,
//   T[n][d][i][j] = ∫∫∫ G·cos((n + d)·φ − n·φ')·(ring j's share at θ') sin θ' dθ' dφ' dφ
// With ψ = φ' − φ, G is singular at θ' = θ, ψ = 0 alone, and one tensor rule graded toward that point takes all of it.
// What is left is smooth in φ, and on a centred mirror does not depend on φ.
import { type Conic, conicBend, conicSlope, flareAt } from '../../../../shared/scene/shapes/dish.ts';
import type { Range } from '../../../../shared/vectors.ts';
import { addProduct, from, load, operandAt, transposed } from '../../../kernels/matrix.ts';
import { type Address, heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { cornerDefect, gradedRule } from '../../numerics/graded-rule.ts';
import type { Rule } from '../../numerics/quadrature.ts';
import { type DishBasis, hemisphereSpeed, tiltOf } from './basis.ts';
import { circleRule, harmonicsAt, type Rings, ringShares } from './rings.ts';

/** The source harmonics in a table. It is n × (d from −band to band) × (Re, Im) × rings × rings. */
export interface KernelLayout {
  lowest: number;
  highest: number;
  band: number;
  rings: number;
}

/** The numbers for one n. */
export const kernelStride = ({ band, rings }: KernelLayout): number => (2 * band + 1) * 2 * rings * rings;

export const kernelLength = (layout: KernelLayout): number =>
  (layout.highest - layout.lowest + 1) * kernelStride(layout);

/** Radians of the integrand's wave on the panels at the singular point. */
const FIRST_PHASE = 3;

interface InnerRules {
  radii: Float64Array;
  /** u − u', free of cancellation. */
  gaps: Float64Array;
  weights: Float64Array;
  /** ψ from 0 to π. The other half is its image in z. */
  turns: Rule;
  /** The lengths of the first panels in θ and in ψ, and the first of the radii that lie outward. */
  first: { radial: number; around: number; outward: number };
}

function innerRules(
  { dish, degree, decay }: DishBasis,
  { highest, band }: KernelLayout,
  u: number,
  cos: number,
): InnerRules {
  const [theta, rest] = [Math.atan2(u, cos), Math.atan2(cos, u)];
  const radial = degree + 2 + WAVENUMBER * hemisphereSpeed(dish);
  const around = highest + band + WAVENUMBER * dish.radius * u * Math.hypot(1, tiltOf(dish));
  // The two first panels are equally long on the mirror, and short of the singular point's images in the pole and the rim.
  const speed = cos * Math.hypot(1, conicSlope(dish, dish.radius * u));
  const length = Math.min(speed * Math.min(theta, rest, FIRST_PHASE / radial), u * Math.min(0.5, FIRST_PHASE / around));
  const first = { radial: Math.min(length / speed, theta, rest), around: length / u };
  const [inward, outward] = [theta, rest].map((span) =>
    gradedRule(span, { first: first.radial, frequency: radial, decay }),
  );
  const shifts = Float64Array.from([...inward.nodes.map((shift) => -shift), ...outward.nodes]);
  const radii = shifts.map((shift) => Math.sin(theta + shift));
  return {
    radii,
    gaps: shifts.map((shift) => -2 * Math.cos(theta + shift / 2) * Math.sin(shift / 2)),
    weights: Float64Array.from([...inward.weights, ...outward.weights], (weight, p) => weight * radii[p]),
    turns: gradedRule(Math.PI, { first: first.around, frequency: around, decay }),
    first: { ...first, outward: inward.nodes.length },
  };
}

/** Writes radii × turns: the distances from the ring's point at φ. Every difference keeps its digits as it shrinks. */
function writeDistances(out: Address, conic: Conic, u: number, phi: number, { radii, gaps, turns }: InnerRules): void {
  const { radius, offset, curvature, flare } = conic;
  const rho = radius * u;
  const square = offset * offset + rho * rho + 2 * offset * rho * Math.cos(phi);
  const here = flareAt(conic, square);
  const chords = turns.nodes.map((psi) => 4 * rho * Math.sin(psi / 2) ** 2);
  const sways = turns.nodes.map((psi) => 4 * offset * Math.sin(phi + psi / 2) * Math.sin(psi / 2));
  for (let p = 0, at = out / 8; p < radii.length; p++) {
    const [other, gap] = [radius * radii[p], radius * gaps[p]];
    const radial = gap * (rho + other + 2 * offset * Math.cos(phi));
    for (let q = 0; q < chords.length; q++) {
      // The difference of ρ² about the conic's axis, and from it that of y.
      const drop = radial + other * sways[q];
      const rise = (curvature * drop) / (flare === 0 ? 2 : here + Math.sqrt(1 + flare * (square - drop)));
      heap[at++] = Math.sqrt(gap * gap + other * chords[q] + rise * rise);
    }
  }
}

/** Adds what the rule misses of the singularity 1/(2πR) to the real part of G, at the two nodes nearest to it. */
function mendCorners(
  green: Address,
  { dish, decay }: DishBasis,
  [u, cos]: Range,
  phi: number,
  { weights, turns, first }: InnerRules,
): void {
  const { radius, offset } = dish;
  const bend = conicBend(dish, offset ** 2 + (radius * u) ** 2 + 2 * offset * radius * u * Math.cos(phi));
  const slopes = [bend * (offset * Math.cos(phi) + radius * u), -bend * offset * Math.sin(phi)];
  const stretches = slopes.map((slope) => Math.hypot(1, slope));
  const [radial, around] = [radius * cos * stretches[0], radius * u * stretches[1]];
  const cosine = (slopes[0] * slopes[1]) / (stretches[0] * stretches[1]);
  for (const [node, side] of [
    [0, -1],
    [first.outward, 1],
  ]) {
    const missed = cornerDefect(radial * first.radial, around * first.around, side * cosine, decay) / (radial * around);
    heap[green / 8 + node * turns.nodes.length] += (u * missed) / (2 * Math.PI * weights[node] * turns.weights[0]);
  }
}

/** Fills the entries of one ring i. */
export function fillRingKernel(
  basis: DishBasis,
  rings: Rings,
  layout: KernelLayout,
  ring: number,
  table: Float64Array,
): void {
  const { lowest, highest, band } = layout;
  const u = rings.radii[ring];
  const inner = innerRules(basis, layout, u, rings.cosines[ring]);
  const [radii, turns] = [inner.radii.length, inner.turns.nodes.length];
  const circle = circleRule(2 * band + 1);
  // Even n come first, since the rings interpolate them alike.
  const all = Array.from({ length: highest - lowest + 1 }, (_, i) => lowest + i);
  const byParity = [0, 1].map((parity) => all.filter((n) => n % 2 === parity));
  const orders = byParity.flat();
  const size = 2 * rings.count * orders.length;

  withScratch(() => {
    const shares = ringShares(rings, inner.radii, inner.weights);
    const waves = harmonicsAt(highest, inner.turns.nodes, inner.turns.weights).data;
    // cos nψ, and on an offset mirror sin nψ: n × turns, and its sums as φ × (Re, Im) × rings × n.
    const transforms = (band === 0 ? [0] : [0, 1]).map((wave) => {
      const address = scratch.reserve(orders.length * turns);
      orders.forEach((n, i) =>
        heap.set(waves.subarray((2 * n + wave) * turns, (2 * n + wave + 1) * turns), address / 8 + i * turns),
      );
      return { address, sums: scratch.zeros(circle.nodes.length * size) };
    });
    circle.nodes.forEach((phi, step) =>
      withScratch(() => {
        const [distances, green] = [scratch.reserve(radii * turns), scratch.zeros(2 * radii * turns)];
        writeDistances(distances, basis.dish, u, phi, inner);
        kernels.addGreenAlongLine(green, green + 8 * radii * turns, distances, radii * turns, 0, 1 / (2 * Math.PI));
        mendCorners(green, basis, [u, rings.cosines[ring]], phi, inner);
        for (const { address, sums } of transforms) {
          const summed = operandAt(scratch.zeros(2 * radii * orders.length), radii, orders.length, true);
          const right = transposed(operandAt(address, orders.length, turns, false));
          addProduct(radii, orders.length, turns, 1, operandAt(green, radii, turns, true), right, summed);
          const out = operandAt(sums + 8 * step * size, rings.count, orders.length, true);
          byParity.forEach(({ length }, parity) => {
            const first = parity * byParity[0].length;
            const left = operandAt(shares[parity], rings.count, radii, false);
            addProduct(rings.count, length, radii, 1, left, from(summed, 0, first), from(out, 0, first));
          });
        }
      }),
    );

    // cos(dφ − nψ) = cos dφ·cos nψ + sin dφ·sin nψ
    const around = load(harmonicsAt(band, circle.nodes, circle.weights));
    const [evens, odds] = [0, 1].map((wave) => {
      const product = operandAt(scratch.zeros((band + 1) * size), band + 1, size, false);
      const sums = transforms.at(wave)?.sums;
      const left = { ...from(around, wave, 0), rowStride: 2 * around.rowStride };
      if (sums)
        addProduct(
          band + 1,
          size,
          circle.nodes.length,
          1,
          left,
          operandAt(sums, circle.nodes.length, size, false),
          product,
        );
      return product.address / 8;
    });
    orders.forEach((n, column) => {
      for (let row = 0; row < 2 * (2 * band + 1); row++) {
        const d = (row >> 1) - band;
        const to = (n - lowest) * kernelStride(layout) + (row * rings.count + ring) * rings.count;
        let at = Math.abs(d) * size + (row & 1) * rings.count * orders.length + column;
        for (let j = 0; j < rings.count; j++, at += orders.length)
          table[to + j] = heap[evens + at] + Math.sign(d) * heap[odds + at];
      }
    });
  });
}
