import { lazy } from '../lazy.ts';
import type { Plane, Window } from '../results/grid.ts';
import { parseScene } from './schema.ts';
import type { WrittenScene } from './written.ts';

/** A scene that teaches one thing, and the view that shows it. */
export interface Preset extends WrittenScene {
  id: string;
  title: string;
  lesson: string;
  plane: Plane;
  window: Window;
  /** Where the lesson depends on it: decibels flatten a focus. */
  scale?: 'linear';
}

const ACROSS: Plane = { axis: 'z', position: 0 };
const UPRIGHT: Plane = { axis: 'x', position: 0 };

/** A scene is checked when it is first used: checking them all would slow every start. */
function preset({ scene, ...rest }: Omit<Preset, keyof WrittenScene> & { scene: object }): Preset {
  const checked = lazy(() => parseScene(scene));
  return {
    ...rest,
    written: scene,
    get scene() {
      return checked();
    },
  };
}

export const PRESETS: readonly Preset[] = [
  preset({
    id: 'paper',
    title: 'The paper’s antenna',
    lesson:
      'A dipole on the focal line: its wave and the reflection interfere before the mirror, and a shadow lies behind.',
    scene: { mirror: { focalLength: 3, width: 5, height: 5 }, feeds: [{}] },
    plane: ACROSS,
    window: [-6, 6, -5, 7],
  }),
  preset({
    id: 'deep-dish',
    title: 'Deep trough',
    lesson: 'A short focal length wraps the mirror around the feed, so less power spills past and the shadow widens.',
    scene: { mirror: { focalLength: 1.25, width: 6, height: 4 }, feeds: [{}] },
    plane: ACROSS,
    window: [-6, 6, -4, 8],
  }),
  preset({
    id: 'offset',
    title: 'Offset mirror',
    lesson:
      'One side of the parabola is enough: a shorted strip aims the feed at it, and the beam leaves along the axis.',
    scene: {
      mirror: { focalLength: 1.75, width: 5, height: 4, offset: 2.75 },
      feeds: [{}, { position: [-0.13, 0.08, 0], voltage: 0 }],
    },
    plane: ACROSS,
    window: [-4, 9, -3.5, 9.5],
  }),
  preset({
    id: 'steered-beam',
    title: 'Steered beam',
    lesson: 'Move the feed to one side of the focus, and the beam swings to the other.',
    scene: { mirror: { focalLength: 1.25, width: 5, height: 3 }, feeds: [{ position: [-0.45, 0, 0] }] },
    plane: ACROSS,
    window: [-5, 7, -3, 9],
  }),
  preset({
    id: 'line-feed',
    title: 'Line of feeds',
    lesson: 'A cylinder focuses in one plane only; feeds in phase along the focal line narrow the beam in the other.',
    scene: {
      mirror: { focalLength: 2.25, width: 5, height: 5 },
      feeds: [-1.75, -1.05, -0.35, 0.35, 1.05, 1.75].map((z) => ({ position: [0, 0, z] })),
    },
    plane: UPRIGHT,
    window: [-4, 8, -6, 6],
  }),
  preset({
    id: 'focus',
    title: 'Coming to a focus',
    lesson: 'The antenna as a receiver: the mirror gathers a plane wave onto its focal line.',
    scene: { mirror: { focalLength: 2.25, width: 8, height: 4 }, planeWave: { theta: 90, phi: 90 } },
    plane: ACROSS,
    window: [-5, 5, -5, 5],
    scale: 'linear',
  }),
  preset({
    id: 'plate',
    title: 'Edge diffraction',
    lesson: 'A plate casts no sharp shadow: waves from its edges bend into the shadow and interfere there.',
    scene: { mirror: { shape: 'flat', width: 4, height: 4 }, planeWave: { theta: 90, phi: 90 } },
    plane: ACROSS,
    window: [-6, 6, -8, 4],
  }),
  preset({
    id: 'dipole',
    title: 'Lone dipole',
    lesson: 'With no mirror, a half-wave dipole radiates all around its waist and hardly at all along its axis.',
    scene: { feeds: [{}] },
    plane: UPRIGHT,
    window: [-2, 2, -2, 2],
  }),
  preset({
    id: 'wifi-dish',
    title: '60 cm dish at 2.4 GHz',
    lesson: 'A plate a quarter wave behind the dipole sends its power into the dish, and the dish makes a beam of it.',
    scene: {
      frequency: '2.4 GHz',
      units: 'mm',
      mirror: { shape: 'paraboloid', focalLength: 240, diameter: 600 },
      subreflector: { shape: 'disc', diameter: 120, position: [0, 31, 0] },
      feeds: [{ length: 58, width: 5, gap: 2.5 }],
    },
    plane: ACROSS,
    window: [-650, 650, -400, 900],
  }),
  preset({
    id: 'offset-dish',
    title: 'Offset dish',
    lesson:
      'The horn stands clear of the beam, as on a satellite dish: its round wave leaves the mirror as a flat one.',
    scene: { mirror: { shape: 'paraboloid', focalLength: 4, diameter: 6, offset: 4.5 }, horns: [{}] },
    plane: ACROSS,
    window: [-4, 12, -5.5, 10.5],
  }),
  preset({
    id: 'cassegrain',
    title: 'Cassegrain',
    lesson:
      'A hyperboloid spreads the horn’s wave over the dish as if it came from the focus, and casts a shadow in the beam.',
    scene: {
      mirror: { shape: 'paraboloid', focalLength: 6, diameter: 16 },
      subreflector: { shape: 'hyperboloid', focalDistance: 3.9, eccentricity: 2.1, diameter: 3.6 },
      horns: [{ position: [0, -3.9, 0], taper: 13 }],
    },
    plane: ACROSS,
    window: [-11, 11, -8, 14],
  }),
  preset({
    id: 'bright-spot',
    title: 'Bright spot behind a disc',
    lesson:
      'Every point of the rim is equally far from the axis, so its waves meet there in step and light the shadow’s middle.',
    scene: { mirror: { shape: 'disc', diameter: 6 }, planeWave: { theta: 90, phi: 90 } },
    plane: { axis: 'y', position: -4 },
    window: [-5.5, 5.5, -5.5, 5.5],
  }),
];

export const DEFAULT_PRESET = PRESETS[0];

export const findPreset = (id: string): Preset | undefined => PRESETS.find((candidate) => candidate.id === id);
