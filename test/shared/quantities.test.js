import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as quantities from '../../shared/text/quantities.ts';

const { formatFrequency, parseFrequency, parseLength, parseNumber, parsePower, parseRange, parseVector } = quantities;
const MILLIMETRES = { units: 'mm', frequency: 299_792_458 };

describe('numbers', () => {
  it.each([
    ['2,45', 2.45],
    ['0,125', 0.125],
    ['1.234', 1.234],
    ['−1,5e−3', -0.0015],
    ['– 2', -2],
    ['+.5', 0.5],
    ['1.234,5', 1234.5],
    ['1,234.5', 1234.5],
    ['299\u202f792\u202f458', 299_792_458],
    ['299,792,458', 299_792_458],
    ['1’000', 1000],
    ['2.5×10⁻³', 0.0025],
    ['１２．５', 12.5],
    ['-0', 0],
  ])('reads %s', (text, value) => expect(parseNumber(text)).toBe(value));

  it.each(['', ' ', 'NaN', 'Infinity', '1e999', '0x10', '1.2.3', '1,2,3', '1 2', '5-', '1e', '2²', '--1', '12abc'])(
    'refuses "%s"',
    (text) => expect(() => parseNumber(text)).toThrow(/is not a number/),
  );

  it('offers both meanings of a comma before three digits', () => {
    expect(() => parseFrequency('2,450 MHz')).toThrow(/ambiguous.*2\.450.*2450/);
  });

  it('reads back every double exactly', () => {
    const doubles = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(doubles, (value) => parseNumber(String(value)) === value),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('units', () => {
  it.each(['2.45 GHz', '2,45 GHz', '2.45ghz', '2450\u00a0MHz', '2 450 000 kHz', '2.45e9'])('reads %s', (text) => {
    expect(parseFrequency(text)).toBe(2_450_000_000);
  });

  it('tells milliwatts from megawatts', () => expect(['5 mW', '5 MW'].map(parsePower)).toEqual([0.005, 5e6]));

  it('converts lengths to the scene’s units', () => {
    const lengths = ['12', '12 cm', '2in', '0,5 λ'].map((text) => parseLength(text, MILLIMETRES));
    expect(lengths).toEqual([12, 120, 50.8, 500]);
    const more = ['3 ft', '10 mil', '5 µm', '5 μm', '5um'].map((text) => parseLength(text, MILLIMETRES));
    expect(more).toEqual([914.4, 0.254, 0.005, 0.005, 0.005]);
    expect(() => parseLength('3 yd', MILLIMETRES)).toThrow(/"3 yd" is not a length.*mm/);
  });

  it('writes a frequency in its natural unit', () => expect(formatFrequency(2.45e9)).toBe('2.45 GHz'));
});

describe('lists and ranges', () => {
  it.each(['-1.5,0,2', '−1,5; 0; 2', '-1,5 0 2', '(-1.5, 0, 2)', '-1,5, 0, 2', '-1.5 mm, 0, 0.2 cm', '-1,500;0;2'])(
    'reads the point %s',
    (text) => expect(parseVector(text, MILLIMETRES)).toEqual([-1.5, 0, 2]),
  );

  it.each(['1,2', '1,2,3,4', '1,,3', '1,5,2,5,3,5'])('refuses the point %s', (text) => {
    expect(() => parseVector(text, MILLIMETRES)).toThrow(/must be 3 numbers|not a length/);
  });

  it.each([
    ['7', [7]],
    ['0:0.3:0.1', [0, 0.1, 0.2, 0.3]],
    ['-0.3:0.1:0.1', [-0.3, -0.2, -0.1, 0, 0.1]],
    ['10:0:-5', [10, 5, 0]],
    ['0:10:4', [0, 4, 8]],
  ])('expands %s', (text, values) => expect(parseRange(text, parseNumber, 100)).toEqual(values));

  it.each([
    ['0:10', /start:stop:step/],
    ['0:10:0', /never leads/],
    ['0:10:-1', /never leads/],
    ['0:1e9:1', /1,000,000,001 values; the limit is 100/],
  ])('refuses %s', (text, message) => expect(() => parseRange(text, parseNumber, 100)).toThrow(message));
});
