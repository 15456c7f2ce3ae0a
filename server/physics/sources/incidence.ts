// Fields that are known point by point, as something to test a body with.
import type { Vector } from '../../../shared/vectors.ts';
import { complexMatrix } from '../../kernels/matrix.ts';
import type { Field, Incidence, Neighbour } from '../bodies/body.ts';
import { K_ETA } from '../constants.ts';

const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Each list of `columns` is summed into one field, which is good to exp(−decay). */
export function fieldIncidence(
  columns: Field[][],
  neighbours: Neighbour[],
  decay: number,
  checkpoint: () => void,
): Incidence {
  const out = new Float64Array(12);
  return {
    count: columns.length,
    neighbours,
    nearest: 0,
    decay,
    at(points) {
      checkpoint();
      const count = points.length / 3;
      const vector = AXES.map((direction) => ({ direction, values: complexMatrix(count, columns.length) }));
      for (let i = 0, at = 0; i < count; i++) {
        const target = {
          x: points[3 * i],
          y: points[3 * i + 1],
          z: points[3 * i + 2],
          decay,
          magnetic: false,
          extent: undefined,
        };
        for (const fields of columns) {
          for (const field of fields) {
            field(target, out);
            // The quarter turn and 1/kη are the division by −jkη.
            for (let axis = 0; axis < 3; axis++) {
              vector[axis].values.data[at] -= out[2 * axis + 1] / K_ETA;
              vector[axis].values.data[at + count * columns.length] += out[2 * axis] / K_ETA;
            }
          }
          at++;
        }
      }
      return { vector };
    },
  };
}
