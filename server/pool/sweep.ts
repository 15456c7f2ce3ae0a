import { InputError } from '../../shared/errors.ts';
import type { Cost } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { sceneAtFrequency } from '../../shared/scene/schema.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import { sweepSlip, withAdvice } from '../../shared/text/unit-slips.ts';
import type { SweepSample } from '../../shared/wire/protocol.ts';
import type { Engine, WorkOptions } from './engine-api.ts';
import { radiationInReach } from './radiation-in-reach.ts';
import { withTimeLeft } from './time-left.ts';

export interface SweepStep extends SweepSample {
  warnings: string[];
}

/** Estimates are made at this many steps, and interpolated between them. */
const ESTIMATED_STEPS = 5;

/** The unknowns and the memory of the dearest step, and each step's seconds. Throws an InputError if one cannot be solved. */
export function estimateSweep(
  engine: Engine,
  scene: Scene,
  frequencies: readonly number[],
): Cost & { steps: number[] } {
  const [lowest, highest] = [Math.min(...frequencies), Math.max(...frequencies)];
  const last = lowest < highest ? ESTIMATED_STEPS - 1 : 0;
  const costAt = (hertz: number): Cost => {
    try {
      const step = sceneAtFrequency(scene, hertz);
      const cost = engine.estimate(step);
      return { ...cost, seconds: cost.seconds + engine.estimateRadiation(step) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const fault = new InputError(`At ${formatFrequency(hertz)}: ${error.message}`, error.key);
      throw withAdvice(fault, sweepSlip(hertz, scene));
    }
  };
  // The ends go first, so that a refusal names a frequency that was asked for.
  const [, dearest] = [lowest, highest].map(costAt);
  const seconds = Array.from(
    { length: last + 1 },
    (_, i) => costAt(lowest + ((highest - lowest) * i) / (last || 1)).seconds,
  );
  const steps = frequencies.map((hertz) => {
    const place = last && (last * (hertz - lowest)) / (highest - lowest);
    return seconds[Math.floor(place)] + (place % 1) * (seconds[Math.ceil(place)] - seconds[Math.floor(place)]);
  });
  return { ...dearest, seconds: steps.reduce((sum, step) => sum + step), steps };
}

/** Solves the same metal at each frequency in turn. Progress is that of the whole sweep. */
export async function* sweep(
  engine: Engine,
  scene: Scene,
  frequencies: readonly number[],
  { onProgress, ...work }: WorkOptions = {},
): AsyncGenerator<SweepStep> {
  const { seconds, steps } = estimateSweep(engine, scene, frequencies);
  const report = withTimeLeft(onProgress, seconds);
  let done = 0;
  for (const [index, frequency] of frequencies.entries()) {
    const solution = await engine.solve(sceneAtFrequency(scene, frequency), {
      ...work,
      onProgress: ({ stage, fraction }) =>
        report?.({ stage, fraction: Math.min(1, (done + fraction * steps[index]) / seconds) }),
    });
    done += steps[index];
    const { radiation, warnings: unreached } = await radiationInReach(engine, solution, work);
    const { feeds, admittance, warnings } = solution.result;
    yield { frequency, feeds, admittance, peak: radiation?.peak ?? null, warnings: [...warnings, ...unreached] };
  }
}
