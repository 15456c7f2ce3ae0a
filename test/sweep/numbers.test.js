import { describe, expect, it } from 'vitest';
import { parseSceneText, parseWrittenText } from '../../dist/shared/scene/file.js';
import { findPreset, PRESETS } from '../../dist/shared/scene/presets.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { checkSweep, placeAt, sampleIndices, variedScene } from '../../dist/shared/sweep/grid.js';
import { sceneNumbers } from '../../dist/shared/sweep/numbers.js';
import { parseAxis } from '../../dist/shared/sweep/ranges.js';

const paper = findPreset('paper').scene;

const leavesOf = (value, key = '') =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([name, child]) =>
        leavesOf(child, Array.isArray(value) ? `${key}[${name}]` : key ? `${key}.${name}` : name),
      )
    : [[key, value]];

describe('a scene’s numbers', () => {
  it.each(PRESETS)('include every one of $id', ({ scene }) => {
    const listed = Object.fromEntries(sceneNumbers(scene).map(({ key, value }) => [key, value]));
    const leaves = leavesOf(scene).filter(([key, value]) => typeof value === 'number' && key !== 'version');
    expect(listed).toMatchObject(Object.fromEntries(leaves));
  });

  it('can each be set, and no other moves', () => {
    const scene = parseScene({
      ...findPreset('cassegrain').scene,
      feeds: [{ position: [4, 3, 0] }],
      planeWave: { theta: 9, phi: 9 },
    });
    const valuesOf = (each) => Object.fromEntries(sceneNumbers(each).map(({ key, value }) => [key, value]));
    for (const { key, value = 1 } of sceneNumbers(scene)) {
      const edit = { [key]: value + 1 / 128 };
      expect(valuesOf(variedScene({ scene }, edit)), key).toEqual({ ...valuesOf(scene), ...edit });
    }
  });
});

describe('a varied scene is the edited file', () => {
  const dish = (offset, horn = '') =>
    `{mirror: {shape: paraboloid, focalLength: 4, diameter: 6, offset: ${offset}}, horns: [{${horn}}]}`;
  const pair = (first, second) => `feeds: [{position: ${first}}, {position: ${second}, length: 0.3}]`;
  const inMetres = (hertz) => `{frequency: ${hertz}, units: m, feeds: [{position: [0.1, "2 λ", 0]}]}`;

  it.each([
    ['a horn’s aim follows', dish(4), { 'mirror.offset': 5 }, dish(5)],
    ['an aim that is written stays', dish(0, 'aim: [0, -1, 0]'), { 'mirror.offset': 1 }, dish(1, 'aim: [0, -1, 0]')],
    ['a default is replaced', dish(4), { 'horns[0].position[2]': 1 }, dish(4, 'position: [0, 0, 1]')],
    ['a measure sets a size', dish(5).replace('4', '3'), { 'mirror.focalRatio': 2 / 3 }, dish(5)],
    ['a measure is met last', dish(5).replace('4', '3'), { 'mirror.depth': 4.5 / 10, 'mirror.offset': 6 }, dish(6)],
    ['sizes in wavelengths follow', inMetres(1e9), { frequency: 2e9 }, inMetres(2e9)],
    ['a vector is text', pair('"1, 2, 3"', '[0, 0, 0]'), { 'feeds[0].position[0]': 4 }, pair('[4, 2, 3]', '[0, 0, 0]')],
    [
      'two keys share an anchor',
      'mirror: {shape: flat, width: 1, height: 1, position: [0, -1, 0]}\nfeeds: [{position: &p [1, 0, 0], direction: *p}]',
      { 'feeds[0].position[2]': 2 },
      'mirror: {shape: flat, width: 1, height: 1, position: [0, -1, 0]}\nfeeds: [{position: [1, 0, 2], direction: [1, 0, 0]}]',
    ],
  ])('where %s', (_, before, values, after) => {
    expect(variedScene(parseWrittenText(before), values)).toEqual(parseSceneText(after));
  });

  it('for a preset too', () => {
    expect(variedScene(findPreset('offset-dish'), { 'mirror.offset': 5 })).toEqual(parseSceneText(dish(5)));
  });
});

describe('an axis', () => {
  it.each([
    ['feeds[0].position[1]=-0.2:0.1:0.1', [-0.2, -0.1, 0, 0.1]],
    ['mirror.offset = 0:50cm:250mm', [0, 0.25, 0.5]],
    ['feeds[0].phase=90:0:-45deg', [90, 45, 0]],
    ['power=500mW', [0.5]],
  ])('reads %s', (text, values) => expect(parseAxis(text, paper).values).toEqual(values));

  it.each([
    ['mirror.width', /must be KEY=RANGE/],
    ['mirror.width=1:5:100mm', /ambiguous/],
    ['frequency=280:320:2MHz', /ambiguous/],
    ['feeds.0.position.y=1', 'Did you mean "feeds[0].position[1]"?'],
    ['focalLength=1', 'Did you mean "mirror.focalLength"?'],
    ['feeds[0].position=1', /It is a vector/],
    ['mirror.diameter=1', /mirror has focalLength, width, height, offset and position/],
    ['feeds[1].gap=1', /starts with frequency, power, mirror or feeds\[0\]/],
    ['__proto__.width=1', /not a number of this scene/],
  ])('refuses %s', (text, message) => expect(() => parseAxis(text, paper)).toThrow(message));
});

describe('a grid', () => {
  const axis = (key, count) => ({ key, values: Array.from({ length: count }, (_, i) => i + 1) });
  const sweep = { scene: paper, points: [], vary: [axis('mirror.width', 2), axis('power', 3)], frequencies: [7, 8] };

  it('runs the frequency slowest and the last axis fastest', () => {
    const places = sampleIndices(sweep).map((index) => placeAt(sweep, index));
    expect(places.map(({ frequency, values }) => [frequency, ...Object.values(values)].join('')).join(' ')).toBe(
      '711 712 713 721 722 723 811 812 813 821 822 823',
    );
  });

  it.each([
    [{ vary: [axis('power', 1), axis('power', 2)] }, /power is varied twice/],
    [
      { scene: findPreset('offset-dish').scene, vary: [axis('mirror.focalLength', 2), axis('mirror.depth', 2)] },
      'mirror.focalLength is varied twice, since mirror.depth sets it',
    ],
    [{ vary: [axis('frequency', 2)] }, /frequency is swept twice/],
    [{ vary: [axis('power', 200), axis('mirror.width', 100)] }, /40,000 samples; the limit/],
    [{ vary: [axis('power', 10_000)], points: Array(13).fill([0, 1, 0]) }, /260,000 points in all/],
  ])('is refused as a whole (%#)', (change, message) => {
    expect(() => checkSweep({ ...sweep, ...change })).toThrow(message);
  });
});
