// A thread's side of the figures that describe a solution's radiation.
import type { Direction, PatternSample } from '../../shared/results/results.ts';
import type { Range } from '../../shared/vectors.ts';
import type { FarField } from '../physics/bodies/body.ts';
import { type Flank, flanksOf, type Side } from '../physics/far/beam.ts';
import { farField, patternSamples, type SphereSummary, summarizeSphere } from '../physics/far/pattern.ts';
import { type Scan, scanSphere } from '../physics/far/radiation.ts';
import type { Best, Lead } from '../physics/near/reach/climb.ts';
import { finalReach, firstReach, type Quest, surveyLeads } from '../physics/near/reach/search.ts';
import type { SolvedFields } from '../physics/near/solved-fields.ts';
import { type Checkpoint, onSolution, type SharedSolution } from './shared-solution.ts';

const farFields = new WeakMap<SolvedFields, FarField>();

const onFarField = <Input, Output>(
  work: (field: FarField, input: SharedSolution & Input, checkpoint: Checkpoint) => Output,
) =>
  onSolution((fields, input: SharedSolution & Input, checkpoint) => {
    const field = farFields.get(fields) ?? farField(fields.parts.total.field.radiators);
    farFields.set(fields, field);
    return work(field, input, checkpoint);
  });

export const figureTasks = {
  scanSphere: onFarField<{ band: Range }, Scan>((field, { solved, band }, checkpoint) =>
    scanSphere(field, solved.model, band, checkpoint),
  ),
  summarizeSphere: onFarField<{ scans: Scan[] }, SphereSummary>((field, { solved, scans }, checkpoint) =>
    summarizeSphere(solved, field, scans, checkpoint),
  ),
  flanks: onFarField<{ peak: Direction; highest: number; sides: Side[] }, Flank[]>((field, input, checkpoint) =>
    flanksOf(field, input.solved.model, input, checkpoint),
  ),
  pattern: onFarField<{ directions: Direction[]; highest: number }, PatternSample[]>(
    (field, { solved, directions, highest }, checkpoint) =>
      patternSamples(solved, field, directions, highest, checkpoint),
  ),
  firstReach: onSolution((fields, { quest }: { quest: Quest }, checkpoint) => firstReach(fields, quest, checkpoint)),
  surveyLeads: onSolution((fields, { quest, best, band }: { quest: Quest; best: Best; band: Range }, checkpoint) =>
    surveyLeads(fields, quest, best, band, checkpoint),
  ),
  finalReach: onSolution((fields, { quest, best, leads }: { quest: Quest; best: Best; leads: Lead[] }, checkpoint) =>
    finalReach(fields, quest, best, leads, checkpoint),
  ),
};
