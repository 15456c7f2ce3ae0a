// The ideal horn's beam. Its pattern is (1 + cos ϑ)/2 · exp(kb·(cos ϑ − 1)), with ϑ measured from its aim.
import { across, angleBetween, cross, minus, norm, plus, separation, unit, type Vector } from '../vectors.ts';
import type { Horn } from './scene.ts';
import type { Flat } from './shapes/flat.ts';
import { type MirrorShape, rimPoints } from './shapes/shape.ts';

const DEGREE = Math.PI / 180;
const DECIBELS_PER_NEPER = 20 / Math.LN10;
/** The mouth ends, for all purposes, where its field has fallen by this many nepers. */
const FAINT = 16;
/** Decibels down at the mirror's rim: near the best trade of spill-over against even light. */
export const DEFAULT_TAPER = 10;
const DEFAULT_ANGLE = 45;

/** The taper of the broadest horn, with b = 0. */
export const leastTaper = (taperAngle: number): number =>
  -2 * DECIBELS_PER_NEPER * Math.log(Math.cos((taperAngle * DEGREE) / 2));

/** kb, which sets the beam's width. */
export const beamParameter = ({ taper, taperAngle }: Pick<Horn, 'taper' | 'taperAngle'>): number =>
  Math.max(0, taper - leastTaper(taperAngle)) / DECIBELS_PER_NEPER / (2 * Math.sin((taperAngle * DEGREE) / 2) ** 2);

/** The disc across which the field jumps, less the outer part that carries none. Its y is the aim, and its z is along E. */
export function hornMouth(horn: Horn, wavelength: number): Flat {
  const kb = beamParameter(horn);
  const radius = (wavelength / (2 * Math.PI)) * (kb > FAINT ? Math.sqrt(FAINT * (2 * kb - FAINT)) : kb);
  const aim = unit(horn.aim);
  const electric = unit(across(horn.polarization, aim));
  const axes: Flat['axes'] = [cross(aim, electric), aim, electric];
  return { origin: horn.position, axes, halfWidth: radius, halfHeight: radius, round: true };
}

/** A horn at the main mirror's focus is there to light that one; any other lights the second mirror, if there is one. */
export function mirrorToLight(position: Vector, mirrors: MirrorShape[], wavelength: number): MirrorShape | undefined {
  const atFocus = mirrors.at(0)?.foci.some((focus) => separation(focus, position) < wavelength / 4);
  return mirrors.at(atFocus ? 0 : -1);
}

/** Six digits keep a scene file readable, and turn rounding into the exact zeros that symmetry needs. */
const tidy = (value: number): number => Math.round(value * 1e6) / 1e6 + 0;

/** The direction about which the mirror's rim is most nearly a circle. */
export function aimAt(mirror: MirrorShape | undefined, position: Vector): Vector {
  if (!mirror) return [0, 1, 0];
  const rays = rimPoints(mirror, 4).map((point) => unit(minus(point, position)));
  const middle = minus(mirror.pointAt([0, 0]), position);
  const axis = cross(minus(rays[0], rays[2]), minus(rays[1], rays[3]));
  if (!(norm(axis) > 1e-9)) return norm(middle) > 0 ? (unit(middle).map(tidy) as Vector) : [0, -1, 0];
  return unit(plus([0, 0, 0], axis, angleBetween(axis, middle) > Math.PI / 2 ? -1 : 1)).map(tidy) as Vector;
}

/** Degrees from the aim to the mirror's rim, on average. */
export function rimAngleFrom(mirror: MirrorShape | undefined, position: Vector, aim: Vector): number {
  if (!mirror) return DEFAULT_ANGLE;
  const angles = rimPoints(mirror, 4).map((point) => angleBetween(minus(point, position), aim) / DEGREE);
  return Math.min(Math.max(Math.round(2.5 * angles.reduce((sum, angle) => sum + angle)) / 10, 1), 170);
}
