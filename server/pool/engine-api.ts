import type { FieldPart, Grid } from '../../shared/results/grid.ts';
import type { Cost, Currents, Direction, PatternSample, Probe } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Vector } from '../../shared/vectors.ts';
import type { Figures } from './figures.ts';
import type { Solution, WorkOptions } from './request.ts';
import type { SolverOptions } from './solver.ts';

export type { Solution, WorkOptions };

export interface EngineOptions extends Omit<SolverOptions, 'memoryBytes'> {
  /** Threads that solve and map. Default: one a core, within the CPU quota and the memory. */
  threads?: number;
  /**
   * For a server: warms the threads up, keeps one more for short probes so that they never queue behind tiles,
   * and in idle time factors the symmetry blocks that a moved feed would need.
   */
  interactive?: boolean;
  /** The most that solves and their cached factors may take together. Default: half of the machine's memory. */
  memoryBytes?: number;
}

export interface EngineStats {
  threads: number;
  queuedTasks: number;
  runningTasks: number;
  /** Counts since the start. */
  factorizations: number;
  solves: number;
  replacedWorkers: number;
  factorBytes: number;
  solutionBytes: number;
}

/** Everything runs on the pool. Scenes must come from `parseScene`; what cannot be solved throws an InputError. */
export interface Engine extends Figures {
  /** Immediate. Counts cached factors as free, and throws with the figures if the scene cannot fit. */
  estimate(scene: Scene): Cost;
  /** Solutions and factors are cached, and equal requests share one solve, which stops when no one awaits it. */
  solve(scene: Scene, options?: WorkOptions): Promise<Solution>;
  probe(solution: Solution, points: Vector[], options?: WorkOptions & { part?: FieldPart }): Promise<Probe[]>;
  /** The echo of the scene's plane wave from each direction in turn, with the feeds shorted and the horns off. */
  monostatic(scene: Scene, directions: Direction[], options?: WorkOptions): Promise<PatternSample[]>;
  /** `columns` × `rows` samples on each mirror, and `rows` along each feed. */
  currents(solution: Solution, size: { columns: number; rows: number }, options?: WorkOptions): Promise<Currents>;
  /**
   * A grid of up to 256 × 256 is one task; larger ones are split over the threads.
   * A `preview` is good to about 1e-2 and several times cheaper: for a coarse picture that will be replaced.
   */
  map(solution: Solution, grid: Grid, options?: WorkOptions & { preview?: boolean }): Promise<Float32Array>;
  stats(): EngineStats;
  /** Rejects unfinished work and ends every thread. */
  close(): Promise<void>;
}
