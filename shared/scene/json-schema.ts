// For editors: completion, hints and a first check. What depends on several keys at once is left to `parseScene`.
import { INPUT_LIMITS } from '../input-limits.ts';
import { UNITS } from '../text/quantities.ts';
import { DEFAULT_TAPER } from './horn.ts';
import { ACCURACIES, FEED_DEFAULTS, METHODS, POLARIZATIONS, RANGES, type SCENE_KEYS } from './keys.ts';
import { kindOf, MIRROR_SIZES, type ShapeName, SHAPES, type SizeKey } from './shapes/mirrors.ts';
import { SPEED_OF_LIGHT } from '../units.ts';

type Keys<Part extends keyof typeof SCENE_KEYS> = Record<(typeof SCENE_KEYS)[Part][number], object>;

const keys = <Part extends keyof typeof SCENE_KEYS>(properties: Keys<Part>, more: object = {}): object => ({
  type: 'object',
  additionalProperties: false,
  properties,
  ...more,
});

/** A number, or text that holds one with its unit. */
const quantity = (description: string, bounds: object = {}, fallback?: number): object => ({
  description,
  anyOf: [
    { type: 'number', ...bounds },
    { type: 'string', pattern: '[0-9]' },
  ],
  ...(fallback !== undefined && { default: fallback }),
});

const within = ([minimum, maximum]: readonly number[]): object => ({ minimum, maximum });
const size = (description: string): object => quantity(description, { exclusiveMinimum: 0 });
const choice = (description: string, values: readonly string[], fallback = values[0]): object => ({
  description,
  enum: values,
  default: fallback,
});
const optional = (description: string, schema: object): object => ({ description, anyOf: [schema, { type: 'null' }] });

const vector = (description: string, fallback?: number[]): object => ({
  description,
  anyOf: [{ type: 'array', items: quantity('A coordinate.'), minItems: 3, maxItems: 3 }, { type: 'string' }],
  ...(fallback && { default: fallback }),
});

const sizes = Object.entries(MIRROR_SIZES).map(([key, { description }]) => [key, size(description)]);

function rulesOf(shape: ShapeName): object {
  const { sizes: required, ignored = [], eccentricities: [low, high] = [] } = kindOf(shape);
  const strays = (Object.keys(MIRROR_SIZES) as SizeKey[]).filter((key) => ![...required, ...ignored].includes(key));
  const eccentricity = low !== undefined && {
    exclusiveMinimum: low,
    ...(high !== Infinity && { exclusiveMaximum: high }),
  };
  return {
    required,
    properties: { ...Object.fromEntries(strays.map((key) => [key, false])), ...(eccentricity && { eccentricity }) },
  };
}

const mirror = keys<'mirror'>(
  {
    shape: choice(SHAPES.map((shape) => `${shape}: ${kindOf(shape).formula}.`).join(' '), SHAPES),
    ...(Object.fromEntries(sizes) as Record<SizeKey, object>),
    offset: quantity('The x of the mirror’s middle.', {}, 0),
    position: vector('Moves the mirror by [x, y, z].', [0, 0, 0]),
  },
  {
    // The first shape is the default, so it also holds where none is named.
    allOf: SHAPES.map((shape, i) => ({
      if: { properties: { shape: { const: shape } }, ...(i > 0 && { required: ['shape'] }) },
      then: rulesOf(shape),
    })),
  },
);

const horn = keys<'horn'>({
  position: vector('The centre of the mouth, [x, y, z].', [0, 0, 0]),
  aim: vector('The direction of the beam. Default: at the mirror.'),
  polarization: vector('Its part across the aim is the direction of E.', [0, 0, 1]),
  taper: quantity('Decibels below the peak at taperAngle.', within(RANGES.taper), DEFAULT_TAPER),
  taperAngle: quantity('Degrees from the aim. Default: to the mirror’s rim.', within(RANGES.taperAngle)),
  power: quantity('Watts that it radiates alone, or text such as "30 dBm".', within(RANGES.power), 1),
  phase: quantity('Degrees.', within(RANGES.angle), 0),
});

const feed = keys<'feed'>({
  length: size(`Default: ${FEED_DEFAULTS.length} wavelengths.`),
  width: size(`Default: ${FEED_DEFAULTS.width} wavelengths.`),
  gap: size(`The driven part of the length. Default: ${FEED_DEFAULTS.gap} wavelengths.`),
  position: vector('The strip’s centre, [x, y, z].', [0, 0, 0]),
  direction: vector('Along the strip.', [0, 0, 1]),
  voltage: quantity('Peak volts; 0 is a shorted, parasitic strip.', within(RANGES.voltage), 1),
  phase: quantity('Degrees.', within(RANGES.angle), 0),
});

const planeWave = keys<'planeWave'>(
  {
    theta: quantity('Where it comes from, in degrees from +z.', within(RANGES.theta)),
    phi: quantity('Where it comes from, in degrees from +x.', within(RANGES.angle)),
    polarization: choice('The unit vector along which E lies.', POLARIZATIONS),
    amplitude: quantity('Peak V/m.', within(RANGES.amplitude), 1),
  },
  { required: ['theta', 'phi'] },
);

const solver = keys<'solver'>({
  method: choice('How the integral equations are solved.', METHODS),
  accuracy: choice('What the orders are chosen to reach.', ACCURACIES, 'standard'),
});

export const SCENE_JSON_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'mirrorfield scene',
  ...keys<'scene'>(
    {
      $schema: { type: 'string' },
      version: { const: 1 },
      name: { type: 'string', maxLength: INPUT_LIMITS.nameLength },
      frequency: quantity('Hertz, or text such as "2.45 GHz".', within(RANGES.frequency), SPEED_OF_LIGHT),
      units: choice('Of every length and position that names no unit of its own.', UNITS),
      mirror: optional('A perfectly conducting sheet.', mirror),
      subreflector: optional('A second mirror.', mirror),
      horns: optional('Ideal horns.', { type: 'array', items: horn, maxItems: INPUT_LIMITS.horns }),
      feeds: optional('Strip dipoles.', { type: 'array', items: feed, maxItems: INPUT_LIMITS.feeds }),
      planeWave: optional('An incident plane wave.', planeWave),
      power: quantity(
        'Watts, or text such as "47 dBm": the feeds are scaled so that they accept this.',
        within(RANGES.power),
      ),
      solver: optional('The method and its accuracy.', solver),
    },
    { anyOf: [{ required: ['feeds'] }, { required: ['horns'] }, { required: ['planeWave'] }] },
  ),
};
