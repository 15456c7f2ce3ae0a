// A scene in the solver's terms: lengths in wavelengths, angles in radians.
import { feedSheet, mirrorSheet, type Sheet } from '../../shared/scene/geometry.ts';
import type { Complex, Direction } from '../../shared/results/results.ts';
import type { Accuracy, Method, PlaneWave, Scene, Vector } from '../../shared/scene/scene.ts';
import { wavelengthInMetres, wavelengthInUnits } from '../../shared/units.ts';
import { polar } from './numerics/complex.ts';
import { DEGREE } from './constants.ts';

export interface Strip {
  sheet: Sheet;
  gap: number;
  voltage: Complex;
}

/** E = field·exp(+jk·from·r) */
export interface Wave {
  from: Vector;
  field: Vector;
}

export interface Model {
  mirror: Sheet | null;
  strips: Strip[];
  wave: Wave | null;
  power: number | null;
  method: Method;
  accuracy: Accuracy;
  /** The wavelength in metres and in the scene's units. */
  metres: number;
  units: number;
}

function inWavelengths(sheet: Sheet, wavelength: number): Sheet {
  return {
    centreX: sheet.centreX / wavelength,
    centreZ: sheet.centreZ / wavelength,
    halfWidth: sheet.halfWidth / wavelength,
    halfHeight: sheet.halfHeight / wavelength,
    level: sheet.level / wavelength,
    curvature: sheet.curvature * wavelength,
  };
}

/** Exact at multiples of 90°, so that symmetry can be recognized. */
function cosSin(degrees: number): [number, number] {
  const [cos, sin] = polar(1, degrees * DEGREE);
  return degrees % 90 === 0 ? [Math.round(cos), Math.round(sin)] : [cos, sin];
}

export function sphericalFrame(direction: Direction): Record<'radial' | 'theta' | 'phi', Vector> {
  const [ct, st] = cosSin(direction.theta);
  const [cp, sp] = cosSin(direction.phi);
  return { radial: [st * cp, st * sp, ct], theta: [ct * cp, ct * sp, -st], phi: [-sp, cp, 0] };
}

export function waveOf(wave: PlaneWave, metres: number): Wave {
  const frame = sphericalFrame(wave);
  return {
    from: frame.radial,
    field: frame[wave.polarization].map((part) => part * wave.amplitude * metres) as Vector,
  };
}

export function modelOf(scene: Scene): Model {
  const units = wavelengthInUnits(scene);
  const metres = wavelengthInMetres(scene);
  return {
    mirror: scene.mirror && inWavelengths(mirrorSheet(scene.mirror), units),
    strips: scene.feeds.map((feed) => ({
      sheet: inWavelengths(feedSheet(feed), units),
      gap: feed.gap / units,
      voltage: polar(feed.voltage, feed.phase * DEGREE),
    })),
    wave: scene.planeWave ? waveOf(scene.planeWave, metres) : null,
    power: scene.power ?? null,
    ...scene.solver,
    metres,
    units,
  };
}

export const sheetsOf = ({ mirror, strips }: Model): Sheet[] => [
  ...(mirror ? [mirror] : []),
  ...strips.map(({ sheet }) => sheet),
];
