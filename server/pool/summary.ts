// A pattern's summary on all threads: the sphere is scanned a band of rings at a time, its peak is climbed,
// and the beam is followed from there to each side.
import type { Radiation } from '../../shared/results/results.ts';
import { clamp, type Range } from '../../shared/vectors.ts';
import { mirrorBody } from '../physics/bodies/kinds.ts';
import { beamOf, SIDES } from '../physics/far/beam.ts';
import type { SphereSummary } from '../physics/far/pattern.ts';
import { sphereRule } from '../physics/far/radiation.ts';
import type { Plan } from '../physics/solve/plan.ts';
import { inBatches } from './batches.ts';
import type { Scheduler } from './scheduler.ts';
import type { SharedSolution } from './shared-solution.ts';
import type { Work } from './shared-work.ts';

export type RadiationSummary = SphereSummary & Radiation;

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
  const { lanes } = scheduler;
  const scans = await inBatches(bands, 1, lanes, work, async ([band]) => [
    await scheduler.run('scanSphere', { ...shared, band }, urgency, signal),
  ]);
  const sphere = await scheduler.run('summarizeSphere', { ...shared, scans }, urgency, signal);
  const { peak, highest } = sphere;
  // A pattern that one thread has scanned is not worth setting up in another.
  const flanks = await inBatches(SIDES, count > 1 ? 1 : SIDES.length, lanes, { urgency }, (sides) =>
    scheduler.run('flanks', { ...shared, peak, highest, sides }, urgency, signal),
  );
  return { ...sphere, beam: beamOf(plan.model, peak, flanks) };
}
