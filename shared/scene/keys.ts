// The keys of a scene file and what they allow, for both the reader and the JSON Schema.
import { INPUT_LIMITS } from '../input-limits.ts';

export const METHODS = ['galerkin', 'collocation'] as const;
export const ACCURACIES = ['draft', 'standard', 'fine'] as const;
export const POLARIZATIONS = ['theta', 'phi'] as const;

/** Volts, or V/m. Far below this, powers underflow. */
export const FAINTEST_SOURCE = 1e-12;

/** The allowed range of each kind of number. Lengths are in wavelengths. */
export const RANGES = {
  size: [INPUT_LIMITS.smallestSize, INPUT_LIMITS.largestSize],
  coordinate: [-INPUT_LIMITS.largestSize, INPUT_LIMITS.largestSize],
  /** A long focal length only flattens the mirror. */
  focalLength: [INPUT_LIMITS.smallestSize, INPUT_LIMITS.farthestPoint],
  frequency: [INPUT_LIMITS.lowestFrequency, INPUT_LIMITS.highestFrequency],
  eccentricity: [1e-6, 1e6],
  direction: [-1e15, 1e15],
  taper: [0, 200],
  taperAngle: [0.1, 179],
  theta: [0, 180],
  angle: [-36_000, 36_000],
  voltage: [-1e9, 1e9],
  amplitude: [FAINTEST_SOURCE, 1e9],
  power: [1e-18, 1e12],
} as const;

/** In wavelengths. */
export const FEED_DEFAULTS = { length: 0.5, width: 0.05, gap: 0.02 };

export const SCENE_KEYS = {
  scene: [
    'version',
    'name',
    'frequency',
    'units',
    'mirror',
    'subreflector',
    'feeds',
    'horns',
    'planeWave',
    'power',
    'solver',
    '$schema',
  ],
  mirror: [
    'shape',
    'focalLength',
    'width',
    'height',
    'diameter',
    'focalDistance',
    'eccentricity',
    'offset',
    'position',
  ],
  feed: ['length', 'width', 'gap', 'position', 'direction', 'voltage', 'phase'],
  horn: ['position', 'aim', 'polarization', 'taper', 'taperAngle', 'power', 'phase'],
  planeWave: ['theta', 'phi', 'polarization', 'amplitude'],
  solver: ['method', 'accuracy'],
} as const;
