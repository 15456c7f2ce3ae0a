// Where the metal is. Every function works in whatever length unit its arguments share.
import type { Feed, Mirror, Scene, Vector } from './scene.ts';

/** A piece of metal: y = level + curvature·x², with |x − centreX| ≤ halfWidth and |z − centreZ| ≤ halfHeight. */
export interface Sheet {
  centreX: number;
  centreZ: number;
  halfWidth: number;
  halfHeight: number;
  level: number;
  curvature: number;
}

export function mirrorSheet(mirror: Mirror): Sheet {
  const curved = mirror.shape === 'parabolic';
  return {
    centreX: mirror.offset,
    centreZ: 0,
    halfWidth: mirror.width / 2,
    halfHeight: mirror.height / 2,
    level: curved ? -mirror.focalLength : 0,
    curvature: curved ? 1 / (4 * mirror.focalLength) : 0,
  };
}

export function feedSheet({ position: [x, y, z], width, length }: Feed): Sheet {
  return { centreX: x, centreZ: z, halfWidth: width / 2, halfHeight: length / 2, level: y, curvature: 0 };
}

/** The mirror, if there is one, then the feeds. */
export const sceneSheets = ({ mirror, feeds }: Pick<Scene, 'mirror' | 'feeds'>): Sheet[] => [
  ...(mirror ? [mirrorSheet(mirror)] : []),
  ...feeds.map(feedSheet),
];

export const sheetY = (sheet: Sheet, x: number): number => sheet.level + sheet.curvature * x * x;
export const sheetSlope = (sheet: Sheet, x: number): number => 2 * sheet.curvature * x;

/** The x at which a curved sheet, extended without end, reaches the level y. */
export function crossingsAtLevel(sheet: Sheet, y: number): number[] {
  if (sheet.curvature === 0 || y < sheet.level) return [];
  const x = Math.sqrt((y - sheet.level) / sheet.curvature);
  return [-x, x];
}

const clamp = (value: number, centre: number, half: number): number =>
  Math.min(Math.max(value, centre - half), centre + half);

/** Real roots of t³ + pt + q. */
function cubicRoots(p: number, q: number): number[] {
  const discriminant = (q * q) / 4 + (p * p * p) / 27;
  if (discriminant >= 0) {
    const a = Math.cbrt(Math.abs(q) / 2 + Math.sqrt(discriminant));
    // The sum of Cardano's two cube roots, in a form that does not cancel.
    return [a === 0 ? 0 : -q / (a * a + p / 3 + (p / (3 * a)) ** 2)];
  }
  const radius = 2 * Math.sqrt(-p / 3);
  const angle = Math.acos(clamp((3 * q) / (p * radius), 0, 1));
  return [0, 1, 2].map((turn) => radius * Math.cos((angle + 2 * Math.PI * turn) / 3));
}

export function nearestPoint(sheet: Sheet, [x, y, z]: Vector): Vector {
  const c = sheet.curvature;
  // The foot of a normal solves 2c²t³ + (1 + 2c(level − y))t = x.
  const feet = c === 0 ? [x] : cubicRoots((1 + 2 * c * (sheet.level - y)) / (2 * c * c), -x / (2 * c * c));
  const distance = (t: number): number => Math.hypot(t - x, sheetY(sheet, t) - y);
  const best = feet
    .map((t) => clamp(t, sheet.centreX, sheet.halfWidth))
    .reduce((a, b) => (distance(b) < distance(a) ? b : a));
  return [best, sheetY(sheet, best), clamp(z, sheet.centreZ, sheet.halfHeight)];
}

export function distanceToSheet(sheet: Sheet, point: Vector): number {
  const [x, y, z] = nearestPoint(sheet, point);
  return Math.hypot(x - point[0], y - point[1], z - point[2]);
}

/** The shortest distance from a flat strip to another sheet; 0 if they touch or cross. */
export function clearance(strip: Sheet, other: Sheet): number {
  const z = clamp(other.centreZ, strip.centreZ, strip.halfHeight);
  const crossings = crossingsAtLevel(other, strip.level);
  const within = (sheet: Sheet, x: number): boolean => Math.abs(x - sheet.centreX) <= sheet.halfWidth;
  if (within({ ...other, centreX: other.centreZ, halfWidth: other.halfHeight }, z)) {
    if (crossings.some((x) => within(strip, x) && within(other, x))) return 0;
  }
  // The nearest pair involves an end of either profile, the vertex, or a crossing.
  const ends = (sheet: Sheet): number[] => [sheet.centreX - sheet.halfWidth, sheet.centreX + sheet.halfWidth];
  return Math.min(
    ...[...ends(strip), ...ends(other), 0, ...crossings].map((x) =>
      distanceToSheet(other, [clamp(x, strip.centreX, strip.halfWidth), strip.level, z]),
    ),
  );
}
