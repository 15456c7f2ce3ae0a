// The directions in which the two cuts of the far field are sampled.
import { range, sort } from 'd3';
import type { Direction } from '../../shared/results/results.ts';
import { mirrorShape, sceneBounds } from '../../shared/scene/geometry.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp, separation } from '../../shared/vectors.ts';
import type { Setup } from '../state/view-settings.ts';

/** A close-up spans this many lobes either way, in this many steps each. With both circles, that fits one request. */
const CLOSE_UP = { lobes: 8, steps: 120 };
/** In degrees. A wider lobe shows well enough on a polar chart. */
const WIDEST_LOBE = 6;
/** Where a beam is most likely to be. */
const AXIS = { theta: 90, phi: 90 };

/** θ on the circle through the poles, at an angle counted counter-clockwise from the horizon. */
export const polarAngle = (angle: number): number => Math.abs(((angle + 90) % 360) - 180);

/** How many degrees either way of its axis a dish's narrow beam and first side lobes take; 0 if it has no such beam. */
export function closeUpReach(scene: Scene): number {
  const shape = scene.mirror && mirrorShape(scene.mirror);
  if (!shape || shape.cornered) return 0;
  const lobe = ((180 / Math.PI) * wavelengthInUnits(scene)) / (shape.bounds[1][0] - shape.bounds[0][0]);
  return lobe > WIDEST_LOBE ? 0 : CLOSE_UP.lobes * lobe;
}

/** Where the two cuts cross, as an angle of each chart. */
const crossing = ({ theta, phi }: Direction): [around: number, over: number] => [
  ((phi % 360) + 360) % 360,
  (450 - theta) % 360,
];

/** Rising angles around each of the two charts. Lobes narrow as the antenna grows, and most of all about its beam. */
export function cutAngles(scene: Scene, peak: Direction | null): [around: number[], over: number[]] {
  const steps = clamp(Math.ceil(separation(...sceneBounds(scene)) / wavelengthInUnits(scene) / 10), 1, 5);
  const even = range(360 * steps).map((step) => step / steps);
  const reach = closeUpReach(scene);
  const close =
    reach === 0 ? [0] : range(-CLOSE_UP.steps, CLOSE_UP.steps + 1).map((step) => (reach * step) / CLOSE_UP.steps);
  const about = (axis: number): number[] =>
    sort(new Set([...even, ...close.map((angle) => (axis + angle + 360) % 360)]));
  const [around, over] = crossing(peak ?? AXIS);
  return [about(around), about(over)];
}

/** Both cuts, one after the other: through `peak` if that is given, and else at the view's angles. */
export function directionsOf({ scene, view }: Setup, peak: Direction | null = null): Direction[] {
  const { theta, phi } = peak ?? view.pattern;
  const [around, over] = cutAngles(scene, peak);
  return [
    ...around.map((angle) => ({ theta, phi: angle })),
    ...over.map((angle) => ({ theta: polarAngle(angle), phi: angle > 90 && angle < 270 ? (phi + 180) % 360 : phi })),
  ];
}
