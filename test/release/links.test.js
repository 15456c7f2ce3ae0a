import { join } from 'node:path';
import { expect, it } from 'vitest';
import { breaches } from './breaches.js';
import { RECORDING, recordOf, ROOT, runJson } from './harness.js';

const { decodeLink, encodeLink } = await import(join(ROOT, 'client/state/link.ts'));
const { cases } = recordOf('links');

/** No setting is at its default, so one that is dropped shows. */
const VIEW = {
  version: 1,
  preset: 'offset',
  plane: { axis: 'y', position: 12 },
  centre: [3, -4],
  span: 40,
  show: 'wave',
  channel: 'Hx',
  part: 'mirror',
  scale: 'linear',
  range: [-2, 2],
  pausedAt: 45,
  probes: [{ position: [1, -2.5e-7, 3], name: 'Ωμ "1" & 😀' }, { position: [4, 5, 6] }],
  cut: [
    [0, 1, 2],
    [3, 4, 5],
  ],
  edge: [-1, 0.25],
  panel: 'edge',
  pattern: { theta: 80, phi: -20, scale: 'db' },
  current: 'charge',
  referenceOhms: 75,
  sweep: { from: 9e9, to: 11e9, count: 21 },
};

const CHOICES = {
  show: ['strength', 'wave', 'phase', 'power'],
  channel: ['E', 'Ex', 'Ey', 'Ez', 'H', 'Hx', 'Hy', 'Hz'],
  scale: ['db', 'linear'],
  panel: ['scene', 'probes', 'edge', 'cut', 'pattern', 'currents', 'match', 'sweep', null],
  current: ['J', 'across', 'upright', 'charge'],
  edge: [
    [0, 1],
    [1, 0],
    [-1, -1],
    [0.5, -1],
  ],
};
const SCENE_FILES = ['every-key.json', 'typed.yaml', 'antenna.yaml'];

it.each(CHOICES.panel.map((_, i) => i))('opens link %i whole', (i) => {
  const chosen = Object.entries(CHOICES).map(([key, choices]) => [key, choices[i % choices.length]]);
  const view = { ...VIEW, ...Object.fromEntries(chosen) };
  const file = SCENE_FILES[i % SCENE_FILES.length];
  if (RECORDING) {
    cases[file] = runJson(`scene @${file} --json`);
    cases[i] = encodeLink({ scene: cases[file], view });
  }
  expect(breaches({ scene: cases[file], view }, decodeLink(cases[i]))).toEqual([]);
});
