// E and H at any point, from every radiator and the incident wave.
import { contactTolerance } from '../../../shared/scene/shapes/shape.ts';
import { type Box, plus, separation, type Vector } from '../../../shared/vectors.ts';
import type { Field, Radiator, Target } from '../bodies/body.ts';
import { type Wave, waveField } from '../sources/plane-wave.ts';

/** A horn's mouth counts as a face, and its rim as an edge. */
export type Contact = { place: 'open' } | { place: 'face' | 'edge'; radiator: number };

const OPEN: Contact = { place: 'open' };

function isWithin(box: Box, point: Vector, tolerance: number): boolean {
  for (let i = 0; i < 3; i++) if (point[i] < box[0][i] - tolerance || point[i] > box[1][i] + tolerance) return false;
  return true;
}

export class NearField {
  /** Re Ex, Im Ex, … Im Ez, then η·H likewise, after `evaluate`. */
  readonly values = new Float64Array(12);
  /** The largest single radiator's field there. Quadrature errors are a share of this, not of the sum. */
  strength = 0;
  readonly radiators: Radiator[];
  readonly #tolerances: number[];
  readonly #incident: Wave | null;
  readonly #wave: Field | null;
  readonly #part = new Float64Array(12);

  constructor(radiators: Radiator[], wave: Wave | null) {
    this.radiators = radiators;
    this.#tolerances = radiators.map(({ shape }) => contactTolerance(shape));
    this.#incident = wave;
    this.#wave = wave && waveField(wave);
  }

  /** The same scene, with some radiators' fields found another way. */
  withFields(fields: (Field | undefined)[]): NearField {
    const radiators = this.radiators.map((radiator, i) => ({ ...radiator, field: fields[i] ?? radiator.field }));
    return new NearField(radiators, this.#incident);
  }

  /** On a face the values are the limit from +y; on an edge they are NaN. */
  evaluate(x: number, y: number, z: number, magnetic: boolean, decay: number): Contact {
    const target: Target = { x, y, z, decay, magnetic, extent: undefined };
    const { values, radiators } = this;
    const contact = this.#liftOffFace(target);
    this.strength = 0;
    values.fill(contact.place === 'edge' ? NaN : 0);
    if (contact.place === 'edge') return contact;
    for (let i = 0; i <= radiators.length; i++) {
      const field = i < radiators.length ? radiators[i].field : this.#wave;
      if (!field) break;
      field(target, this.#part);
      for (let j = 0; j < 12; j++) values[j] += this.#part[j];
      if (i < radiators.length) this.strength = Math.max(this.strength, vectorLength(this.#part));
    }
    return contact;
  }

  #liftOffFace(target: Target): Contact {
    const point: Vector = [target.x, target.y, target.z];
    for (let radiator = 0; radiator < this.radiators.length; radiator++) {
      const { shape } = this.radiators[radiator];
      const tolerance = this.#tolerances[radiator];
      if (!isWithin(shape.bounds, point, tolerance)) continue;
      const foot = shape.nearest(point);
      if (separation(foot, point) > tolerance) continue;
      const inside = separation(shape.nearestOnRim(point), point);
      if (inside <= 2 * tolerance) return { place: 'edge', radiator };
      // The field is smooth up to the face, on the scale of the distance to the edge or of the wavelength.
      const lift = Math.max(2 * tolerance, Math.exp(-0.8 * target.decay) * Math.min(inside, 0.1));
      [target.x, target.y, target.z] = plus(foot, shape.normalAt(foot), lift);
      return { place: 'face', radiator };
    }
    return OPEN;
  }
}

/** The length of the complex 3-vector that starts at `at`. */
export function vectorLength(values: Float64Array, at = 0): number {
  let square = 0;
  for (let i = at; i < at + 6; i++) square += values[i] * values[i];
  return Math.sqrt(square);
}
