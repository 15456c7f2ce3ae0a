import { expect, it } from 'vitest';
import { complexText, prefixed, roundTo, significant } from '../../client/ui/format.ts';

it('prints numbers with true minus signs, powers of ten and SI prefixes', () => {
  expect([significant(-0.5), significant(1.2e-5, 3, true), significant(1e-6, 3, true)]).toEqual([
    '−0.5000',
    '1.2×10⁻⁵',
    '10⁻⁶',
  ]);
  expect(complexText([99.8, -28.14])).toBe('99.80 − j28.14');
  const texts = [0.2515, 0.99996, 0, 3e-20].map((value) => prefixed(value, 'V/m').replace('\u00a0', ' '));
  expect(texts).toEqual(['251.5 mV/m', '1.000 V/m', '0 V/m', '3.000×10⁻²⁰ V/m']);
});

it('rounds a coordinate to what a pixel resolves', () => {
  expect([roundTo(2.0749, 0.022), roundTo(-0.001, 0.02), roundTo(2.50000123456, 2e-8)]).toEqual([2.07, 0, 2.50000123]);
});
