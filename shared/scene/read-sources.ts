// Reading a scene's feeds, horns and plane wave.
import {
  convertLength,
  parseDecibels,
  parseFieldStrength,
  parsePower,
  parseVoltage,
  type Scale,
} from '../text/quantities.ts';
import { quote, roundedApart } from '../text/wording.ts';
import { wavelengthInUnits } from '../units.ts';
import { cross, norm, unit } from '../vectors.ts';
import {
  type Entry,
  or,
  readAngle,
  readChoice,
  readDirection,
  readKeys,
  readLength,
  readNumber,
  readPosition,
  refuse,
} from './entries.ts';
import { aimAt, DEFAULT_TAPER, leastTaper, mirrorToLight, rimAngleFrom } from './horn.ts';
import { FAINTEST_SOURCE, FEED_DEFAULTS, POLARIZATIONS, RANGES, SCENE_KEYS } from './keys.ts';
import type { Feed, Horn, PlaneWave, Vector } from './scene.ts';
import type { MirrorShape } from './shapes/shape.ts';

const UPRIGHT = [0, 0, 1];

function readVoltage(entry: Entry): number {
  const volts = readNumber(entry, parseVoltage, RANGES.voltage, 'V');
  return volts === 0 || Math.abs(volts) >= FAINTEST_SOURCE
    ? volts
    : refuse(entry, `0, or at least ${FAINTEST_SOURCE} V`);
}

export function readFeed(entry: Entry, scale: Scale): Feed {
  const keys = readKeys(entry, SCENE_KEYS.feed);
  const size = (key: keyof typeof FEED_DEFAULTS): number =>
    readLength(or(keys[key], convertLength(FEED_DEFAULTS[key], 'wavelength', scale)), scale, RANGES.size);
  const direction = readDirection(or(keys.direction, UPRIGHT));
  return {
    length: size('length'),
    width: size('width'),
    gap: size('gap'),
    position: readPosition(or(keys.position, [0, 0, 0]), scale),
    ...(String(direction) !== String(UPRIGHT) && { direction }),
    voltage: readVoltage(or(keys.voltage, 1)),
    phase: readAngle(or(keys.phase, 0)),
  };
}

function readPolarization(entry: Entry, aim: Vector): Vector {
  const isAcross = (vector: Vector): boolean => norm(cross(unit(vector), unit(aim))) > 1e-6;
  const polarization = readDirection(or(entry, isAcross([0, 0, 1]) ? [0, 0, 1] : [1, 0, 0]));
  return isAcross(polarization) ? polarization : refuse(entry, `partly across the horn's aim, ${quote(aim)}`);
}

function readTaper(entry: Entry, taperAngle: number): number {
  const least = leastTaper(taperAngle);
  const taper = readNumber(or(entry, Math.max(DEFAULT_TAPER, Math.ceil(least))), parseDecibels, RANGES.taper, 'dB');
  if (taper >= least * (1 - 1e-12)) return taper;
  const [, bound] = roundedApart(taper, least);
  return refuse(entry, `at least ${bound} dB: at ${taperAngle} degrees, the broadest horn is already that far down`);
}

/** What is left out is chosen to light one of `mirrors`. */
export function readHorn(entry: Entry, scale: Scale, mirrors: MirrorShape[]): Horn {
  const keys = readKeys(entry, SCENE_KEYS.horn);
  const position = readPosition(or(keys.position, [0, 0, 0]), scale);
  const lit = mirrorToLight(position, mirrors, wavelengthInUnits(scale));
  const aim = readDirection(or(keys.aim, aimAt(lit, position)));
  const taperAngle = readAngle(or(keys.taperAngle, rimAngleFrom(lit, position, aim)), RANGES.taperAngle);
  return {
    position,
    aim,
    polarization: readPolarization(keys.polarization, aim),
    taper: readTaper(keys.taper, taperAngle),
    taperAngle,
    power: readNumber(or(keys.power, 1), parsePower, RANGES.power, 'W'),
    phase: readAngle(or(keys.phase, 0)),
  };
}

export function readPlaneWave(entry: Entry): PlaneWave {
  const keys = readKeys(entry, SCENE_KEYS.planeWave);
  return {
    theta: readAngle(keys.theta, RANGES.theta),
    phi: readAngle(keys.phi),
    polarization: readChoice(or(keys.polarization, 'theta'), POLARIZATIONS),
    amplitude: readNumber(or(keys.amplitude, 1), parseFieldStrength, RANGES.amplitude, 'V/m'),
  };
}
