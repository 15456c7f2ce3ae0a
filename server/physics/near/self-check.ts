// Every solve checks itself before anyone sees it: its numbers are finite, and tangential E vanishes on each mirror.
// The field sums share nothing with the matrix, so a fault anywhere between the fill and the currents shows here.
import { MIRROR_KEYS } from '../../../shared/scene/geometry.ts';
import type { Place } from '../../../shared/scene/shapes/shape.ts';
import { across, type Vector } from '../../../shared/vectors.ts';
import { FIELD_DECAY } from '../accuracy.ts';
import type { Plan } from '../solve/plan.ts';
import { vectorLength } from './near-field.ts';
import type { SolvedFields } from './solved-fields.ts';

const PLACES: Place[] = [
  [0.37, 0.21],
  [-0.58, -0.43],
];
/** Of the strongest field there. A draft leaves a few hundredths, and a broken solve about 1. */
const MOST_LEFT = 0.3;

function fail(fault: string): never {
  throw new Error(`The solve failed its own check: ${fault}. No result is given. Please report this scene.`);
}

/** A plan that has warned of what it cannot resolve is held only to finite numbers. */
export function checkSolution({ solved, parts }: SolvedFields, { warnings }: Plan): void {
  const { model, currents, residual, ports } = solved;
  const figures = [ports.acceptedPower, ...ports.admittance.flat(2), ...ports.feeds.flatMap(({ current }) => current)];
  if (
    ![figures, ...[...currents, ...residual].map(({ coefficients }) => coefficients)].every((list) =>
      list.every(Number.isFinite),
    )
  )
    fail('its currents are not finite numbers');
  if (warnings.length > 0) return;
  const { field } = parts.total;
  model.mirrors.forEach((_, i) => {
    const { shape } = field.radiators[i];
    let [left, strongest] = [0, 0];
    for (const point of PLACES.map(shape.pointAt)) {
      field.evaluate(...point, false, FIELD_DECAY.preview);
      const parts = [0, 1].map((part): Vector => [field.values[part], field.values[2 + part], field.values[4 + part]]);
      left = Math.max(left, Math.hypot(...parts.flatMap((part) => across(part, shape.normalAt(point)))));
      strongest = Math.max(strongest, field.strength, vectorLength(field.values));
    }
    if (!(left <= MOST_LEFT * strongest))
      fail(
        `tangential E on the ${MIRROR_KEYS[i]} is ${Math.round((100 * left) / strongest)} % of the field there, and should be 0`,
      );
  });
}
