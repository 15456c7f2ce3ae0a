// The package's entry. Everything exported here is kept working in later releases, so it stays small.
import { InputError } from '../shared/errors.ts';
import { checkDuty, exposureLevels, type LimitName, parseLimit } from '../shared/results/exposure.ts';
import type { Channel, FieldPart, Plane, Window } from '../shared/results/grid.ts';
import { INPUT_LIMITS } from '../shared/input-limits.ts';
import { checkReference, REFERENCE_IMPEDANCE } from '../shared/results/network.ts';
import { findPreset, PRESETS } from '../shared/scene/presets.ts';
import { checkReach } from '../shared/text/quantities.ts';
import type {
  Cost,
  Direction,
  Exposure,
  PatternSample,
  Probe,
  Progress,
  Radiation,
  SolveResult,
} from '../shared/results/results.ts';
import type { SceneInput } from '../shared/scene/input.ts';
import { parseWritten, type WrittenScene } from '../shared/scene/written.ts';
import type { Sample } from '../shared/sweep/sample.ts';
import type { Scene, Vector } from '../shared/scene/scene.ts';
import { counted, listed, quote } from '../shared/text/wording.ts';
import { checkGrid, checkPart } from './formats/map-request.ts';
import { type SweepOptions, sweepScene } from './library-sweep.ts';
import type { Engine, Solution } from './pool/engine-api.ts';
import { createEngine } from './pool/engine.ts';
import { onNewThreads } from './pool/time-left.ts';

export { InputError };
export type { Channel, Cost, Direction, Exposure, FieldPart, PatternSample, Plane, Probe, Progress, Radiation };
export type { Scene, SceneInput, SolveResult, Vector, Window };
export type { Sample, SweepOptions };
export type { Beam, Complex } from '../shared/results/results.ts';

export interface CallOptions {
  /** Aborting rejects the call with the signal's reason. The solver stays usable. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface MapOptions extends CallOptions {
  plane: Plane;
  window: Readonly<Window>;
  width: number;
  height: number;
  /** Default: `['E']`, the magnitude of E. */
  channels?: readonly Channel[];
  part?: FieldPart;
}

export interface ExposureOptions extends CallOptions {
  /** A table's name, or a density in W/m². */
  limit: LimitName | number;
  /** The share of the time for which the sources are on. Default: 1. */
  duty?: number;
}

/** A solved scene. Positions are in its units, and angles in degrees. */
export interface SolvedScene extends SolveResult {
  scene: Scene;
  /** `reference` is the ohms for the realized gain. Default: 50. */
  radiation(options?: CallOptions & { reference?: number }): Promise<Radiation>;
  /** `duty` is the share of the time for which the sources are on, in the RMS values and the density. Default: 1. */
  probe(
    points: readonly Readonly<Vector>[],
    options?: CallOptions & { part?: FieldPart; duty?: number },
  ): Promise<Probe[]>;
  pattern(directions: readonly Direction[], options?: CallOptions): Promise<PatternSample[]>;
  /** One layer for each real channel, two for each complex one; a layer is `height` rows, the lowest v first. */
  map(options: MapOptions): Promise<Float32Array>;
  /** How far a limit reaches. These are point values in free space, and no certificate of compliance. */
  exposure(options: ExposureOptions): Promise<Exposure>;
}

export interface Solver {
  /** What a solve would take. Throws an InputError if the scene cannot fit. */
  estimate(scene: SceneInput | string): Cost;
  /** Takes what a scene file holds, or a preset's name. */
  solve(scene: SceneInput | string, options?: CallOptions): Promise<SolvedScene>;
  /** Every sample, with the frequencies slowest and the last key of `vary` fastest. An invalid one has an `error`. */
  sweep(scene: SceneInput | string, options: SweepOptions): Promise<Sample[]>;
  /** Rejects unfinished calls and ends every thread. */
  close(): Promise<void>;
}

function read(input: SceneInput | string): WrittenScene {
  if (typeof input !== 'string') return parseWritten(input);
  const preset = findPreset(input);
  if (preset) return parseWritten(preset.written);
  throw new InputError(`The preset is ${quote(input)}; it must be ${listed(PRESETS.map(({ id }) => id))}.`);
}

function checkList<Item>(
  name: string,
  items: readonly Item[],
  limit: number,
  shape: string,
  fits: (item: Item) => boolean,
): void {
  const list: unknown = items;
  if (!Array.isArray(list) || list.length > limit) {
    throw new InputError(`${name} is ${quote(list)}; it must be a list of at most ${counted(limit)}.`);
  }
  const bad = items.findIndex((item) => item === null || item === undefined || !fits(item));
  if (bad >= 0) throw new InputError(`${name}[${bad}] is ${quote(items[bad])}; it must be ${shape}.`);
}

const isVector = (point: readonly number[]): boolean =>
  Array.isArray(point) && point.length === 3 && Array.from(point).every(Number.isFinite);
const isDirection = ({ theta, phi }: Direction): boolean => Number.isFinite(theta) && Number.isFinite(phi);

function solvedScene(engine: Engine, solution: Solution): SolvedScene {
  const { scene } = solution;
  return {
    // Copies, since the engine's caches keep the originals.
    ...structuredClone({ scene, ...solution.result }),
    radiation: async ({ signal, onProgress, reference = REFERENCE_IMPEDANCE } = {}) =>
      engine.radiation(solution, { signal, onProgress, reference: checkReference(reference) }),
    async probe(points, { signal, onProgress, part = 'total', duty = 1 } = {}) {
      checkList('points', points, INPUT_LIMITS.points, 'three finite numbers, [x, y, z]', isVector);
      checkReach(points.flat(), scene);
      checkPart(part);
      checkDuty(duty);
      const copies = points.map(([x, y, z]): Vector => [x, y, z]);
      const probes = await engine.probe(solution, copies, { signal, onProgress, part });
      return probes.map((probe) => ({ ...probe, ...exposureLevels(probe, duty) }));
    },
    async pattern(directions, { signal, onProgress } = {}) {
      checkList('directions', directions, INPUT_LIMITS.directions, '{ theta, phi }, in degrees', isDirection);
      const copies = directions.map(({ theta, phi }) => ({ theta, phi }));
      return engine.pattern(solution, copies, { signal, onProgress });
    },
    async map({ signal, onProgress, plane, window, width, height, channels = ['E'], part = 'total' }) {
      checkList('window', window, 4, 'a number', (edge) => Number.isFinite(edge));
      const grid = { plane: { ...plane }, window: [...window] as Window, width, height, channels: [...channels], part };
      checkGrid(grid, scene, channels.length > 1 ? INPUT_LIMITS.fullFieldSamples : INPUT_LIMITS.mapSamples);
      return engine.map(solution, grid, { signal, onProgress });
    },
    exposure: async ({ signal, onProgress, limit, duty }) =>
      engine.exposure(
        solution,
        { limit: typeof limit === 'string' ? parseLimit(limit) : limit, duty },
        { signal, onProgress },
      ),
  };
}

/**
 * Starts a pool of threads, by default one for each core within the CPU quota, or fewer if memory is short.
 * Call `close` when you are done.
 */
export function createSolver({ threads }: { threads?: number } = {}): Solver {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= INPUT_LIMITS.threads)) {
    throw new InputError(`threads is ${quote(threads)}; it must be a whole number from 1 to ${INPUT_LIMITS.threads}.`);
  }
  const engine = createEngine({ threads });
  return {
    estimate(input) {
      const cost = engine.estimate(read(input).scene);
      return engine.stats().solves === 0 ? onNewThreads(cost) : cost;
    },
    async solve(input, { signal, onProgress } = {}) {
      const { scene } = read(input);
      signal?.throwIfAborted();
      engine.estimate(scene);
      return solvedScene(engine, await engine.solve(scene, { signal, onProgress }));
    },
    sweep: async (input, options) => sweepScene(engine, read(input), options),
    close: () => engine.close(),
  };
}
