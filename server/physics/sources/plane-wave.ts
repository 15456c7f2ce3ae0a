// A plane wave, and the directions of the sphere.
import type { Plane } from '../../../shared/results/grid.ts';
import type { PlaneWave } from '../../../shared/scene/scene.ts';
import { AXIS_INDEX } from '../../../shared/scene/shapes/shape.ts';
import { cross, stretched, type Vector } from '../../../shared/vectors.ts';
import type { Field, Parities } from '../bodies/body.ts';
import { DEGREE, WAVENUMBER } from '../constants.ts';
import { polar } from '../numerics/complex.ts';

/** E = field·exp(+jk·from·r) */
export interface Wave {
  from: Vector;
  field: Vector;
}

/** Exact at multiples of 90°, so that symmetry can be recognized. */
function cosSin(degrees: number): [number, number] {
  const [cos, sin] = polar(1, degrees * DEGREE);
  return degrees % 90 === 0 ? [Math.round(cos), Math.round(sin)] : [cos, sin];
}

export function waveOf(wave: PlaneWave, metres: number): Wave {
  const [ct, st] = cosSin(wave.theta);
  const [cp, sp] = cosSin(wave.phi);
  const polarization: Vector = wave.polarization === 'theta' ? [ct * cp, ct * sp, -st] : [-sp, cp, 0];
  return { from: [st * cp, st * sp, ct], field: stretched(polarization, wave.amplitude * metres) };
}

/** The wave travels along −from, so η·H = E × from. */
export function waveField({ from, field }: Wave): Field {
  const parts = [...field, ...cross(field, from)];
  return ({ x, y, z }, out) => {
    const phase = WAVENUMBER * (from[0] * x + from[1] * y + from[2] * z);
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    for (let i = 0; i < 6; i++) {
      out[2 * i] = parts[i] * cos;
      out[2 * i + 1] = parts[i] * sin;
    }
  };
}

export function waveParities({ from, field }: Wave, { axis }: Plane): Parities {
  const i = AXIS_INDEX[axis];
  if (from[i] !== 0) return [0, 1];
  return [...(field.some((part, other) => other !== i && part !== 0) ? [0] : []), ...(field[i] !== 0 ? [1] : [])];
}
