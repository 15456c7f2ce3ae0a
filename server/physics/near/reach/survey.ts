// Samples of the space outside the bar, on rays from the antenna's centre.
import { clamp, norm, plus, separation, type Range, type Vector } from '../../../../shared/vectors.ts';
import { type Lead, lifted } from './climb.ts';
import { type Antenna, cellOf, lobeAngle, type Terrain } from './terrain.ts';

/** A larger antenna is sampled more thinly than its lobes ask, and its climbs start with longer steps. */
const MOST_RAYS = 6000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** `stride` is the rays' spacing, in cells. */
export function surveyPlan({ radius }: Antenna): { rays: number; stride: number } {
  const wanted = Math.ceil((4 * Math.PI) / lobeAngle(radius) ** 2);
  const rays = Math.min(wanted, MOST_RAYS);
  return { rays, stride: Math.sqrt(wanted / rays) };
}

/** Some of the directions of a Fibonacci lattice, which are evenly spread. */
export const latticeRays = (count: number, [first, end]: Range): Vector[] =>
  Array.from({ length: end - first }, (_, i) => {
    const [z, turn] = [1 - (2 * (first + i) + 1) / count, GOLDEN_ANGLE * (first + i)];
    return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
  });

/**
 * Whether the limit may still be met t from the centre. `farReach` is the distance at which the pattern's peak would
 * meet it. A focus can raise the field by up to the Fresnel number, πa²/t.
 */
const mayReach = ({ radius }: Antenna, farReach: number, t: number): boolean =>
  t < 2 * radius + 1 || (1.5 * farReach * (1 + (Math.PI * radius ** 2) / t)) / (t - radius) > 1;

/** The samples of one ray that stand above their neighbours, and its last one over the limit. */
export function leadsOnRay(terrain: Terrain, heading: Vector, bar: number, farReach: number, stride: number): Lead[] {
  const { centre, radius } = terrain;
  const samples: Lead[] = [];
  for (let t = Math.max(Math.min(radius, 1) / 4, 1e-6); ;) {
    const point = lifted(plus(centre, heading, t), heading, bar);
    t = separation(point, centre);
    if (!mayReach(terrain, farReach, t) || !(norm(point) < Infinity)) break;
    const excess = terrain.excess(point);
    samples.push({ point, heading, excess });
    // Toward a focus, the field grows no faster than the count of cells passed.
    const cells = stride * clamp(1 / (4 * Math.sqrt(Math.abs(excess))), 1, 4);
    t += Math.min(t / 2, cells * cellOf(terrain, t)[1]);
  }
  const excessAt = (i: number): number => (i >= 0 && i < samples.length ? samples[i].excess : 0);
  const last = samples.findLastIndex(({ excess }) => excess > 1);
  return samples.filter(
    ({ excess }, i) => i === last || (i > last && excess >= Math.max(excessAt(i - 1), excessAt(i + 1))),
  );
}
