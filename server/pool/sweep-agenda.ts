// The order in which a sweep's samples are solved, and what each will take.
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../shared/errors.ts';
import type { Cost } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { sceneAtFrequency } from '../../shared/scene/schema.ts';
import { refusalAt, type Sweep, taskAt } from '../../shared/sweep/grid.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import { modelOf } from '../physics/model.ts';
import type { Plan } from '../physics/solve/plan.ts';
import { factorExpense } from './cost.ts';
import type { Engine } from './engine-api.ts';
import { routed } from './route.ts';
import { plansFor, THREAD_SPEED } from './solver.ts';

export interface Step {
  /** The sample's place in the sweep's grid. */
  index: number;
  seconds: number;
}

/** The seconds are those of all the steps; the unknowns and the memory, of the dearest. */
export interface Agenda extends Cost {
  steps: Step[];
}

/** Over a band, estimates are made at this many frequencies, and interpolated between them. */
const ESTIMATED_STEPS = 5;
/** No sample that is solved counts for less. */
const LEAST_SECONDS = 0.025;

export const secondsOf = (steps: readonly Step[]): number => steps.reduce((sum, { seconds }) => sum + seconds, 0);

function sampleCost(engine: Engine, scene: Scene): Cost {
  const cost = engine.estimate(scene);
  return { ...cost, seconds: cost.seconds + engine.estimateRadiation(scene) };
}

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
      return sampleCost(engine, sceneAtFrequency(scene, hertz));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`At ${formatFrequency(hertz)}: ${refusalAt(hertz, scene, error.message)}`, error.key);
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

/** Of the blocks of these plans that are in `factored` already. The others are added to it. */
function secondsSaved(plans: Plan[], factored: Set<string>, threads: number): number {
  let seconds = 0;
  for (const { basis, reach } of plans.flatMap(({ mirrors }) => mirrors)) {
    const ids = mirrorBody(basis).blocks(reach);
    const keys = ids.map((id) => JSON.stringify([basis, id]));
    const reused = ids.filter((_, i) => factored.has(keys[i]));
    const { shared, serial } = factorExpense(basis, reused);
    seconds += (shared / threads + serial) / THREAD_SPEED;
    for (const key of keys) factored.add(key);
  }
  return seconds;
}

/**
 * Plans every sample, and puts those with the same factors together: by the mirror, then by the subreflector.
 * Samples that this machine refuses go first, so that they are reported at once.
 */
export async function surveySweep(
  engine: Engine,
  sweep: Sweep,
  indices: readonly number[],
  signal?: AbortSignal,
): Promise<Agenda> {
  const factored = new Set<string>();
  const ranks = new Map<string, number>();
  const rankOf = (basis: unknown): number => {
    const key = JSON.stringify(basis ?? null);
    ranks.set(key, ranks.get(key) ?? ranks.size);
    return ranks.get(key) ?? 0;
  };
  const dearest = { unknowns: 0, bytes: 0 };
  const ranked: { step: Step; rank: number[] }[] = [];
  for (const index of indices) {
    // A plan takes milliseconds, and a server has others to answer.
    await setImmediate();
    signal?.throwIfAborted();
    try {
      const { scene } = taskAt(sweep, index);
      const { unknowns, bytes, seconds } = sampleCost(engine, scene);
      const plans = plansFor(modelOf(scene)).map((plan) => routed(plan, Infinity));
      const own = Math.max(LEAST_SECONDS, seconds - secondsSaved(plans, factored, engine.stats().threads));
      ranked.push({ step: { index, seconds: own }, rank: [0, 1].map((i) => rankOf(plans[0].mirrors.at(i)?.basis)) });
      dearest.unknowns = Math.max(dearest.unknowns, unknowns);
      dearest.bytes = Math.max(dearest.bytes, bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      ranked.push({ step: { index, seconds: LEAST_SECONDS }, rank: [-1, -1] });
    }
  }
  const steps = ranked.sort((a, b) => a.rank[0] - b.rank[0] || a.rank[1] - b.rank[1]).map(({ step }) => step);
  return { ...dearest, seconds: secondsOf(steps), steps };
}

/**
 * For this machine. A sweep of the frequency alone shares no factors and keeps its order, so it needs no survey;
 * it is refused whole, with an InputError, if one of its ends cannot be solved.
 */
export async function agendaOf(
  engine: Engine,
  sweep: Sweep,
  indices: readonly number[],
  signal?: AbortSignal,
): Promise<Agenda> {
  if (sweep.vary.length > 0) return surveySweep(engine, sweep, indices, signal);
  const estimate = estimateSweep(engine, sweep.scene, sweep.frequencies ?? [sweep.scene.frequency]);
  const steps = indices.map((index) => ({ index, seconds: estimate.steps[index] }));
  return { ...estimate, seconds: secondsOf(steps), steps };
}
