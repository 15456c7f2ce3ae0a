// The beam's figures, from the two great circles through the peak.
import { alongCut, type Cut, CUTS } from '../../../shared/results/cuts.ts';
import type { Beam, Peak } from '../../../shared/results/results.ts';
import { surfaceShape } from '../../../shared/scene/shapes/mirrors.ts';
import { rootBetween } from '../../../shared/vectors.ts';
import type { FarField } from '../bodies/body.ts';
import { DEGREE } from '../constants.ts';
import type { Model } from '../model.ts';
import { summitBetween } from '../numerics/summit.ts';
import { sphereRule, squaredMagnitude } from './radiation.ts';

/** |F|² over its peak, at so many degrees along a cut. */
type Levels = (angle: number) => number;

/** A share of the peak that is only rounding, as behind an ideal horn. */
const NOTHING = 1e-15;
/** Lobes are sought at every FINE-th step. The main lobe is walked step by step, since a shallow dip ends it. */
const FINE = 4;

function levelsOn(field: FarField, peak: Peak, cut: Cut, highest: number, checkpoint: () => void): Levels {
  const known = new Map<number, number>();
  let ring = { theta: peak.theta, at: field(peak.theta * DEGREE) };
  const compute = (angle: number): number => {
    checkpoint();
    const { theta, phi } = alongCut(peak, cut, angle);
    if (theta !== ring.theta) ring = { theta, at: field(theta * DEGREE) };
    return squaredMagnitude(ring.at(phi * DEGREE)) / highest;
  };
  return (angle) => {
    const level = known.get(angle) ?? compute(angle);
    known.set(angle, level);
    return level;
  };
}

/** The first angle on from the peak at which the level falls to a half. */
function halfPowerAngle(levels: Levels, step: number): number | null {
  for (let i = 1; Math.abs(i * step) < 360; i++) {
    if (levels(i * step) <= 0.5) return rootBetween((angle) => 0.5 - levels(angle), (i - 1) * step, i * step);
  }
  return null;
}

function widthOf(levels: Levels, step: number): number | null {
  const ahead = halfPowerAngle(levels, step);
  const behind = ahead === null ? null : halfPowerAngle(levels, -step);
  return ahead === null || behind === null ? null : ahead - behind;
}

/** The angle of the first dip on from the peak. */
function mainLobeEnd(levels: Levels, step: number): number {
  let i = 1;
  while (Math.abs(i * step) < 360 && levels((i + 1) * step) <= levels(i * step)) i++;
  return i * step;
}

/** The highest level outside the main lobe; 0 if that lobe fills the circle. */
function otherLobe(levels: Levels, step: number): number {
  const [from, to] = [mainLobeEnd(levels, step), 360 + mainLobeEnd(levels, -step)];
  if (to - from < 1.5 * step) return 0;
  const count = Math.ceil((to - from) / (FINE * step));
  const angles = Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);
  const found = angles.map(levels);
  const best = Math.max(...found);
  // At this spacing, a lobe's best sample is at least half of its top.
  return found.reduce((highest, level, i) => {
    const [before, after] = [Math.max(0, i - 1), Math.min(count, i + 1)];
    if (level < Math.max(best / 2, found[before], found[after]) || highest > 1 - 1e-6) return highest;
    return Math.max(highest, level, summitBetween(levels, angles[before], angles[after], 12).value);
  }, 0);
}

/** `highest` is |F|² at the peak. */
export function beamOf(field: FarField, model: Model, peak: Peak, highest: number, checkpoint: () => void): Beam {
  const area = model.mirrors.map(surfaceShape).at(0)?.area;
  const apertureEfficiency =
    area === undefined || peak.gainDbi === undefined ? null : 10 ** (peak.gainDbi / 10) / (4 * Math.PI * area);
  if (!(highest > 0)) {
    return { widthTheta: null, widthPhi: null, sideLobeDb: null, frontToBackDb: null, apertureEfficiency };
  }
  // Along a circle, |F|² has harmonics up to twice the count of rings. The fastest gets four samples a period.
  const step = 360 / (8 * sphereRule(model).rings * FINE);
  const cuts = CUTS.map((cut) => levelsOn(field, peak, cut, highest, checkpoint));
  const [widthTheta, widthPhi] = cuts.map((levels) => widthOf(levels, step));
  const [lobe, back] = [Math.max(...cuts.map((levels) => otherLobe(levels, step))), cuts[0](180)];
  return {
    widthTheta,
    widthPhi,
    sideLobeDb: lobe > NOTHING ? 10 * Math.log10(Math.min(1, lobe)) : null,
    frontToBackDb: back > NOTHING ? 10 * Math.log10(Math.max(1, 1 / back)) : null,
    apertureEfficiency,
  };
}
