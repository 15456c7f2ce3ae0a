// How far a limit on the power density reaches. The survey's rays are shared among the threads.
import { powerDensity } from '../../shared/results/exposure.ts';
import type { Exposure } from '../../shared/results/results.ts';
import { rounded } from '../../shared/text/wording.ts';
import { norm, type Range, stretched } from '../../shared/vectors.ts';
import { surveyPlan } from '../physics/near/reach/survey.ts';
import { antennaOf } from '../physics/near/reach/terrain.ts';
import { inBatches } from './batches.ts';
import type { Scheduler } from './scheduler.ts';
import type { SharedSolution } from './shared-solution.ts';
import { partOf, type Work } from './shared-work.ts';
import type { RadiationSummary } from './summary.ts';

const RAYS_IN_A_TASK = 50;
/** In wavelengths. Closer than this, a real edge's thickness matters. */
const BY_METAL = 0.01;

const NOTES = {
  nowhere: 'The density meets the limit nowhere.',
  byMetal:
    'This point is at the metal itself, or at a horn’s mouth. An ideal edge has an unbounded field, so any limit is met beside it.',
};

/** `limit` is in W/m². `summary` is asked for only if a search is needed. */
export async function findExposure(
  scheduler: Scheduler,
  shared: SharedSolution,
  { limit, duty }: Pick<Exposure, 'limit' | 'duty'>,
  summary: (work: Work) => Promise<RadiationSummary>,
  work: Work,
): Promise<Exposure> {
  const { model } = shared.solved;
  const { urgency, signal } = work;
  const incident = model.wave ? duty * powerDensity(norm(model.wave.field) / model.metres, 0) : 0;
  if (incident >= limit * (1 - 1e-9)) {
    const note = `The plane wave alone has ${rounded(incident)} W/m², so the limit is met at any distance.`;
    return { limit, duty, reach: null, unbounded: true, note };
  }
  const antenna = antennaOf(model);
  if (antenna.shapes.length === 0) return { limit, duty, reach: null, unbounded: false, note: NOTES.nowhere };

  const { lobes, highest } = await summary(partOf(work, 0, 0.2));
  const input = { ...shared, quest: { limit: limit / duty, lobes, highest } };
  const best = await scheduler.run('firstReach', input, urgency, signal);
  const { rays } = surveyPlan(antenna);
  const bands = Array.from({ length: Math.ceil(rays / RAYS_IN_A_TASK) }, (_, i): Range => [
    i * RAYS_IN_A_TASK,
    Math.min(rays, (i + 1) * RAYS_IN_A_TASK),
  ]);
  const leads = await inBatches(bands, 1, scheduler.lanes, partOf(work, 0.3, 0.9), ([band]) =>
    scheduler.run('surveyLeads', { ...input, best, band }, urgency, signal),
  );
  const found = await scheduler.run('finalReach', { ...input, best, leads }, urgency, signal);
  work.onProgress?.({ stage: 'field', fraction: 1 });
  if (!found) return { limit, duty, reach: null, unbounded: false, note: NOTES.nowhere };
  const position = stretched(found.point, model.units);
  const reach = { distance: norm(position), position };
  return { limit, duty, reach, unbounded: false, ...(found.clearance < BY_METAL && { note: NOTES.byMetal }) };
}
