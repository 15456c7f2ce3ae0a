// One sample of a sweep, on this machine's threads.
import { InputError } from '../../shared/errors.ts';
import type { SampleFigures, SampleRefusal, SampleTask } from '../../shared/sweep/sample.ts';
import type { Engine, WorkOptions } from './engine-api.ts';
import { radiationInReach } from './radiation-in-reach.ts';

/** Bad input spoils one sample only. Any other error is thrown again. */
export function refusalOf(error: unknown): SampleRefusal {
  if (error instanceof InputError) return { error: error.message };
  throw error;
}

/** Throws an InputError if the scene cannot be solved. */
export async function solveSample(
  engine: Engine,
  { scene, points, reference }: SampleTask,
  { onProgress, ...work }: WorkOptions = {},
): Promise<SampleFigures> {
  const solving = engine.estimate(scene).seconds;
  const share = solving / (solving + engine.estimateRadiation(scene));
  const between = (from: number, to: number): WorkOptions => ({
    ...work,
    onProgress: ({ stage, fraction }) => onProgress?.({ stage, fraction: from + (to - from) * fraction }),
  });
  const solution = await engine.solve(scene, between(0, share));
  const { radiation, warnings } = await radiationInReach(engine, solution, { ...between(share, 1), reference });
  return {
    ...solution.result,
    ...(radiation ?? { radiatedPower: null, peak: null, beam: null }),
    ...(points.length > 0 && { points: await engine.probe(solution, points, work) }),
    warnings: [...solution.result.warnings, ...warnings],
  };
}
