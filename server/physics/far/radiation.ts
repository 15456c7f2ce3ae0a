// The whole sphere: radiated power and the peak of the pattern.
import { InputError } from '../../../shared/errors.ts';
import { type Sheet, sheetY } from '../../../shared/scene/geometry.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { WAVENUMBER } from '../constants.ts';
import { clamp, termsForWave } from '../numerics/convergence.ts';
import { type FarField, squaredMagnitude } from './far-field.ts';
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

/** The diagonal of the metal's bounding box, in the xy plane and in space. |F|² varies no faster than k times these. */
function extent(sheets: Sheet[]): { across: number; whole: number } {
  const span = (valuesOf: (sheet: Sheet) => number[]): number => {
    const values = sheets.flatMap(valuesOf);
    return values.length === 0 ? 0 : Math.max(...values) - Math.min(...values);
  };
  const xs = ({ centreX, halfWidth }: Sheet): number[] => [
    centreX - halfWidth,
    centreX + halfWidth,
    clamp(0, centreX - halfWidth, centreX + halfWidth),
  ];
  const across = Math.hypot(
    span(xs),
    span((sheet) => xs(sheet).map((x) => sheetY(sheet, x))),
  );
  return {
    across,
    whole: Math.hypot(
      across,
      span(({ centreZ, halfHeight }) => [centreZ - halfHeight, centreZ + halfHeight]),
    ),
  };
}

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
export function integrateSphere(field: FarField, sheets: Sheet[], checkpoint: () => void): Sphere {
  const { across, whole } = extent(sheets);
  if (whole > WIDEST) {
    throw new InputError(
      `The metal spans ${Math.round(whole)} wavelengths; patterns are computed for up to ${WIDEST}.`,
    );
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
