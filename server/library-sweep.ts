// The library's sweep: it checks what a program asks for, and gives the samples in the grid's order.
import { InputError } from '../shared/errors.ts';
import { INPUT_LIMITS } from '../shared/input-limits.ts';
import { checkReference, REFERENCE_IMPEDANCE } from '../shared/results/network.ts';
import type { Progress } from '../shared/results/results.ts';
import type { Scene, Vector } from '../shared/scene/scene.ts';
import type { Axis, Sweep } from '../shared/sweep/grid.ts';
import type { Sample } from '../shared/sweep/sample.ts';
import { checkReach } from '../shared/text/quantities.ts';
import { counted, quote } from '../shared/text/wording.ts';
import type { WrittenScene } from '../shared/scene/written.ts';
import type { Engine } from './pool/engine-api.ts';
import { sweepSamples } from './pool/sweep.ts';

export interface SweepOptions {
  /** Values by the keys of the scene's numbers, as in `{ 'mirror.width': [4, 5, 6] }`. The last key runs fastest. */
  vary?: Readonly<Record<string, readonly number[]>>;
  /** In hertz, at a fixed physical size. They run slowest. */
  frequencies?: readonly number[];
  /** Where each sample gives the field. */
  points?: readonly Readonly<Vector>[];
  /** Ohms, for the realized gain. Default: 50. */
  reference?: number;
  /** Hears each sample as it is finished, which need not be in the order of `index`. */
  onSample?: (sample: Sample, index: number) => void;
  /** Aborting rejects the call with the signal's reason. The solver stays usable. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

function finiteNumbers(name: string, list: unknown, least: number, most: number): number[] {
  if (!Array.isArray(list) || list.length < least || list.length > most) {
    const size = least === most ? String(least) : `${least} to ${counted(most)}`;
    throw new InputError(`${name} is ${quote(list)}; it must be a list of ${size} numbers.`);
  }
  const bad = list.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError(`${name}[${bad}] is ${quote(list[bad])}; it must be a finite number.`);
  return [...(list as number[])];
}

function axesOf(vary: unknown): Axis[] {
  if (typeof vary !== 'object' || vary === null || Array.isArray(vary)) {
    throw new InputError(`vary is ${quote(vary)}; it must hold lists by key, as in { "mirror.width": [4, 5] }.`);
  }
  return Object.entries(vary).map(([key, values]) => ({
    key,
    values: finiteNumbers(`vary[${quote(key)}]`, values, 1, INPUT_LIMITS.sweepSteps),
  }));
}

function pointsOf(points: unknown, scene: Scene): Vector[] {
  if (!Array.isArray(points)) throw new InputError(`points is ${quote(points)}; it must be a list of [x, y, z].`);
  const copies = Array.from(points, (point, i) => finiteNumbers(`points[${i}]`, point, 3, 3) as Vector);
  checkReach(copies.flat(), scene);
  return copies;
}

function sweepOf({ scene, written }: WrittenScene, options: SweepOptions): Sweep {
  const { vary = {}, frequencies, points = [], reference = REFERENCE_IMPEDANCE } = options;
  const axes = axesOf(vary);
  if (axes.length === 0 && frequencies === undefined) throw new InputError('A sweep needs vary, frequencies or both.');
  return {
    scene,
    // A copy, since the caller may change the original while the sweep runs.
    written: JSON.parse(JSON.stringify(written)) as object,
    vary: axes,
    ...(frequencies !== undefined && {
      frequencies: finiteNumbers('frequencies', frequencies, 1, INPUT_LIMITS.sweepSteps),
    }),
    points: pointsOf(points, scene),
    reference: checkReference(reference),
  };
}

export async function sweepScene(engine: Engine, input: WrittenScene, options: SweepOptions = {}): Promise<Sample[]> {
  const { signal, onProgress, onSample } = options;
  const samples: Sample[] = [];
  for await (const { index, sample } of sweepSamples(engine, sweepOf(input, options), { signal, onProgress })) {
    // A copy, since the engine's caches keep the original.
    samples[index] = structuredClone(sample);
    onSample?.(samples[index], index);
  }
  return samples;
}
