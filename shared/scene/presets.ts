import type { Plane, Window } from '../results/grid.ts';
import { parseScene } from './schema.ts';
import type { Scene } from './scene.ts';

/** A scene that teaches one thing, and the view that shows it. */
export interface Preset {
  id: string;
  title: string;
  lesson: string;
  scene: Scene;
  plane: Plane;
  window: Window;
  /** Where the lesson depends on it: decibels flatten a focus. */
  scale?: 'linear';
}

const ACROSS: Plane = { axis: 'z', position: 0 };
const UPRIGHT: Plane = { axis: 'x', position: 0 };

const preset = ({ scene, ...rest }: Omit<Preset, 'scene'> & { scene: object }): Preset => ({
  ...rest,
  scene: parseScene(scene),
});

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
    title: 'Deep dish',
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
];

export const DEFAULT_PRESET = PRESETS[0];

export const findPreset = (id: string): Preset | undefined => PRESETS.find((candidate) => candidate.id === id);
