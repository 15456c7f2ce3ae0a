import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CHANNELS, layerCount } from '../../shared/results/grid.ts';
import {
  addressKey,
  checkWindow,
  COVER_SAMPLES,
  coverGrid,
  MAX_VIEW_LAYERS,
  MAX_VIEW_TILES,
  TILE_SIZE,
  tileKey,
  tileSide,
  tileWindow,
  viewLevel,
  viewTiles,
} from '../../shared/wire/tiles.ts';

const slice = { plane: { axis: 'z', position: 0 }, channels: ['E'], part: 'total' };
const coordinate = fc.integer({ min: -1e8, max: 1e8 }).map((millionths) => millionths / 1e6);
const anyView = fc
  .record({
    u: coordinate,
    v: coordinate,
    decade: fc.integer({ min: -700, max: 300 }),
    width: fc.integer({ min: 50, max: 8000 }),
    height: fc.integer({ min: 50, max: 8000 }),
    channels: fc.subarray([...CHANNELS], { minLength: 1 }),
  })
  .map(({ u, v, decade, width, height, channels }) => {
    const span = 10 ** (decade / 100);
    return { ...slice, channels, width, height, window: [u, u + span, v, v + (span * height) / width] };
  });
const forAnyView = (check) => fc.assert(fc.property(anyView, check), { seed: 1, numRuns: 300 });

describe('the tiles of a view', () => {
  test('cover it without gaps, repeats or tiles outside it', () => {
    forAnyView((view) => {
      const [u0, u1, v0, v1] = view.window;
      const tiles = viewTiles(view);
      const overlaps = tiles.map(tileWindow).map(([left, right, bottom, top]) => {
        const across = (Math.min(right, u1) - Math.max(left, u0)) / (u1 - u0);
        return (across * (Math.min(top, v1) - Math.max(bottom, v0))) / (v1 - v0);
      });
      expect(new Set(tiles.map(addressKey)).size).toBe(tiles.length);
      expect(Math.min(...overlaps)).toBeGreaterThanOrEqual(0);
      expect(overlaps.reduce((sum, share) => sum + share)).toBeCloseTo(1, 9);
    });
  });

  test('stay within the caps', () => {
    forAnyView((view) => {
      const { length } = viewTiles(view);
      expect(length).toBeLessThanOrEqual(MAX_VIEW_TILES);
      expect(length * layerCount(view.channels)).toBeLessThanOrEqual(MAX_VIEW_LAYERS);
    });
  });

  test('start at the centre', () => {
    const [first] = viewTiles({ ...slice, window: [-4.5, 7.5, -9, 3], width: 1500, height: 1500 });
    expect(tileWindow(first)).toEqual([0, 2, -4, -2]);
  });

  test.each([300, 12, 1e-5])('have about one sample a pixel in a window of %d', (span) => {
    const level = viewLevel({ ...slice, window: [2.5, 2.5 + span, 0, span], width: 1000, height: 1000 });
    const samplesPerPixel = span / 1000 / (tileSide(level) / TILE_SIZE);
    expect(Math.abs(Math.log2(samplesPerPixel))).toBeLessThanOrEqual(0.5);
  });

  test('serve a 4K screen at one sample a pixel', () => {
    expect(viewLevel({ ...slice, window: [-7.3, 7.7, -4.1, 4.3375], width: 3840, height: 2160 })).toBe(0);
  });

  test('have keys that tell scenes, slices and addresses apart', () => {
    const address = { level: 1, column: -2, row: 3 };
    const keys = [
      tileKey('a', slice, address),
      tileKey('b', slice, address),
      tileKey('a', { ...slice, plane: { axis: 'y', position: 0 } }, address),
      tileKey('a', { ...slice, plane: { axis: 'z', position: 1e-12 } }, address),
      tileKey('a', { ...slice, part: 'mirror' }, address),
      tileKey('a', { ...slice, channels: ['H'] }, address),
      ...['level', 'column', 'row'].map((name) => tileKey('a', slice, { ...address, [name]: 0 })),
    ];
    expect(new Set(keys).size).toBe(keys.length);
  });
});

test('a cover holds the whole view in a few thousand samples', () => {
  forAnyView((view) => {
    const { window, width, height } = coverGrid(view);
    expect([0, 2].every((side) => window[side] <= view.window[side])).toBe(true);
    expect([1, 3].every((side) => window[side] >= view.window[side])).toBe(true);
    expect(width * height).toBeGreaterThan(COVER_SAMPLES / 3);
    expect(width * height).toBeLessThan(COVER_SAMPLES * 1.1);
  });
});

test('the zoom limits are in wavelengths, and are named when passed', () => {
  const check = (window, wavelength) => () => checkWindow({ ...slice, window }, wavelength);
  expect(check([0, 1e5, 0, 1e5], 122)).not.toThrow();
  expect(check([0, 1e5, 0, 1e5], 1)).toThrow(/ 100000 λ across/);
  expect(check([0, 1e-9, 0, 1e-9], 1)).toThrow(/from 1e-8/);
  expect(check([-1e308, 1e308, 0, 1], 1)).toThrow(/across/);
  expect(check([0, 4000.4, 0, 1], 1)).toThrow('is 4000.4 λ across; it must be from 1e-8 to 4000 λ');
  expect(check([0, 9.9999e-9, 0, 1e-9], 1)).toThrow('is 9.9999e-9 λ across');
  expect(check([9999, 10_000.01, 0, 1], 1)).toThrow('reaches 10000.01 λ from the origin; the most is 10000 λ');
  expect(check([2e4, 2e4 + 1, 0, 1], 1)).toThrow(/from the origin/);
});
