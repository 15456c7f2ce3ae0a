// The near fields of a solution, with the precision that its accuracy calls for.
import type { FieldPart } from '../../../shared/results/grid.ts';
import { NearField } from './near-field.ts';
import type { Solved } from '../solve/solve.ts';

/** The field sums are good to about exp(−decay) of the strongest sheet's field. */
export const FIELD_DECAY = { preview: 6, draft: 11, standard: 16, fine: 18 };

export interface SolvedFields {
  solved: Solved;
  parts: Record<FieldPart, { field: NearField; residual: NearField }>;
}

export function solvedFields(solved: Solved): SolvedFields {
  const { model, currents, residual } = solved;
  const onMirror = (_: unknown, i: number): boolean => model.mirror !== null && i % currents.length === 0;
  return {
    solved,
    parts: {
      total: { field: new NearField(currents, model.wave), residual: new NearField(residual, null) },
      mirror: {
        field: new NearField(currents.filter(onMirror), null),
        residual: new NearField(residual.filter(onMirror), null),
      },
    },
  };
}
