// The form's edits of dishes, second mirrors and horns.
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { createStore } from '../../client/state/app.ts';
import { Editor } from '../../client/state/editor.ts';
import { withSecondShape, withShape } from '../../client/state/mirror-edits.ts';
import { inUnits, valueAt, withValues } from '../../client/state/scene-edits.ts';
import { replacementNotice, withAnotherFeed, withAnotherHorn } from '../../client/state/source-edits.ts';
import { defaultView } from '../../client/state/view-settings.ts';
import { closeUpReach, directionsOf } from '../../client/views/pattern-cuts.ts';
import { createSolver } from '../../dist/server/library.js';
import { mirrorShape } from '../../shared/scene/geometry.ts';
import { findPreset, PRESETS } from '../../shared/scene/presets.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { SHAPES } from '../../shared/scene/shapes/mirrors.ts';
import { distanceTo } from '../../shared/scene/shapes/shape.ts';
import { dot, minus, plus, unit } from '../../shared/vectors.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';

const solver = createSolver({ threads: 1 });
afterAll(() => solver.close());

const dish = (focalLength, diameter, offset = 0, sources = { feeds: [{}] }) =>
  parseScene({
    mirror: { shape: 'paraboloid', focalLength, diameter, offset },
    ...sources,
    solver: { accuracy: 'draft' },
  });

it.each(PRESETS)('$id takes every shape, and then two horns', ({ scene }) => {
  for (const shape of SHAPES) {
    const lit = withAnotherHorn(withAnotherHorn(withShape(scene, shape)));
    expect([lit.mirror.shape, lit.horns.length]).toEqual([shape, (scene.horns?.length ?? 0) + 2]);
  }
});

describe('a second mirror', () => {
  const dishes = [
    [6, 16, 0],
    [2.5, 10, 0],
    [4, 6, 4.5],
  ];

  describe.each(['hyperboloid', 'ellipsoid'])('%s', (shape) => {
    it.each(dishes)(
      'sends the horn’s outer rays to the rim of a dish (%d, %d, %d), as if from its focus',
      (...sizes) => {
        const scene = withSecondShape(dish(...sizes), shape);
        const [main, second] = [scene.mirror, scene.subreflector].map(mirrorShape);
        expect(scene.feeds).toEqual([]);
        for (const end of [-1, 1]) {
          const point = second.pointAt([end, 0]);
          const [ray, normal] = [unit(minus(point, scene.horns[0].position)), second.normalAt(point)];
          const reflected = plus(ray, normal, -2 * dot(ray, normal));
          const toRim = main.pointAt([shape === 'ellipsoid' ? -end : end, 0]);
          expect(dot(reflected, unit(toRim))).toBeCloseTo(1, 5);
          expect(distanceTo(main, plus([0, 0, 0], reflected, Math.hypot(...toRim)))).toBeLessThan(0.01);
        }
      },
    );

    it.each(dishes)('makes a beam that covers the axis of a dish (%d, %d, %d)', async (...sizes) => {
      const { peak, radiatedPower } = await (await solver.solve(withSecondShape(dish(...sizes), shape))).radiation();
      const halfBeamwidth = 35 / sizes[1];
      expect(Math.hypot(peak.theta - 90, peak.phi - 90)).toBeLessThan(halfBeamwidth);
      expect(10 ** (peak.gainDbi / 10) / radiatedPower / (Math.PI * sizes[1]) ** 2).toBeGreaterThan(0.3);
    });
  });

  it('of any shape fits any ordinary dish', () => {
    const between = (least, most) => fc.integer({ min: 100 * least, max: 100 * most }).map((value) => value / 100);
    const offsets = fc.oneof(fc.constant(0), between(-1, 1));
    const fits = (diameter, ratio, offset, shape) =>
      expect(
        withSecondShape(dish(ratio * diameter, diameter, offset * ratio * diameter), shape).subreflector.shape,
      ).toBe(shape);
    fc.assert(
      fc.property(
        between(3, 60),
        between(0.25, 1),
        offsets,
        fc.constantFrom(...SHAPES),
        (...given) => void fits(...given),
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  it('backs a dipole at a quarter wave', () => {
    const scene = withSecondShape(dish(2, 5), 'disc');
    expect(scene).toMatchObject({
      subreflector: { diameter: 1, position: [0, 0.25, 0] },
      feeds: [{ position: [0, 0, 0] }],
    });
  });

  it('gives its horn back to the main focus when it goes', () => {
    const prime = dish(6, 16, 0, { horns: [{ power: 3, taper: 12, polarization: [1, 0, 0] }] });
    expect(withSecondShape(withSecondShape(prime, 'hyperboloid'), 'none')).toEqual(prime);
  });
});

it('puts a horn in a feed’s stead, with its polarization and power, and says so', () => {
  const fed = dish(2, 5, 0, { feeds: [{ direction: [1, 0, 0] }], power: 5 });
  const horned = withAnotherHorn(fed);
  expect(horned).toMatchObject({ feeds: [], horns: [{ aim: [0, -1, 0], polarization: [1, 0, 0], power: 5 }] });
  expect(replacementNotice(fed, horned)).toContain('A horn has replaced the feed');
  expect(replacementNotice(horned, withAnotherFeed(horned))).toContain('A feed has replaced the horn');
  expect(replacementNotice(horned, withAnotherHorn(horned))).toBeUndefined();
  expect(withAnotherFeed(fed).feeds[1].position).toEqual([0, 0, 0.5]);
});

it('takes a dish by its depth or f/D, and names the measure that is at fault', () => {
  const { scene } = findPreset('wifi-dish');
  const measured = withValues(scene, [
    ['mirror.depth', '10 cm'],
    ['mirror.diameter', '800'],
  ]);
  expect([measured.mirror.focalLength, valueAt(measured, 'mirror.focalRatio')]).toEqual([400, 0.5]);
  expect(withValues(scene, [['mirror.focalRatio', '0,35']]).mirror.focalLength).toBe(210);
  for (const text of ['0', '-3', 'deep', '']) {
    expect(() => withValues(scene, [['mirror.depth', text]])).toThrow(expect.objectContaining({ key: 'mirror.depth' }));
  }
  expect(() => withValues(findPreset('offset-dish').scene, [['mirror.depth', 3]])).toThrow('must be under 1 λ');
});

it('keeps every key through other units, and adds none by an edit', () => {
  const scene = withValues(findPreset('cassegrain').scene, [
    ['subreflector.position[1]', 0.1],
    ['feeds', [{ position: [4, 0, 0], direction: [1, 0, 0] }]],
  ]);
  const setup = { scene, view: defaultView(scene) };
  expect(inUnits(setup, 'cm').scene).toMatchObject({
    subreflector: { eccentricity: 2.1, focalDistance: 390, position: [0, 10, 0] },
    feeds: [{ direction: [1, 0, 0] }],
    horns: [{ ...scene.horns[0], position: [0, -390, 0] }],
  });
  expect(inUnits(inUnits(setup, 'cm'), 'wavelength').scene).toEqual(scene);
  expect(withValues(PRESETS[0].scene, [['mirror.width', 5]])).toStrictEqual(PRESETS[0].scene);
});

describe('the pattern’s cuts', () => {
  it('go through a dish’s beam, unless the user has chosen them', () => {
    const store = createStore();
    const editor = new Editor(store);
    editor.open(findPreset('cassegrain').scene);
    expect(store.state.view.pattern).toEqual({ theta: 90, phi: 90, scale: 'db' });
    editor.look({ pattern: { theta: 80, phi: 0, scale: 'db' } });
    editor.open(PRESETS[0].scene);
    expect(store.state.view.pattern.theta).toBe(80);
  });

  it.each([10, 100, 400])('take ten steps or more across a lobe of a dish of %d λ, in one request', (diameter) => {
    const scene = dish(0.4 * diameter, diameter);
    const directions = directionsOf({ scene, view: defaultView(scene) });
    const lobe = 180 / Math.PI / diameter;
    const inBeam = directions.filter(({ theta, phi }) => Math.hypot(theta - 90, phi - 90) < lobe / 2);
    for (const angle of ['theta', 'phi'])
      expect(new Set(inBeam.map((direction) => direction[angle])).size).toBeGreaterThan(10);
    expect(closeUpReach(scene)).toBeGreaterThan(3 * lobe);
    expect(directions.length).toBeLessThanOrEqual(REQUEST_LIMITS.directions);
  });
});
