// Numbers that are allowed, or nearly, but were most likely meant in another unit.
import { InputError } from '../errors.ts';
import type { Scene } from '../scene/scene.ts';
import { wavelengthInUnits } from '../units.ts';
import type { Scale } from './quantities.ts';
import { listed, rounded } from './wording.ts';

/** Hertz. No one means a frequency above this by a bare number. */
const TOP_OF_RADIO = 1e12;
/** In wavelengths: the sizes that antennas have. */
const USUAL_SIZES = [0.25, 200];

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

const inWavelengths = (size: number, scale: Scale): number => Math.abs(size) / wavelengthInUnits(scale);
const isUsual = (wavelengths: number): boolean => wavelengths >= USUAL_SIZES[0] && wavelengths <= USUAL_SIZES[1];

const gigahertzSlip = (hertz: number): string =>
  `The frequency is ${rounded(hertz / 1e9, 12)} GHz: did you mean ${rounded(hertz / 1e9, 12)} MHz?`;

function oversizeSlip(size: number, scale: Scale): string | undefined {
  const { units, frequency } = scale;
  if (units !== 'wavelength' && frequency > 3e11 && isUsual(inWavelengths(size, scale) / 1e3)) {
    return gigahertzSlip(frequency);
  }
  if (units === 'mm' || !isUsual(inWavelengths(size, { units: 'mm', frequency }))) return undefined;
  return `The scene's units are "${units}": if its sizes are in millimetres, set units to "mm".`;
}

/** The slip that would explain an absurd size, which is in the scene's units; undefined if none would. */
export function sizeSlip(size: number, scale: Scale): string | undefined {
  const wavelengths = inWavelengths(size, scale);
  if (wavelengths > USUAL_SIZES[1]) return oversizeSlip(size, scale);
  const isTiny = size > 0 && wavelengths < USUAL_SIZES[0] && scale.units !== 'wavelength';
  return isTiny ? frequencyWarning('The frequency', scale.frequency) : undefined;
}

/** The slip that would explain why a scene cannot be solved at a sweep's frequency. */
export function sweepSlip(hertz: number, { frequency }: Scale): string | undefined {
  if (hertz < frequency) return frequencySlip(hertz);
  // A thousand times the scene's own frequency, give or take a factor of ten.
  return hertz >= 1e9 && Math.abs(Math.log10(hertz / frequency) - 3) <= 1 ? gigahertzSlip(hertz) : undefined;
}

export const withAdvice = (error: InputError, advice: string | undefined): InputError =>
  advice && !error.message.includes(advice) ? new InputError(`${error.message} ${advice}`, error.key) : error;

/** The slip that would explain why a scene is so large. */
export function sceneSlip(scene: Scene): string | undefined {
  const sizes = [
    ...[scene.mirror, scene.subreflector].flatMap((mirror): unknown[] => Object.values({ ...mirror, eccentricity: 0 })),
    ...scene.feeds.map(({ length }) => length),
    // A horn has no size of its own, only a place.
    ...(scene.horns ?? []).map(({ position }) => Math.hypot(...position)),
  ];
  return oversizeSlip(Math.max(...sizes.filter((size) => typeof size === 'number')), scene);
}

/** Runs `estimate`. If it refuses a mirror or a source as too large, adds the slip that would explain that. */
export function explainingSize<Value>(scene: Scene, estimate: () => Value): Value {
  try {
    return estimate();
  } catch (error) {
    if (!(error instanceof InputError) || !/^(mirror|subreflector|feeds|horns)/.test(error.key ?? '')) throw error;
    throw withAdvice(error, sceneSlip(scene));
  }
}
