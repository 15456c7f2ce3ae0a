import { InputError } from '../../shared/errors.ts';
import type { Radiation } from '../../shared/results/results.ts';
import type { Engine, Solution, WorkOptions } from './engine-api.ts';

/** Metal that spans too far has no pattern, but its feeds' figures stand: the refusal becomes a warning. */
export async function radiationInReach(
  engine: Engine,
  solution: Solution,
  work: WorkOptions & { reference?: number },
): Promise<{ radiation: Radiation | null; warnings: string[] }> {
  try {
    return { radiation: await engine.radiation(solution, work), warnings: [] };
  } catch (error) {
    if (!(error instanceof InputError) || work.signal?.aborted) throw error;
    const warning = `The pattern is out of reach, so the peak and the radiated power are not given. ${error.message}`;
    return { radiation: null, warnings: [warning] };
  }
}
