// The beam's figures, from the two great circles through the peak.
import { alongCut, type Cut, CUTS } from '../../../shared/results/cuts.ts';
import type { Beam, Direction, Peak } from '../../../shared/results/results.ts';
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

function levelsOn(field: FarField, peak: Direction, cut: Cut, highest: number, checkpoint: () => void): Levels {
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

/** The angle of the first dip on from the peak. */
function mainLobeEnd(levels: Levels, step: number): number {
  let i = 1;
  while (Math.abs(i * step) < 360 && levels((i + 1) * step) <= levels(i * step)) i++;
  return i * step;
}

/** The highest level on one half of the arc outside the main lobe; 0 if that lobe fills the circle. */
function otherLobe(levels: Levels, step: number, sign: number): number {
  const ends = [mainLobeEnd(levels, step), 360 + mainLobeEnd(levels, -step)];
  if (ends[1] - ends[0] < 1.5 * step) return 0;
  const [from, to] = ends.with(sign > 0 ? 1 : 0, (ends[0] + ends[1]) / 2);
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

/** A cut, as it runs one way from the peak. */
export interface Side {
  cut: Cut;
  sign: number;
}

/** Threads can share the beam by these. */
export const SIDES: Side[] = CUTS.flatMap((cut) => [1, -1].map((sign) => ({ cut, sign })));

/** What is found on a side: an angle from the peak, and two shares of the peak's level. */
export interface Flank {
  halfPower: number | null;
  lobe: number;
  back: number;
}

/** `highest` is |F| at the peak. */
export function flanksOf(
  field: FarField,
  model: Model,
  { peak, highest, sides }: { peak: Direction; highest: number; sides: Side[] },
  checkpoint: () => void,
): Flank[] {
  if (!(highest > 0)) return sides.map(() => ({ halfPower: null, lobe: 0, back: 0 }));
  // Along a circle, |F|² has harmonics up to twice the count of rings. The fastest gets four samples a period.
  const step = 360 / (8 * sphereRule(model).rings * FINE);
  const cuts = CUTS.map((cut) => levelsOn(field, peak, cut, highest ** 2, checkpoint));
  return sides.map(({ cut, sign }) => {
    const levels = cuts[CUTS.indexOf(cut)];
    return { halfPower: halfPowerAngle(levels, sign * step), lobe: otherLobe(levels, step, sign), back: levels(180) };
  });
}

const widthOf = ([{ halfPower: ahead }, { halfPower: behind }]: Flank[]): number | null =>
  ahead === null || behind === null ? null : ahead - behind;

/** `flanks` are those of SIDES. */
export function beamOf(model: Model, { gainDbi }: Peak, flanks: Flank[]): Beam {
  const area = model.mirrors.map(surfaceShape).at(0)?.area;
  const [lobe, { back }] = [Math.max(...flanks.map(({ lobe }) => lobe)), flanks[0]];
  return {
    widthTheta: widthOf(flanks.slice(0, 2)),
    widthPhi: widthOf(flanks.slice(2)),
    sideLobeDb: lobe > NOTHING ? 10 * Math.log10(Math.min(1, lobe)) : null,
    frontToBackDb: back > NOTHING ? 10 * Math.log10(Math.max(1, 1 / back)) : null,
    apertureEfficiency:
      area === undefined || gainDbi === undefined ? null : 10 ** (gainDbi / 10) / (4 * Math.PI * area),
  };
}
