// What a sweep asks. Its answer holds for any value of the number that it varies, so a click on it leaves it standing.
import { range, sort } from 'd3';
import { resizedScene } from '../../shared/scene/geometry.ts';
import { keysSetBy } from '../../shared/scene/measure-keys.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { variableNumbers, withNumbers } from '../../shared/sweep/numbers.ts';
import { convertLength } from '../../shared/text/quantities.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import type { Request } from '../net/connection.ts';
import { pose, type Posed } from '../state/answer-keeper.ts';
import type { Change } from '../state/editor.ts';
import { fingerprint } from '../state/fingerprint.ts';
import { physicalUnits, tunedTo, valueAt, withValues } from '../state/scene-edits.ts';
import type { Setup, ViewSettings } from '../state/view-settings.ts';
import { roundTo } from '../ui/format.ts';

/** A chart has this many colours. */
const MOST_PROBES = 6;

/** Without a `key`, it is one of frequency, in hertz. */
export type Range = NonNullable<ViewSettings['sweep']> & { key?: string };

export interface SweepQuestion {
  ask: Range;
  ohms: number;
  /** The swept number in the scene, if it sets one. */
  present?: number;
  /** The first pinned ones, in the units of `steadyScene`. */
  probes: ViewSettings['probes'];
}

export type PosedSweep = Posed<SweepQuestion>;

export function rangeOf({ scene, view }: Setup): Range {
  const { vary } = view;
  if (vary && vary.key !== 'frequency' && variableNumbers(scene).some(({ key }) => key === vary.key)) return vary;
  const [from, to] = [0.8, 1.2].map((share) => Number((share * scene.frequency).toPrecision(3)));
  return view.sweep ?? { from, to, count: 41 };
}

/** Without the noise of the steps, which the form would show. */
export function valuesIn({ from, to, count }: Range): number[] {
  const resolution = 1e-11 * Math.max(Math.abs(from), Math.abs(to));
  return range(count).map((step) => roundTo(from + ((to - from) * step) / (count - 1), resolution));
}

/** Over frequency, the lengths that stay are the physical ones. */
function steadyLengths(scene: Scene, { key }: Range) {
  const scale = { frequency: scene.frequency, units: key ? scene.units : physicalUnits(scene) };
  return { units: scale.units, convert: (length: number): number => convertLength(length, scene.units, scale) };
}

/** A vector at its default is left out of a scene, so an edit may put it in another place among the keys. */
const withKeysSorted = (_: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(sort(Object.entries(value), ([key]) => key))
    : value;

/** All of the scene that a sweep leaves alone, as text. */
export function steadyScene(scene: Scene, ask: Range): string {
  const { units, convert } = steadyLengths(scene, ask);
  const steady = { ...resizedScene(scene, convert), units, name: undefined };
  const blanks = keysSetBy(scene, ask.key ?? 'frequency').map((key) => [key, NaN] as const);
  return JSON.stringify(withNumbers(steady, steady, Object.fromEntries(blanks)), withKeysSorted);
}

export function sweepOf(setup: Setup): PosedSweep {
  const { scene, view } = setup;
  const ask = rangeOf(setup);
  const { convert } = steadyLengths(scene, ask);
  const probes = view.probes
    .slice(0, Math.min(MOST_PROBES, Math.floor(REQUEST_LIMITS.points / ask.count)))
    .map((probe) => ({ ...probe, position: probe.position.map(convert) as Vector }));
  const present = valueAt(scene, ask.key ?? 'frequency') as number | undefined;
  return {
    question: { ask, ohms: view.referenceOhms, present, probes },
    scene,
    topic: steadyScene(scene, ask) + JSON.stringify(ask, withKeysSorted),
  };
}

export const sweepKey = ({ topic, question }: PosedSweep): string => fingerprint(`${topic}${question.ohms}`);

/** A link's curves may also be filed under the whole scene. */
export const keysAnswering = (posed: PosedSweep): string[] => [posed, pose(posed.question, posed.scene)].map(sweepKey);

export function sweepRequest(setup: Setup): Request {
  const { ask, probes } = sweepOf(setup).question;
  return {
    type: 'sweep',
    ...(ask.key ? { vary: { [ask.key]: valuesIn(ask) } } : { frequencies: valuesIn(ask) }),
    ...(probes.length > 0 && { points: setup.view.probes.slice(0, probes.length).map(({ position }) => position) }),
  };
}

/** The edit that makes the scene the sample at `value`. Throws an InputError if that is invalid. */
export function takingValue(setup: Setup, value: number): Change {
  const ask = rangeOf(setup);
  if (ask.key) return { scene: withValues(setup.scene, [[ask.key, value]]) };
  if (value === setup.scene.frequency) return {};
  const { scene, view } = tunedTo(setup, value);
  // The usual band would move with the frequency.
  return { scene, view: { ...view, sweep: ask } };
}
