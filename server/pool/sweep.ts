import { InputError } from '../../shared/errors.ts';
import type { SweepSample } from '../../shared/wire/protocol.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import { sweepSlip, withAdvice } from '../../shared/text/unit-slips.ts';
import type { Cost } from '../../shared/results/results.ts';
import { sceneAtFrequency } from '../../shared/scene/schema.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Engine, WorkOptions } from './engine-api.ts';
import { radiationInReach } from './radiation-in-reach.ts';

export interface SweepStep extends SweepSample {
  warnings: string[];
}

/** The cost of the dearest step. Throws an InputError if either end of the sweep cannot be solved. */
export function estimateSweep(engine: Engine, scene: Scene, frequencies: readonly number[]): Cost {
  const [, highest] = [Math.min(...frequencies), Math.max(...frequencies)].map((hertz) => {
    try {
      return engine.estimate(sceneAtFrequency(scene, hertz));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const fault = new InputError(`At ${formatFrequency(hertz)}: ${error.message}`, error.key);
      throw withAdvice(fault, sweepSlip(hertz, scene));
    }
  });
  return highest;
}

/** Solves the same metal at each frequency in turn. Progress is that of the whole sweep. */
export async function* sweep(
  engine: Engine,
  scene: Scene,
  frequencies: readonly number[],
  { onProgress, ...work }: WorkOptions = {},
): AsyncGenerator<SweepStep> {
  estimateSweep(engine, scene, frequencies);
  for (const [index, frequency] of frequencies.entries()) {
    const solution = await engine.solve(sceneAtFrequency(scene, frequency), {
      ...work,
      onProgress: ({ stage, fraction }) => onProgress?.({ stage, fraction: (index + fraction) / frequencies.length }),
    });
    const { radiation, warnings: unreached } = await radiationInReach(engine, solution, work);
    const { feeds, admittance, warnings } = solution.result;
    yield { frequency, feeds, admittance, peak: radiation?.peak ?? null, warnings: [...warnings, ...unreached] };
  }
}
