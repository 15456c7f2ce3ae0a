// The flared pipe that stands for a horn. The ideal horn has no metal, so this only shows its place, aim and size.
import { range } from 'd3';
import { beamParameter, hornMouth } from '../../shared/scene/horn.ts';
import type { Horn } from '../../shared/scene/scene.ts';
import { outOfFrame } from '../../shared/scene/shapes/flat.ts';
import { plus, type Vector } from '../../shared/vectors.ts';

/** On the map, a horn's mouth is drawn with at least this radius. */
export const LEAST_HORN_EM = 0.85;
const SIDES = 24;
/** A conical horn's radius over the waist of its beam. */
const RADIUS_PER_WAIST = 1.4;
/** How far behind the mouth each ring is, and its radius, both in radii of the mouth. */
const RINGS = [
  [0, 1],
  [1.3, 0.36],
  [1.9, 0.36],
];

/** The rings of the mouth, the throat and the tail. A horn under `leastRadius` is enlarged to it. */
export function hornRings(horn: Horn, wavelength: number, leastRadius: number): Vector[][] {
  const mouth = hornMouth(horn, wavelength);
  const waist = (wavelength / (2 * Math.PI)) * Math.sqrt(2 * beamParameter(horn));
  const radius = Math.max(leastRadius, Math.min(mouth.halfWidth, RADIUS_PER_WAIST * waist));
  return RINGS.map(([behind, share]) =>
    range(SIDES).map((side) => {
      const angle = (2 * Math.PI * side) / SIDES;
      return plus(
        horn.position,
        outOfFrame(mouth, [share * Math.cos(angle), -behind, share * Math.sin(angle)]),
        radius,
      );
    }),
  );
}
