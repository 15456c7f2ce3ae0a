import { describe, expect, it } from 'vitest';
import { automaticRange, colourFraction } from '../../shared/results/colour-range.ts';

const ramp = (count) => Float32Array.from({ length: count }, (_, index) => 0.1 + (0.85 * index) / count);

describe('automaticRange', () => {
  it('spans the bulk of the samples with round ends', () => {
    expect(automaticRange(ramp(1000), 'db')).toEqual([-20, 0]);
    expect(automaticRange(ramp(1000), 'db-power')).toEqual([-10, 0]);
    expect(automaticRange(ramp(1000), 'linear')).toEqual([0, 1]);
    expect(automaticRange(ramp(1000), 'signed')).toEqual([-1, 1]);
  });

  it.each([1000, 1 << 20])('is not set by a singular feed or by samples on an edge, among %i', (count) => {
    const values = ramp(count).fill(1e9, 0, count / 1000);
    values.set([NaN, Infinity, 0], count / 2);
    expect(automaticRange(values, 'db')[1]).toBe(0);
    expect(automaticRange(values, 'linear')).toEqual([0, 1.5]);
  });

  it('stays usable for a uniform, an empty and a very deep map', () => {
    expect(automaticRange([1, 1, 1], 'db')).toEqual([-6, 0]);
    expect(automaticRange([0, NaN], 'linear')).toEqual([0, 1]);
    expect(automaticRange([1e-9, 1], 'db')).toEqual([-38, 0]);
  });
});

it('places samples on the bar, clamped, and keeps NaN apart', () => {
  const fractions = [0, 0.1, 100, NaN].map((value) => colourFraction(value, 'db', [-40, 0]));
  expect(fractions).toEqual([0, 0.5, 1, NaN]);
});
