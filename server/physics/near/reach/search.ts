// The farthest point from the origin at which the power density meets a limit, in three steps. The first finds one
// along the pattern's lobes and by the metal. The second samples the space beyond it. The third climbs from there.
import { distanceTo } from '../../../../shared/scene/shapes/shape.ts';
import { minus, norm, plus, type Range, type Vector } from '../../../../shared/vectors.ts';
import type { SolvedFields } from '../solved-fields.ts';
import { barOf, type Best, followLeads, inFringes, type Lead, untried } from './climb.ts';
import { fromMetal } from './metal.ts';
import { latticeRays, leadsOnRay, surveyPlan } from './survey.ts';
import { frameAlong, neededField, type Terrain, terrainOf } from './terrain.ts';

export interface Quest {
  /** W/m², with the sources always on. It must be above a plane wave's own density. */
  limit: number;
  /** Unit vectors toward the pattern's strongest lobes, and |F| at its peak. */
  lobes: Vector[];
  highest: number;
}

type Checkpoint = () => void;

/** A hill's best sample is seldom under a fifth of its top, if the samples are a cell apart. */
const effortFor = (stride: number) => ({ climbs: 40, least: 0.15 / stride ** 2, stride });
const MOST_LEADS = 600;
/** The last look around the best point reaches this many cells to each side. */
const AROUND = 4;

/** The distance at which the pattern's peak meets the limit, in phase with any plane wave. */
function farReachOf({ solved: { model } }: SolvedFields, { limit, highest }: Quest): number {
  return highest / neededField(model, limit);
}

export function firstReach(fields: SolvedFields, quest: Quest, checkpoint: Checkpoint): Best {
  const terrain = terrainOf(fields, quest.limit, checkpoint);
  const { envelope } = terrain;
  const alongLobe = (ground: Terrain, lobe: Vector, best: Best): Best =>
    followLeads(ground, leadsOnRay(ground, lobe, barOf(best), farReachOf(fields, quest), 1), best, effortFor(1));
  let best: Best = null;
  for (const lobe of quest.lobes) {
    best = alongLobe(terrain, lobe, best);
    const tip = envelope && alongLobe(envelope, lobe, best);
    if (tip) best = inFringes(terrain, tip, best);
  }
  return fromMetal(terrain, best);
}

/** The leads on some of the survey's rays. */
export function surveyLeads(
  fields: SolvedFields,
  quest: Quest,
  best: Best,
  band: Range,
  checkpoint: Checkpoint,
): Lead[] {
  const terrain = terrainOf(fields, quest.limit, checkpoint);
  const { rays, stride } = surveyPlan(terrain);
  return latticeRays(rays, band)
    .flatMap((ray) => leadsOnRay(terrain, ray, barOf(best), farReachOf(fields, quest), stride))
    .filter(({ excess }) => excess >= effortFor(stride).least);
}

/** The next ripples across and ahead, which a thin survey or a plane wave's fringes may hide. */
function leadsAround(terrain: Terrain, best: Vector): Lead[] {
  const [heading, first, second] = frameAlong(minus(best, terrain.centre));
  const [across, along] = terrain.cellAt(best);
  const steps = Array.from({ length: 2 * AROUND + 1 }, (_, i) => (i - AROUND) * across);
  return [0, 1, 2, 3].flatMap((ahead) =>
    steps.flatMap((a) =>
      steps.map((b) => untried(plus(plus(plus(best, heading, ahead * along), first, a), second, b), heading)),
    ),
  );
}

/** `clearance` is from the nearest metal or horn's mouth. */
export function finalReach(
  fields: SolvedFields,
  quest: Quest,
  first: Best,
  leads: Lead[],
  checkpoint: Checkpoint,
): { point: Vector; clearance: number } | null {
  const terrain = terrainOf(fields, quest.limit, checkpoint);
  const rank = ({ point, excess }: Lead): number => (excess > 1 ? 1 + norm(point) : excess);
  const chosen = leads.toSorted((a, b) => rank(b) - rank(a)).slice(0, MOST_LEADS);
  let point = followLeads(terrain, chosen, first, effortFor(surveyPlan(terrain).stride));
  for (let last: Best = null, round = 0; point && point !== last && round < 8; round++) {
    last = point;
    point = followLeads(terrain, leadsAround(terrain, point), point, { ...effortFor(1), climbs: 8 });
  }
  const found = point;
  return found && { point: found, clearance: Math.min(...terrain.shapes.map((shape) => distanceTo(shape, found))) };
}
