// A thread's side of the figures that describe a solution's radiation.
import type { Direction } from '../../shared/results/results.ts';
import type { Range } from '../../shared/vectors.ts';
import type { FarField } from '../physics/bodies/body.ts';
import { farField, patternSamples, summarizeRadiation } from '../physics/far/pattern.ts';
import { type Scan, scanSphere } from '../physics/far/radiation.ts';
import type { Best, Lead } from '../physics/near/reach/climb.ts';
import { finalReach, firstReach, type Quest, surveyLeads } from '../physics/near/reach/search.ts';
import type { SolvedFields } from '../physics/near/solved-fields.ts';
import { type Checkpoint, fieldsOf, type SharedSolution } from './shared-solution.ts';

const farFields = new WeakMap<SolvedFields, FarField>();

function farFieldFor(shared: SharedSolution): FarField {
  const fields = fieldsOf(shared);
  const field = farFields.get(fields) ?? farField(fields.parts.total.field.radiators);
  farFields.set(fields, field);
  return field;
}

type Search = SharedSolution & { quest: Quest };

export const figureTasks = {
  scanSphere: (input: SharedSolution & { band: Range }, checkpoint: Checkpoint) =>
    scanSphere(farFieldFor(input), input.solved.model, input.band, checkpoint),
  radiation: (input: SharedSolution & { scans: Scan[] }, checkpoint: Checkpoint) =>
    summarizeRadiation(input.solved, farFieldFor(input), input.scans, checkpoint),
  pattern: (input: SharedSolution & { directions: Direction[]; highest: number }, checkpoint: Checkpoint) =>
    patternSamples(input.solved, farFieldFor(input), input.directions, input.highest, checkpoint),
  firstReach: (input: Search, checkpoint: Checkpoint) => firstReach(fieldsOf(input), input.quest, checkpoint),
  surveyLeads: (input: Search & { best: Best; band: Range }, checkpoint: Checkpoint) =>
    surveyLeads(fieldsOf(input), input.quest, input.best, input.band, checkpoint),
  finalReach: (input: Search & { best: Best; leads: Lead[] }, checkpoint: Checkpoint) =>
    finalReach(fieldsOf(input), input.quest, input.best, input.leads, checkpoint),
};
