// The whole sphere: radiated power and the peak of the pattern.
import { InputError } from '../../../shared/errors.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { type Box, clamp, minus } from '../../../shared/vectors.ts';
import type { FarField, FarVector } from '../bodies/body.ts';
import { WAVENUMBER } from '../constants.ts';
import { termsForWave } from '../numerics/convergence.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';

/** `square` is |F|² in V²; angles are in radians. */
export interface Peak {
  theta: number;
  phi: number;
  square: number;
}

export interface Sphere {
  power: number;
  peak: Peak;
}

/** In wavelengths. The sphere's samples grow as its square. */
const WIDEST = 1000;

export const squaredMagnitude = ([theta, phi]: FarVector): number =>
  theta[0] ** 2 + theta[1] ** 2 + phi[0] ** 2 + phi[1] ** 2;

/** A compass search, in steps of equal arc. */
function climb(field: FarField, start: Peak, firstStep: number): Peak {
  let best = start;
  let ring = field(best.theta);
  for (let step = firstStep, moves = 0; step > 2e-6 && moves < 400; moves++) {
    const { theta, phi, square } = best;
    const turn = Math.min(1, step / Math.max(Math.sin(theta), 1e-9));
    const offer = (along: typeof ring, at: Omit<Peak, 'square'>): void => {
      const value = squaredMagnitude(along(at.phi));
      if (value > best.square * (1 + 1e-13)) [best, ring] = [{ ...at, square: value }, along];
    };
    const level = ring;
    for (const sign of [-1, 1]) offer(level, { theta, phi: phi + sign * turn });
    for (const sign of [-1, 1]) {
      const next = clamp(theta + sign * step, 0, Math.PI);
      offer(field(next), { theta: next, phi: best.phi });
    }
    if (best.square === square) step /= 4;
  }
  return { ...best, phi: best.phi - 2 * Math.PI * Math.floor(best.phi / (2 * Math.PI)) };
}

/** Gauss in cos θ and equal steps in φ integrate |F|² exactly; the best samples then seed the search for the peak. */
export function integrateSphere(field: FarField, [low, high]: Box, checkpoint: () => void): Sphere {
  // |F|² varies no faster than k times the diagonal of the antenna's bounds: in φ, that in the xy plane.
  const [x, y, z] = minus(high, low).map((span) => (Number.isFinite(span) ? span : 0));
  const [across, whole] = [Math.hypot(x, y), Math.hypot(x, y, z)];
  if (whole > WIDEST) {
    throw new InputError(`The metal spans ${Math.ceil(whole)} wavelengths; patterns are computed for up to ${WIDEST}.`);
  }
  const { nodes, weights } = gaussLegendre(Math.ceil(termsForWave(WAVENUMBER * whole, 16) / 2) + 4);
  const turns = 4 * Math.ceil(termsForWave(WAVENUMBER * across, 16) / 4 + 1);
  const thetas = nodes.map((cos) => Math.acos(-cos));
  let sum = 0;
  const rings = Array.from(thetas, (theta, i) => {
    checkpoint();
    const ring = field(theta);
    const squares = Float64Array.from({ length: turns }, (_, j) => squaredMagnitude(ring((2 * Math.PI * j) / turns)));
    sum += (weights[i] * squares.reduce((a, b) => a + b) * 2 * Math.PI) / turns;
    return squares;
  });
  const summits: Peak[] = [];
  rings.forEach((ring, i) =>
    ring.forEach((square, j) => {
      const around = [
        ring[(j + 1) % turns],
        ring[(j + turns - 1) % turns],
        rings[i + 1]?.[j] ?? 0,
        rings[i - 1]?.[j] ?? 0,
      ];
      if (around.every((other) => square >= other))
        summits.push({ theta: thetas[i], phi: (2 * Math.PI * j) / turns, square });
    }),
  );
  summits.sort((a, b) => b.square - a.square);
  // At this spacing a lobe's best sample can be 6 dB under its top.
  const peaks = summits
    .slice(0, 24)
    .filter(({ square }) => square >= summits[0].square / 4)
    .map((summit) => (checkpoint(), climb(field, summit, 1 / nodes.length)));
  // Of equal lobes, report the one at the least θ, then φ.
  const highest = Math.max(...peaks.map(({ square }) => square));
  const [peak] = peaks
    .filter(({ square }) => square >= highest * (1 - 1e-8))
    .sort((a, b) => (Math.abs(a.theta - b.theta) > 1e-4 ? a.theta - b.theta : a.phi - b.phi));
  return { power: sum / (2 * FREE_SPACE_IMPEDANCE), peak: { ...peak, square: highest } };
}
