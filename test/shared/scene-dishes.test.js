// The keys of round mirrors, a second mirror, turned feeds and horns.
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { mirrorShape } from '../../shared/scene/geometry.ts';
import { SCENE_JSON_SCHEMA } from '../../shared/scene/json-schema.ts';
import { parseScene, sceneAtFrequency } from '../../shared/scene/schema.ts';
import { measuresOf } from '../../shared/scene/shapes/measures.ts';
import { distanceTo, rimPoints } from '../../shared/scene/shapes/shape.ts';
import { angleBetween, plus, separation, stretched } from '../../shared/vectors.ts';

const mirror = { shape: 'paraboloid', focalLength: 4, diameter: 10 };
const hyperboloid = { shape: 'hyperboloid', focalDistance: 3, eccentricity: 2, diameter: 2 };
const ellipsoid = { shape: 'ellipsoid', focalDistance: 2, eccentricity: 0.5, diameter: 2 };
const disc = { shape: 'disc', diameter: 2 };
const [feeds, horns] = [[{}], [{}]];
const planeWave = { theta: 90, phi: 90 };
const fitsSchema = new Ajv({ strictTypes: false }).compile(SCENE_JSON_SCHEMA);
const degrees = (radians) => (180 * radians) / Math.PI;

const expectRefusal = (input, key, message) =>
  expect(() => parseScene(input)).toThrow(
    expect.objectContaining({ name: 'InputError', key, message: expect.stringMatching(message) }),
  );

describe('the new keys', () => {
  const typed = {
    frequency: '10 GHz',
    units: 'mm',
    mirror: { shape: 'paraboloid', focalLength: '12 cm', diameter: 300, position: ['1 cm', 0, 0] },
    subreflector: { ...hyperboloid, focalDistance: 90, eccentricity: '2,5', diameter: 60 },
    feeds: [{ position: [80, 0, 0], direction: '1, 0, 1' }],
    horns: [{ position: [0, -90, 0], taper: '12 dB', taperAngle: '40°', power: '100 mW' }],
  };

  it('are read as people type them, fit the JSON Schema, and read back unchanged', () => {
    const scene = parseScene(typed);
    expect(scene).toMatchObject({
      mirror: { focalLength: 120, position: [10, 0, 0] },
      subreflector: { eccentricity: 2.5 },
      feeds: [{ direction: [1, 0, 1] }],
      horns: [{ taper: 12, taperAngle: 40, power: 0.1 }],
    });
    expect([fitsSchema(typed), fitsSchema(scene)]).toEqual([true, true]);
    expect(JSON.stringify(parseScene(scene))).toBe(JSON.stringify(scene));
  });

  it('are left out at their defaults, so that an older reader can open the scene', () => {
    const flat = { shape: 'flat', width: 1, height: 1, offset: 3 };
    const scene = parseScene({
      mirror: { ...flat, position: [0, 0, 0] },
      subreflector: null,
      feeds: [{ direction: [0, 0, 1] }],
      horns: [],
    });
    expect(JSON.stringify(scene)).not.toMatch(/subreflector|horns|direction/);
    expect(scene.mirror).toEqual(flat);
  });

  it('keep their physical size at another frequency, while ratios and directions stay', () => {
    const scene = parseScene({
      mirror,
      subreflector: { ...hyperboloid, position: [0, 0.5, 0] },
      horns: [{ position: [0, -2.5, 0] }],
    });
    expect(sceneAtFrequency(scene, 2 * scene.frequency)).toMatchObject({
      mirror: { focalLength: 8, diameter: 20 },
      subreflector: { focalDistance: 6, eccentricity: 2, position: [0, 1, 0] },
      horns: [{ ...scene.horns[0], position: [0, -5, 0] }],
    });
  });

  it.each([
    [hyperboloid, -1],
    [ellipsoid, 1],
  ])('give a conic its two foci: %j', (conic, sign) => {
    const shape = mirrorShape({ ...conic, offset: 0.3 });
    const [near, far] = [0, -conic.focalDistance].map((y) => [0, y, 0]);
    expect(separation(shape.foci[1], far)).toBeLessThan(1e-12);
    for (const point of [shape.pointAt([0.2, -0.4]), ...rimPoints(shape, 5)]) {
      expect(separation(point, far) + sign * separation(point, near)).toBeCloseTo(
        conic.focalDistance / conic.eccentricity,
        12,
      );
    }
  });
});

describe('a horn with no keys', () => {
  it('stands at the focus, and is 10 dB down at the rim', () => {
    const taperAngle = expect.closeTo(degrees(2 * Math.atan(10 / 16)), 1);
    expect(parseScene({ mirror, horns }).horns).toEqual([
      { position: [0, 0, 0], aim: [0, -1, 0], polarization: [0, 0, 1], taper: 10, taperAngle, power: 1, phase: 0 },
    ]);
  });

  it('sees an offset dish’s rim at one angle all around', () => {
    const scene = parseScene({ mirror: { ...mirror, diameter: 6, offset: 4 }, horns });
    const [{ aim, taperAngle }] = scene.horns;
    for (const point of rimPoints(mirrorShape(scene.mirror), 12))
      expect(degrees(angleBetween(point, aim))).toBeCloseTo(taperAngle, 1);
  });

  it('faces the second mirror from its second focus, and +y with no mirror', () => {
    const aims = [{ mirror, subreflector: hyperboloid, horns: [{ position: [0, -3, 0] }] }, { horns }].map((input) =>
      parseScene(input).horns[0].aim.join(),
    );
    expect(aims).toEqual(['0,1,0', '0,1,0']);
  });
});

it.each([0, 3])('a dish’s depth is that under a straight edge, at an offset of %d', (offset) => {
  const dish = { ...mirror, offset };
  const shape = mirrorShape(dish);
  const [from, to] = [-1, 1].map((end) => shape.pointAt([end, 0]));
  const gaps = Array.from({ length: 1001 }, (_, i) =>
    distanceTo(shape, plus(stretched(from, 1 - i / 1000), to, i / 1000)),
  );
  expect(measuresOf(dish).depth.value).toBeCloseTo(Math.max(...gaps), 4);
  expect(measuresOf({ ...dish, ...measuresOf(dish).depth.sizesFor(0.7) }).depth.value).toBeCloseTo(0.7, 12);
});

it.each([
  [
    { mirror: { ...mirror, width: 5 }, feeds },
    'mirror.width',
    /does not belong.*focalLength and diameter.*"parabolic" or "flat"/,
  ],
  [
    { mirror: { focalLength: 3, diameter: 5, width: 5, height: 5 }, feeds },
    'mirror.diameter',
    /set shape to "paraboloid"/,
  ],
  [{ mirror: { ...disc, focalLength: 1 }, planeWave }, 'mirror.focalLength', /does not belong to the shape "disc"/],
  [{ mirror: { shape: 'paraboloid', focalLength: 1 }, feeds }, 'mirror.diameter', /is missing/],
  [{ mirror, subreflector: { ...hyperboloid, eccentricity: 1 }, feeds }, 'subreflector.eccentricity', /over 1/],
  [{ mirror, subreflector: { ...ellipsoid, eccentricity: 1.5 }, feeds }, 'subreflector.eccentricity', /under 1/],
  [{ feeds: [{ direction: [1, 0] }] }, 'feeds[0].direction', /three numbers/],
  [{ horns: [{ tapper: 3 }] }, 'horns[0].tapper', /Did you mean "taper"/],
  [{ horns: [{ power: 0 }] }, 'horns[0].power', /is 0/],
  [{ horns: Array(17).fill({}) }, 'horns', /at most 16/],
])('a bad key is named, and fails the JSON Schema too: %j', (input, key, message) => {
  expectRefusal(input, key, message);
  expect(fitsSchema(input)).toBe(false);
});

it.each([
  [
    { mirror, subreflector: { ...disc, position: [0, -4, 0] }, feeds },
    'subreflector.position',
    /touches or crosses the mirror/,
  ],
  [
    { mirror, subreflector: { ...disc, position: [3, -3.5, 0.4] }, feeds },
    'subreflector.position',
    /touches or crosses the mirror/,
  ],
  [{ mirror: disc, subreflector: { ...disc, offset: 2 }, planeWave }, 'subreflector.position', /touches or crosses/],
  [
    {
      mirror,
      subreflector: { ...disc, position: [0, 0.2, 0] },
      feeds: [{ direction: [0, 1, 1] }, { position: [0.5, 0, 0], direction: [0, 1, 0] }],
    },
    'feeds[1].position',
    /the subreflector/,
  ],
  [
    { mirror, horns: [{ position: [0, -3.9, 0], aim: [0, 1, 0], taperAngle: 20 }] },
    'horns[0].position',
    /mouth, [\d.]+ λ across, touches or crosses the mirror/,
  ],
  [{ mirror, feeds, horns }, 'horns[0].position', /crosses feeds\[0]/],
  [{ mirror: { ...ellipsoid, diameter: 3.5 }, planeWave }, 'mirror.diameter', /1\.75 λ from the axis.*too small/],
  [{ mirror: { ...ellipsoid, offset: 1 }, planeWave }, 'mirror.diameter', /too small/],
  [{ horns: [{ taper: 5, taperAngle: 90 }] }, 'horns[0].taper', /at least 6\.02/],
  [{ horns: [{ aim: [0, 0, 2], polarization: [0, 0, 1] }] }, 'horns[0].polarization', /across the horn's aim/],
  [{ feeds: [{ direction: [0, 0, 0] }] }, 'feeds[0].direction', /cannot be zero/],
  [{ subreflector: disc, planeWave }, 'subreflector', /no mirror/],
  [{ horns, power: 2 }, 'power', /power of each horn/],
])('a scene that cannot be is refused: %j', expectRefusal);
