// A pattern's summary on all threads: the sphere is scanned a band of rings at a time, and its peak then climbed.
import { clamp, type Range } from '../../shared/vectors.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import type { RadiationSummary } from '../physics/far/pattern.ts';
import { sphereRule } from '../physics/far/radiation.ts';
import type { Plan } from '../physics/solve/plan.ts';
import { inBatches } from './batches.ts';
import type { Scheduler } from './scheduler.ts';
import type { SharedSolution } from './shared-solution.ts';
import type { Work } from './shared-work.ts';

/** Operations in one band, and the fewest rings in one: each band also takes the ring on either side. */
const BAND = { operations: 2e9, rings: 12 };
/** For one direction, of what is not a mirror: the sum itself, and each strip or horn. */
const DIRECTION_OPERATIONS = { sum: 6000, source: 7000 };

function directionOperations({ model, mirrors }: Plan): number {
  const sources = DIRECTION_OPERATIONS.sum + DIRECTION_OPERATIONS.source * (model.strips.length + model.horns.length);
  return mirrors.reduce((sum, { basis, reach }) => sum + mirrorBody(basis).directionOperations(reach), sources);
}

/** In operations that all threads share. Throws an InputError if the pattern is out of reach. */
export function summaryOperations(plan: Plan): number {
  const { rings, turns } = sphereRule(plan.model);
  return rings * turns * directionOperations(plan);
}

export async function summarize(
  scheduler: Scheduler,
  shared: SharedSolution,
  plan: Plan,
  work: Work,
): Promise<RadiationSummary> {
  const { urgency, signal } = work;
  const { rings } = sphereRule(plan.model);
  const count = clamp(Math.round(summaryOperations(plan) / BAND.operations), 1, Math.ceil(rings / BAND.rings));
  const bands = Array.from({ length: count }, (_, i): Range => [
    Math.round((i * rings) / count),
    Math.round(((i + 1) * rings) / count),
  ]);
  const scans = await inBatches(bands, 1, scheduler.threads + 1, work, async ([band]) => [
    await scheduler.run('scanSphere', { ...shared, band }, urgency, signal),
  ]);
  return scheduler.run('radiation', { ...shared, scans }, urgency, signal);
}
