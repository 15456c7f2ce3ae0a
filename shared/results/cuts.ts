// The two great circles through a direction, such as a pattern's peak.
import { plus, stretched, type Vector } from '../vectors.ts';
import type { Direction } from './results.ts';

/** A cut leaves its direction along θ̂ or along φ̂. */
export const CUTS = ['theta', 'phi'] as const;
export type Cut = (typeof CUTS)[number];

const DEGREE = Math.PI / 180;

/** The unit vectors r̂, θ̂ and φ̂ of a direction. */
export function sphericalFrame({ theta, phi }: Direction): Record<'radial' | Cut, Vector> {
  const [cosTheta, sinTheta] = [Math.cos(theta * DEGREE), Math.sin(theta * DEGREE)];
  const [cosPhi, sinPhi] = [Math.cos(phi * DEGREE), Math.sin(phi * DEGREE)];
  return {
    radial: [sinTheta * cosPhi, sinTheta * sinPhi, cosTheta],
    theta: [cosTheta * cosPhi, cosTheta * sinPhi, -sinTheta],
    phi: [-sinPhi, cosPhi, 0],
  };
}

/** Without the last bits' noise, so that a cut in the plane θ = 90° keeps exactly that θ. */
const tidyDegrees = (radians: number): number => Math.round((radians / DEGREE) * 1e10) / 1e10;

/** The direction `angle` degrees along a cut through `start`; a positive angle sets out toward a greater θ or φ. */
export function alongCut(start: Direction, cut: Cut, angle: number): Direction {
  const frame = sphericalFrame(start);
  const [x, y, z] = plus(stretched(frame.radial, Math.cos(angle * DEGREE)), frame[cut], Math.sin(angle * DEGREE));
  const theta = tidyDegrees(Math.atan2(Math.hypot(x, y), z));
  const isPole = theta === 0 || theta === 180;
  return { theta, phi: isPole ? start.phi : tidyDegrees(Math.atan2(y, x) + 2 * Math.PI) % 360 };
}
