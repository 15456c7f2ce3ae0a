// The whole sphere: radiated power and the peak of the pattern.
import { InputError } from '../../../shared/errors.ts';
import { flatShape } from '../../../shared/scene/shapes/flat.ts';
import { roundedApart } from '../../../shared/text/wording.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { boundsOf, clamp, minus, type Range } from '../../../shared/vectors.ts';
import type { FarField, FarVector } from '../bodies/body.ts';
import { WAVENUMBER } from '../constants.ts';
import { metalOf, type Model } from '../model.ts';
import { termsForWave } from '../numerics/convergence.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';

/** `square` is |F|² in V²; angles are in radians. */
export interface Summit {
  theta: number;
  phi: number;
  square: number;
}

export interface Sphere {
  power: number;
  peak: Summit;
  /** The lobes within about 6 dB of the peak, the highest first. */
  lobes: Summit[];
}

/** In wavelengths. The sphere's samples grow as its square. */
const WIDEST = 1000;

export const squaredMagnitude = ([theta, phi]: FarVector): number =>
  theta[0] ** 2 + theta[1] ** 2 + phi[0] ** 2 + phi[1] ** 2;

/** A compass search, in steps of equal arc. */
function climb(field: FarField, start: Summit, firstStep: number): Summit {
  let best = start;
  let ring = field(best.theta);
  for (let step = firstStep, moves = 0; step > 2e-6 && moves < 400; moves++) {
    const { theta, phi, square } = best;
    const turn = Math.min(1, step / Math.max(Math.sin(theta), 1e-9));
    const offer = (along: typeof ring, at: Omit<Summit, 'square'>): void => {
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

/** Gauss in cos θ and equal steps in φ, on this many nodes, integrate |F|² exactly. */
export function sphereRule(model: Model): { rings: number; turns: number } {
  const shapes = [...metalOf(model), ...model.horns.map(({ mouth }) => flatShape(mouth))];
  const [low, high] = boundsOf(shapes.length > 0 ? shapes.flatMap(({ bounds }) => bounds) : [[0, 0, 0]]);
  // |F|² varies no faster than k times the diagonal of the antenna's bounds: in φ, that in the xy plane.
  const [x, y, z] = minus(high, low);
  const [across, whole] = [Math.hypot(x, y), Math.hypot(x, y, z)];
  if (whole > WIDEST) {
    const [span] = roundedApart(whole, WIDEST);
    throw new InputError(`The metal spans ${span} wavelengths; patterns are computed for up to ${WIDEST}.`);
  }
  return {
    rings: Math.ceil(termsForWave(WAVENUMBER * whole, 16) / 2) + 4,
    turns: 4 * Math.ceil(termsForWave(WAVENUMBER * across, 16) / 4 + 1),
  };
}

/** A band of rings: its part of the power, and its best samples, which seed the search for the peak. */
export interface Scan {
  power: number;
  summits: Summit[];
}

const MOST_SUMMITS = 24;
const highestFirst = (summits: Summit[]): Summit[] =>
  summits.sort((a, b) => b.square - a.square).slice(0, MOST_SUMMITS);

export function scanSphere(field: FarField, model: Model, [first, end]: Range, checkpoint: () => void): Scan {
  const { rings, turns } = sphereRule(model);
  const { nodes, weights } = gaussLegendre(rings);
  const squaresOn = (i: number): Float64Array => {
    checkpoint();
    if (i < 0 || i >= rings) return new Float64Array(turns);
    const ring = field(Math.acos(-nodes[i]));
    return new Float64Array(turns).map((_, j) => squaredMagnitude(ring((2 * Math.PI * j) / turns)));
  };
  let summits: Summit[] = [];
  let sum = 0;
  for (let i = first, before = squaresOn(i - 1), ring = squaresOn(i); i < end; i++) {
    const after = squaresOn(i + 1);
    for (let j = 0; j < turns; j++) {
      sum += (weights[i] * ring[j] * 2 * Math.PI) / turns;
      if (ring[j] >= Math.max(ring[(j + 1) % turns], ring[(j + turns - 1) % turns], before[j], after[j]))
        summits.push({ theta: Math.acos(-nodes[i]), phi: (2 * Math.PI * j) / turns, square: ring[j] });
    }
    [before, ring, summits] = [ring, after, highestFirst(summits)];
  }
  return { power: sum / (2 * FREE_SPACE_IMPEDANCE), summits };
}

export function sphereOf(field: FarField, model: Model, scans: Scan[], checkpoint: () => void): Sphere {
  const { rings } = sphereRule(model);
  const summits = highestFirst(scans.flatMap((scan) => scan.summits));
  // At this spacing a lobe's best sample can be 6 dB under its top.
  const peaks = summits
    .filter(({ square }) => square >= summits[0].square / 4)
    .map((summit) => (checkpoint(), climb(field, summit, 1 / rings)));
  // Of equal lobes, report the one at the least θ, then φ.
  const highest = Math.max(...peaks.map(({ square }) => square));
  const [peak] = peaks
    .filter(({ square }) => square >= highest * (1 - 1e-8))
    .sort((a, b) => (Math.abs(a.theta - b.theta) > 1e-4 ? a.theta - b.theta : a.phi - b.phi));
  return {
    power: scans.reduce((sum, { power }) => sum + power, 0),
    peak: { ...peak, square: highest },
    lobes: highestFirst(peaks),
  };
}
