// The cross-section of a sheet, as a curve over u in [−1, 1]. The solvers and the field sums know a shape only
// through this interface.
import type { Complex } from '../../../../shared/results/results.ts';
import { type Sheet, sheetSlope, sheetY } from '../../../../shared/scene/shapes/cylinder.ts';
import { over, squareRoot } from '../../numerics/complex.ts';

export interface Profile {
  /** dx/du, the same everywhere. */
  halfWidth: number;
  /** Whether the shape is the same under u → −u. */
  symmetric: boolean;
  x(u: number): number;
  y(u: number): number;
  /** dy/dx of the chord between two points; of the tangent, if they are the same. */
  slope(u: number, other: number): number;
  /** The greatest |dr/du| on an interval. */
  speed(from: number, to: number): number;
  /** The complex u, one of each conjugate pair, at which the distance from (x, y) vanishes. */
  zeros(x: number, y: number): Complex[];
  /** The complex u at which |dr/du| vanishes. The currents are singular there. */
  branchPoints: Complex[];
}

export function profileOf(sheet: Sheet): Profile {
  const { centreX, halfWidth, curvature, level } = sheet;
  const x = (u: number): number => centreX + halfWidth * u;
  const toU = (root: Complex): Complex => [(root[0] - centreX) / halfWidth, Math.abs(root[1]) / halfWidth];
  return {
    halfWidth,
    symmetric: curvature === 0 || centreX === 0,
    x,
    y: (u) => sheetY(sheet, x(u)),
    slope: (u, other) => sheetSlope(sheet, x((u + other) / 2)),
    speed: (from, to) => halfWidth * Math.sqrt(1 + sheetSlope(sheet, Math.max(-x(from), x(to))) ** 2),
    zeros(px, py) {
      if (curvature === 0) return [toU([px, py - level])];
      // curvature·x² − jx + (level − py + j·px) = 0; the small root comes from the product of the two.
      const root = squareRoot([-1 - 4 * curvature * (level - py), -4 * curvature * px]);
      const sign = root[1] < 0 ? -1 : 1;
      const sum: Complex = [(sign * root[0]) / 2, (1 + sign * root[1]) / 2];
      return [toU(over([level - py, px], sum)), toU([sum[0] / curvature, sum[1] / curvature])];
    },
    branchPoints: curvature === 0 ? [] : [toU([0, 1 / (2 * curvature)])],
  };
}

/** The greatest |dr/dθ| for u = cos θ. Times k, it is the degree at which a wave along the profile is first resolved. */
export function angularSpeed(profile: Profile): number {
  let most = 0;
  for (let u = -1; u <= 1; u += 1 / 32) most = Math.max(most, profile.speed(u, u) * Math.sqrt(1 - u * u));
  return most;
}

/** A little more than the greatest distance between two points. One of the two is an end. */
export function longestChord(profile: Profile): number {
  let longest = 0;
  for (let u = -1; u <= 1; u += 1 / 32) {
    for (const end of [-1, 1]) longest = Math.max(longest, Math.abs(u - end) * Math.hypot(1, profile.slope(u, end)));
  }
  return 1.002 * longest * profile.halfWidth;
}
