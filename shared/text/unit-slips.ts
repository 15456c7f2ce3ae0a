// Numbers that are allowed, or nearly, but were most likely meant in another unit.
import { metresPerUnit, wavelengthInMetres } from '../units.ts';
import type { Scale } from './quantities.ts';
import { listed, rounded } from './wording.ts';

/** Hertz. No one means a frequency above this by a bare number. */
const TOP_OF_RADIO = 1e12;
/** In wavelengths: the sizes that antennas have. */
const USUAL_SIZES = [0.01, 200];

/** Advice on a frequency that would be a usual one in MHz or GHz, or undefined if it would not. */
export function frequencySlip(hertz: number): string | undefined {
  const meant = Object.entries({ MHz: 1e6, GHz: 1e9 })
    .filter(([, factor]) => hertz > 0 && hertz * factor < TOP_OF_RADIO)
    .map(([unit]) => `"${rounded(hertz, 12)} ${unit}"`);
  return meant.length > 0 ? `A bare number is in hertz: if you meant ${listed(meant)}, write the unit.` : undefined;
}

/** The warning for a frequency that `name` gives. Typed text that states its unit draws none. */
export function frequencyWarning(name: string, hertz: number, typed = ''): string | undefined {
  const slip = /hz/i.test(typed) ? undefined : frequencySlip(hertz);
  return slip && `${name} is ${rounded(hertz, 12)} Hz. ${slip}`;
}

/** The slip that would explain an absurd size, which is in the scene's units; undefined if none would. */
export function sizeSlip(size: number, scale: Scale): string | undefined {
  const wavelength = wavelengthInMetres(scale);
  const wavelengths = (Math.abs(size) * metresPerUnit(scale)) / wavelength;
  const [least, most] = USUAL_SIZES;
  const isUsual = (candidate: number): boolean => candidate >= least && candidate <= most;
  if (wavelengths <= most) {
    const isTiny = size > 0 && wavelengths < least && scale.units !== 'wavelength';
    return isTiny ? frequencyWarning('The frequency', scale.frequency) : undefined;
  }
  if (scale.units !== 'wavelength' && scale.frequency > 3e11 && isUsual(wavelengths / 1e3)) {
    const figure = rounded(scale.frequency / 1e9, 12);
    return `The frequency is ${figure} GHz: did you mean ${figure} MHz?`;
  }
  if (!isUsual(Math.abs(size) / 1e3 / wavelength)) return undefined;
  return `The scene's units are "${scale.units}": if its sizes are in millimetres, set units to "mm".`;
}
