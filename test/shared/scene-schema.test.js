import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { PRESETS } from '../../shared/scene/presets.ts';
import { sceneWarnings } from '../../shared/scene/checks.ts';
import { SCENE_JSON_SCHEMA } from '../../shared/scene/json-schema.ts';
import { parseScene, sceneAtFrequency } from '../../shared/scene/schema.ts';

const mirror = { focalLength: 3, width: 5, height: 5 };
const feeds = [{}];
const planeWave = { theta: 90, phi: 90 };
const fitsSchema = new Ajv({ strictTypes: false }).compile(SCENE_JSON_SCHEMA);

function faultOf(input) {
  try {
    parseScene(input);
  } catch (error) {
    return error;
  }
  throw new Error('The scene was accepted');
}

describe('a valid scene', () => {
  it('gets the paper’s defaults', () => {
    expect(parseScene({ mirror, feeds })).toEqual({
      version: 1,
      frequency: 299_792_458,
      units: 'wavelength',
      mirror: { shape: 'parabolic', ...mirror, offset: 0 },
      feeds: [{ length: 0.5, width: 0.05, gap: 0.02, position: [0, 0, 0], voltage: 1, phase: 0 }],
      solver: { method: 'galerkin', accuracy: 'standard' },
    });
  });

  it('gets a feed’s defaults in its own units', () => {
    const scene = parseScene({ frequency: '2,99792458 GHz', units: 'mm', feeds });
    expect(scene.feeds[0]).toMatchObject({ length: 50, width: 5, gap: 2 });
  });

  it('may be electrically tiny', () => {
    const tiny = { focalLength: 0.001, width: 0.003, height: 0.003 };
    const scene = parseScene({ mirror: tiny, feeds: [{ length: 0.001, width: 1e-4, gap: 4e-5 }] });
    expect(sceneWarnings(scene)).toEqual([]);
  });

  it.each(PRESETS)('$id reads back unchanged, fits the JSON Schema and draws no warning', ({ scene }) => {
    expect(JSON.stringify(parseScene(scene))).toBe(JSON.stringify(scene));
    expect(fitsSchema(scene)).toBe(true);
    expect(sceneWarnings(scene)).toEqual([]);
  });

  it('keeps its physical size at another frequency', () => {
    const scene = parseScene({ mirror: { ...mirror, offset: 1 }, feeds: [{ position: [1, 2, 3] }] });
    expect(sceneAtFrequency(scene, 2 * scene.frequency)).toMatchObject({
      mirror: { focalLength: 6, width: 10, height: 10, offset: 2 },
      feeds: [{ length: 1, width: 0.1, gap: 0.04, position: [2, 4, 6] }],
    });
    const metric = parseScene({ units: 'm', mirror, feeds });
    expect(sceneAtFrequency(metric, 4e8)).toEqual({ ...metric, frequency: 4e8 });
  });
});

describe('a bad value', () => {
  it.each([
    [{ mirror: { ...mirror, width: -5 }, feeds }, 'mirror.width', /is -5; it must be a positive number/],
    [{ mirror: { width: 5, height: 5 }, feeds }, 'mirror.focalLength', /is missing/],
    [
      { mirror: { ...mirror, shape: 'dish' }, feeds },
      'mirror.shape',
      /"dish".*parabolic, flat, paraboloid, disc, hyperboloid or ellipsoid/,
    ],
    [{ mirror: { ...mirror, focal: 3 }, feeds }, 'mirror.focal', /Did you mean "focalLength"/],
    [{ frequncy: 1e9, feeds }, 'frequncy', /Did you mean "frequency"/],
    [{ frequency: 'fast', feeds }, 'frequency', /"fast".*GHz/],
    [{ units: 'ft', feeds }, 'units', /"ft".*wavelength, m, cm, mm or in/],
    [{ feeds: [{}, { position: [1, 2] }] }, 'feeds[1].position', /\[1, 2\].*three numbers/],
    [{ feeds: [{ position: [1, null, 2] }] }, 'feeds[0].position[1]', /is empty/],
    [{ feeds: [{ voltage: true }] }, 'feeds[0].voltage', /is true/],
    [{ feeds: Array(17).fill({}) }, 'feeds', /a list of 17.*at most 16/],
    [{ planeWave: { ...planeWave, theta: 200 } }, 'planeWave.theta', /200.*0 to 180/],
    [{ feeds, power: 0 }, 'power', /is 0/],
    [{ feeds, solver: { accuracy: 'best' } }, 'solver.accuracy', /draft, standard or fine/],
    [{ version: 2, lens: {} }, 'version', /newer mirrorfield/],
    [{ mirror }, 'feeds', /no source/],
    [JSON.parse('{"feeds": [{}], "__proto__": {"power": 1}}'), '__proto__', /Unknown key/],
  ])('is named, and fails the JSON Schema too: %j', (input, key, message) => {
    expect(faultOf(input)).toMatchObject({ name: 'InputError', key, message: expect.stringMatching(message) });
    expect(fitsSchema(input)).toBe(false);
  });
});

describe('a scene as a whole', () => {
  it.each([
    [{ feeds: [{ voltage: 0 }] }, 'feeds', /no source/],
    [{ feeds: [{ voltage: 1e-200 }] }, 'feeds[0].voltage', /0, or at least 1e-12 V/],
    [{ planeWave, mirror, power: 1 }, 'power', /no feed is driven/],
    [{ feeds: [{ gap: 0.6 }] }, 'feeds[0].gap', /0\.6.*shorter.*0\.5/],
    [{ mirror, feeds: [{ position: [0, -3, 0] }] }, 'feeds[0].position', /touches or crosses the mirror/],
    [{ mirror, feeds: [{ position: [2.01, -3 + 1 / 3, 2.7] }] }, 'feeds[0].position', /the mirror/],
    [{ feeds: [{}, { position: [0, 0, 0.5] }] }, 'feeds[1].position', /touches or crosses feeds\[0\]/],
    [{ mirror: { ...mirror, focalLength: 1e-6 }, feeds }, 'mirror.focalLength', /deep/],
    [{ mirror: { ...mirror, width: 1e9 }, feeds }, 'mirror.width', /to 10000 λ/],
    [{ frequency: 2.45, units: 'mm', mirror, feeds }, 'mirror.width', /at this frequency, λ is/],
  ])('is refused: %j', (input, key, message) => {
    expect(faultOf(input)).toMatchObject({ name: 'InputError', key, message: expect.stringMatching(message) });
  });

  it.each([
    [{ feeds: [{ width: 0.3 }] }, /feeds\[0\]\.width is 0\.3 λ, too wide/],
    [{ mirror, feeds: [{ position: [0, -2.99, 0] }] }, /from the mirror/],
    [{ frequency: 2.45, feeds }, /2\.45 Hz.*"2\.45 MHz" or "2\.45 GHz"/],
    [{ frequency: 10368, feeds }, /^frequency is 10368 Hz.*meant "10368 MHz", write/],
    [{ frequency: 241_000, feeds }, /"241000 MHz"/],
    [{ feeds: [{ width: 0.100001 }] }, /is 0\.100001 λ, too wide.* up to 0\.1 λ/],
    [{ planeWave, feeds }, /both on: impedance, power and gain are not those of the antenna alone\.$/],
  ])('draws a warning: %j', (input, message) => {
    expect(sceneWarnings(parseScene(input))).toEqual([expect.stringMatching(message)]);
  });
});

it.each([
  { frequency: 1.8e6, feeds },
  { planeWave, feeds: [{ voltage: 0 }] },
])('%j draws no warning', (input) => expect(sceneWarnings(parseScene(input))).toEqual([]));

describe('an unknown key', () => {
  it.each([
    ['lenght', 'length'],
    ['Width', 'width'],
    ['gpa', 'gap'],
    ['pos', 'position'],
    ['phase_deg', 'phase'],
    ['volts', 'voltage'],
    ['load', undefined],
    ['height', undefined],
    ['radius', undefined],
    ['z', undefined],
    ['', undefined],
  ])('%j suggests %s', (key, meant) => {
    const { message } = faultOf({ feeds: [{ [key]: 1 }] });
    expect(/Did you mean "(.*?)"/.exec(message)?.[1]).toBe(meant);
    expect(message).toContain('The keys there are length, width, gap, position, direction, voltage and phase.');
  });
});

describe('an absurd size', () => {
  const vast = { focalLength: 300, width: 600, height: 600 };

  it.each([
    [{ frequency: 2.45, units: 'mm', mirror, feeds }, /The frequency is 2\.45 Hz.*"2\.45 GHz"/],
    [{ frequency: 0.9, feeds }, /"0\.9 GHz"/],
    [{ frequency: '10 GHz', units: 'm', mirror: vast, feeds }, /units are "m".*set units to "mm"/],
    [{ frequency: '10368 GHz', units: 'mm', mirror: vast, feeds }, /did you mean 10368 MHz/],
    [{ mirror: { ...mirror, width: 1e9 }, feeds }, /to 10000 λ\.$/],
    [{ frequency: 2450, units: 'm', mirror: { ...mirror, width: -5 }, feeds }, /m\)\.$/],
  ])('names the slip that would explain it, if one would: %j', (input, message) =>
    expect(faultOf(input).message).toMatch(message),
  );

  it('is not rounded into its own range', () =>
    expect(faultOf({ frequency: 1e9, units: 'm', mirror: { ...mirror, width: 2998 }, feeds }).message).toMatch(
      /is 2998; .* to 2997\.9 m/,
    ));
});
