// What every request to the engine carries.
import type { Progress, SolveResult } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Work } from './shared-work.ts';
import { withTimeLeft } from './time-left.ts';

export interface WorkOptions {
  /** Aborting rejects with the signal's reason and stops the threads within milliseconds. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Threads' time is shared evenly between owners, such as rooms. */
  owner?: string;
  /** Within one owner, lower runs first; equals run in order. Default 0. */
  priority?: number;
}

/** A solved scene. It stays usable for as long as it is held, whatever the caches drop. */
export interface Solution {
  readonly scene: Scene;
  readonly result: SolveResult;
  /** As in the plan. */
  readonly leaks: boolean;
}

export const workOf = (
  { owner = '', priority = 0, signal, onProgress }: WorkOptions = {},
  expectedSeconds?: number,
): Work => ({
  urgency: { owner, priority },
  signal,
  onProgress: withTimeLeft(onProgress, expectedSeconds),
});
