// The near fields of a solution.
import type { FieldPart } from '../../../shared/results/grid.ts';
import { conductorOf } from '../bodies/kinds.ts';
import { radiatorsOf, type Solved } from '../solve/solve.ts';
import { NearField } from './near-field.ts';

export interface SolvedFields {
  solved: Solved;
  parts: Record<FieldPart, { field: NearField; residual: NearField }>;
}

export function solvedFields(solved: Solved): SolvedFields {
  const { model, currents, residual } = solved;
  const [radiators, errors] = [radiatorsOf(solved), residual.map(conductorOf)];
  const mirrors = model.mirrors.length;
  return {
    solved,
    parts: {
      total: { field: new NearField(radiators, model.wave), residual: new NearField(errors, null) },
      mirror: {
        field: new NearField(radiators.slice(0, mirrors), null),
        residual: new NearField(
          errors.filter((_, i) => i % currents.length < mirrors),
          null,
        ),
      },
    },
  };
}
