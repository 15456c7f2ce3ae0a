// The polarization of a far field: its ellipse, and its parts by Ludwig's third definition.
import { sphericalFrame } from '../../../shared/results/cuts.ts';
import type { Direction, PatternSample } from '../../../shared/results/results.ts';
import { across, dot, norm, plus, unit, type Vector } from '../../../shared/vectors.ts';
import type { FarVector } from '../bodies/body.ts';
import type { Model } from '../model.ts';
import { squaredMagnitude } from './radiation.ts';

/** Decibels. A thinner ellipse is lost in the field's error, and counts as a line. */
const LINEAR = 100;

export function ellipseOf(field: FarVector): Pick<PatternSample, 'axialRatioDb' | 'sense'> {
  const [[a, b], [c, d]] = field;
  // With the half-axes p ≥ q, |F|² = p² + q², |F·F| = p² − q², and Im(Fθ·Fφ*) = ±pq: plus for a right hand.
  const product = b * c - a * d;
  const major = (squaredMagnitude(field) + Math.hypot(a * a - b * b + c * c - d * d, 2 * (a * b + c * d))) / 2;
  const decibels = 20 * Math.log10(major / Math.abs(product));
  if (!(decibels < LINEAR)) return { axialRatioDb: LINEAR, sense: 'linear' };
  return { axialRatioDb: Math.max(0, decibels), sense: product > 0 ? 'right' : 'left' };
}

/** The antenna's axis, and across it the direction of the co-polar E. */
export interface Boresight {
  axis: Vector;
  electric: Vector;
}

/** The axis is +y, or a lone horn's aim. E is that of the first driven feed, or else of the first horn. */
export function boresightOf({ mirrors, strips, horns }: Model): Boresight {
  const driven = strips.find(({ voltage }) => voltage.some(Boolean));
  const horn = driven ? undefined : horns.at(0)?.mouth;
  const axis: Vector = horn && mirrors.length === 0 ? horn.axes[1] : [0, 1, 0];
  const electric = across((driven?.flat ?? horn)?.axes[2] ?? axis, axis);
  return { axis, electric: norm(electric) > 1e-6 ? unit(electric) : [0, 0, 1] };
}

/** |F|² of the co-polar part, then of the cross-polar one. */
export function ludwigParts([theta, phi]: FarVector, direction: Direction, { axis, electric }: Boresight): number[] {
  const frame = sphericalFrame(direction);
  // The co-polar vector is E carried from the axis along a great circle. Straight behind, it is E itself.
  const between = plus(axis, frame.radial);
  const co = norm(between) > 1e-9 ? plus(electric, unit(between), -2 * dot(electric, unit(between))) : electric;
  const [cos, sin] = [dot(co, frame.theta), dot(co, frame.phi)];
  const along = (p: number, q: number): number => (p * theta[0] + q * phi[0]) ** 2 + (p * theta[1] + q * phi[1]) ** 2;
  return [along(cos, sin), along(-sin, cos)];
}
