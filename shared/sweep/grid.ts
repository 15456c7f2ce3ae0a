// A sweep's samples, numbered as they are reported: the frequency runs slowest, and the last axis fastest.
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import { keysSetBy, measureAt, sizesMeeting } from '../scene/measure-keys.ts';
import type { Scene, Vector } from '../scene/scene.ts';
import { parseScene, sceneAtFrequency } from '../scene/schema.ts';
import { formatFrequency } from '../text/quantities.ts';
import { sweepSlip, withAdvice } from '../text/unit-slips.ts';
import { counted, rounded } from '../text/wording.ts';
import { sceneNumber, withNumbers } from './numbers.ts';
import { isRefused, type Sample, type SampleOutcome, type SamplePlace, type SampleTask } from './sample.ts';

export interface Axis {
  key: string;
  values: readonly number[];
}

export interface Sweep {
  scene: Scene;
  /** What `scene` was read from. The defaults that it leaves out follow the varied numbers. Default: `scene`. */
  written?: object;
  vary: readonly Axis[];
  /** In hertz. The metal and the points keep their physical places. Default: the scene's own frequency. */
  frequencies?: readonly number[];
  /** Where each sample gives the field, in the scene's units. */
  points: readonly Vector[];
  /** Ohms. */
  reference: number;
}

/** Of a whole grid. All its samples are held, and printed, at once. */
export const MOST_SAMPLES = 25_000;

const countOf = (axes: readonly Axis[]): number => axes.reduce((count, { values }) => count * values.length, 1);

export const sampleCount = ({ vary, frequencies }: Sweep): number => countOf(vary) * (frequencies?.length ?? 1);

export const sampleIndices = (sweep: Sweep): number[] => Array.from({ length: sampleCount(sweep) }, (_, i) => i);

/** Throws an InputError for what is wrong with the sweep as a whole. A single sample may still be refused. */
export function checkSweep(sweep: Sweep): void {
  const keys = sweep.vary.flatMap(({ key }) => keysSetBy(sweep.scene, sceneNumber(sweep.scene, key).key));
  const twice = keys.find((key, i) => keys.indexOf(key) < i);
  if (twice) {
    const measure = sweep.vary.find(({ key }) => key !== twice && keysSetBy(sweep.scene, key).includes(twice));
    throw new InputError(`${twice} is varied twice${measure ? `, since ${measure.key} sets it` : ''}.`);
  }
  if (sweep.frequencies && keys.includes('frequency')) {
    throw new InputError('The frequency is swept twice: at a fixed physical size, and as a number of the scene.');
  }
  const count = sampleCount(sweep);
  if (count > MOST_SAMPLES) {
    throw new InputError(`The grid has ${counted(count)} samples; the limit is ${counted(MOST_SAMPLES)}.`);
  }
  if (count * sweep.points.length > INPUT_LIMITS.points) {
    const [found, most] = [count * sweep.points.length, INPUT_LIMITS.points].map(counted);
    throw new InputError(`The samples have ${found} points in all; the limit is ${most}.`);
  }
}

export function placeAt({ scene, vary, frequencies }: Sweep, index: number): SamplePlace {
  const values: Partial<SamplePlace['values']> = {};
  vary.forEach(({ key, values: list }, i) => {
    values[key] = list[Math.floor(index / countOf(vary.slice(i + 1))) % list.length];
  });
  const frequency = frequencies?.[Math.floor(index / countOf(vary))] ?? values.frequency ?? scene.frequency;
  return { values: values as SamplePlace['values'], frequency };
}

/** As in `mirror.width = 4, 290 MHz`. */
export function placeText({ frequencies }: Sweep, { values, frequency }: SamplePlace): string {
  const settings = Object.entries(values).map(([key, value]) => `${key} = ${rounded(value, 10)}`);
  return [...settings, ...(frequencies ? [formatFrequency(frequency)] : [])].join(', ');
}

/**
 * The scene at a sample's values, before any change of frequency. Throws an InputError if it is invalid.
 * A measure is met last, with the other sizes in place.
 */
export function variedScene({ scene, written = scene }: Sweep, values: SamplePlace['values']): Scene {
  const entries = Object.entries(values);
  const edited = withNumbers(written, scene, Object.fromEntries(entries.filter(([key]) => !measureAt(scene, key))));
  const varied = parseScene(edited);
  const sizes = entries.flatMap(([key, value]) => sizesMeeting(varied, { key, value }));
  return sizes.length > 0 ? parseScene(withNumbers(edited, scene, Object.fromEntries(sizes))) : varied;
}

/** How much the numbers of a fixed physical length grow at a sample's frequency. */
const stretchAt = ({ scene, frequencies }: Sweep, frequency: number): number =>
  frequencies && scene.units === 'wavelength' ? frequency / scene.frequency : 1;

/** Throws an InputError if the sample's scene is invalid. */
export function taskAt(sweep: Sweep, index: number): SampleTask {
  const { values, frequency } = placeAt(sweep, index);
  const varied = variedScene(sweep, values);
  const stretch = stretchAt(sweep, frequency);
  return {
    scene: sweep.frequencies ? sceneAtFrequency(varied, frequency) : varied,
    points: sweep.points.map(([x, y, z]) => [x * stretch, y * stretch, z * stretch]),
    reference: sweep.reference,
  };
}

/** A refusal's text for a sweep. Sizes that were scaled to `hertz` have more digits than anyone typed, and lose them. */
export function refusalAt(hertz: number, scene: Scene, message: string): string {
  const brief = message.replace(/\d+\.\d{11,}(?:e[+-]\d+)?/g, (size) => rounded(Number(size), 6));
  return withAdvice(new InputError(brief), sweepSlip(hertz, scene)).message;
}

/** The outcome of `taskAt`, back in the terms of the sweep. */
export function sampleAt(sweep: Sweep, index: number, outcome: SampleOutcome): Sample {
  const place = placeAt(sweep, index);
  if (isRefused(outcome)) {
    return {
      ...place,
      error: sweep.frequencies ? refusalAt(place.frequency, sweep.scene, outcome.error) : outcome.error,
    };
  }
  const stretch = stretchAt(sweep, place.frequency);
  const points = outcome.points?.map((probe, i) => ({
    ...probe,
    position: [...sweep.points[i]] satisfies Vector,
    distance: probe.distance / stretch,
  }));
  return { ...place, ...outcome, ...(points && { points }) };
}
