import { expect, it } from 'vitest';
import { limitDensity, parseDuty, parseLimit } from '../../dist/shared/results/exposure.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { parsePower } from '../../dist/shared/text/quantities.js';
import { FREE_SPACE_IMPEDANCE } from '../../dist/shared/units.js';

// The tables give a field strength beside most densities. It is rounded to three digits, or to two.
it.each([
  ['fcc-occupational', 0.3, 614],
  ['fcc-occupational', 14, 1842 / 14],
  ['fcc-occupational', 146, 61.4],
  ['fcc-public', 1, 614],
  ['fcc-public', 7, 824 / 7],
  ['fcc-public', 146, 27.5],
  ['icnirp-occupational', 100, 61],
  ['icnirp-occupational', 900, 3 * Math.sqrt(900)],
  ['icnirp-public', 100, 27.7],
  ['icnirp-public', 900, 1.375 * Math.sqrt(900)],
])('%s at %s MHz is the density of %s V/m', (name, megahertz, volts) =>
  expect(Math.sqrt(limitDensity(name, megahertz * 1e6) * FREE_SPACE_IMPEDANCE) / volts).toBeCloseTo(1, 1),
);

it.each([
  ['fcc-public', [2, 6, 10, 10]],
  ['fcc-occupational', [10, 30, 50, 50]],
  ['icnirp-public', [2, 4.5, 9, 10]],
  ['icnirp-occupational', [10, 22.5, 45, 50]],
])('%s has its densities at 0.3, 0.9, 1.8 and 100 GHz', (name, densities) =>
  expect([0.3e9, 0.9e9, 1.8e9, 100e9].map((hertz) => limitDensity(name, hertz))).toEqual(densities),
);

it.each([
  ['fcc-public', 0.29e6, /from 300 kHz to 100 GHz/],
  ['fcc-occupational', 101e9, /at 101 GHz/],
  ['icnirp-public', 30e6, /from above 30 MHz to 300 GHz/],
  ['icnirp-occupational', 301e9, /at 301 GHz/],
])('%s refuses %s Hz', (name, hertz, message) => expect(() => limitDensity(name, hertz)).toThrow(message));

it('reads a limit as a name or a density', () => {
  const typed = [' FCC-Public', '4,5', '2 W/m²', '1 mW/cm^2', '200 µW/cm2', '5mW/m2'];
  expect(typed.map(parseLimit)).toEqual(['fcc-public', 4.5, 2, 10, 2, 0.005]);
  expect(() => parseLimit('fcc-pubilc')).toThrow(/Did you mean "fcc-public"/);
  for (const text of ['0', '-1', '', '3 V/m', '1 MW/cm2', 'constructor'])
    expect(() => parseLimit(text)).toThrow(/limit|density/);
});

it('reads a duty cycle as a share or in per cent', () => {
  expect(['0.25', '25%', '100 %', '1'].map(parseDuty)).toEqual([0.25, 0.25, 1, 1]);
  for (const text of ['0', '25', '101%', '-0.5']) expect(() => parseDuty(text)).toThrow(/duty cycle/);
});

it('reads power in dBm and dBW', () => {
  expect(['30 dBm', '−30dBm', '20 dBW', '0 DBW', '2 mW'].map(parsePower)).toEqual([1, 1e-6, 100, 1, 0.002]);
  expect(() => parsePower('30 dB')).toThrow(/dBm or dBW/);
  const scene = parseScene({ feeds: [{}], power: '40 dBm', horns: [{ position: [0, 3, 0], power: '-10 dBW' }] });
  expect([scene.power, scene.horns[0].power]).toEqual([10, 0.1]);
  expect(() => parseScene({ feeds: [{}], power: '9000 dBm' })).toThrow(/^power is "9000 dBm"/);
});
