// One sample of a sweep: where it lies, what is asked of it, and what was found.
import type { Probe, Radiation, SolveResult } from '../results/results.ts';
import type { Scene, Vector } from '../scene/scene.ts';

export interface SamplePlace {
  /** The varied numbers by their keys, in the units of the scene that is swept. */
  values: Record<string, number>;
  /** Hertz. */
  frequency: number;
}

/** All that it takes to compute a sample anywhere. */
export interface SampleTask {
  scene: Scene;
  /** In the units of this scene. */
  points: Vector[];
  /** Ohms. */
  reference: number;
}

/** The radiation's figures are null where the pattern is out of reach. */
export type SampleFigures = SolveResult & { [Key in keyof Radiation]: Radiation[Key] | null } & { points?: Probe[] };

/** Why the scene of a sample is invalid, or too large to solve. */
export interface SampleRefusal {
  error: string;
}

export type SampleOutcome = SampleFigures | SampleRefusal;
export type SolvedSample = SamplePlace & SampleFigures;
export type Sample = SamplePlace & SampleOutcome;

export const isRefused = (outcome: object): outcome is SampleRefusal => 'error' in outcome;

export const solvedAmong = (samples: readonly Sample[]): SolvedSample[] =>
  samples.filter((sample): sample is SolvedSample => !isRefused(sample));
