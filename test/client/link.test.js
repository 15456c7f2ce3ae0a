import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeLink, encodeLink } from '../../client/state/link.ts';
import { defaultView, readView } from '../../client/state/view-settings.ts';
import { InputError } from '../../shared/errors.ts';
import { DEFAULT_PRESET, PRESETS } from '../../shared/scene/presets.ts';

/** Links that users hold must keep opening. Never regenerate this one. */
const FIRST_FORMAT =
  '#v1=XZLBTsMwDIbfxedqWoGB2I0DF4TEAyAOXus2EWlSnHQbmvru_N7Ghmgvthvb3_-nB8qNRKH1gbai2adI67qiTuVrkth8I1tenoqm6EumNQ0DVTR41aTWmh2PmEEjK29S8A2-dqnh8CqxL47Wj-jd-dbCeoXYie9dOSep67IgWc7oEmmx4P1A4dxar66tC8Q9jzi6uK9oTNmXI_H7ssL7UdE2hcI9UKBhdJwRLWfUcwqQZ6iDFJdasPYcRD99BCo3zaRsYikXji1rSzNgtl52_50ZVY6wcQoBWeCTebz35sse065Y9Q2GwN6iOAPGh8XKWEbGtzsIzy5h_hkUJx3HKAGVZxvDijVUUuGANMNNs7jdIFGOJvLMwFOW9unKpGkjJw__OFRXN9UttkcebMwTmS3NdOmS1iYCskYdhEeO079heSmiGHOg4qQwpNXgH50_Xe0vXPBRWMlUT6oQjtqL8UonSBt5cwPI7NLzTgQXacvn-Qc';

it.each(PRESETS)('brings back $id with its view', ({ scene }) => {
  const probes = [{ position: [1, -2.5e-7, 3], name: 'Ωμ "1" & 😀' }];
  const setup = { scene, view: { ...defaultView(scene), probes, show: 'wave', range: [-2, 2], panel: null } };
  const link = encodeLink(setup);
  expect(link).toMatch(/^#v1=[\w-]+$/);
  expect(decodeLink(link)).toEqual(setup);
});

it('opens a link of the first format', () => {
  expect(decodeLink(FIRST_FORMAT)).toMatchObject({
    scene: { units: 'mm', frequency: 1e10, mirror: { focalLength: 90, width: 150 } },
    view: { plane: { axis: 'x', position: 12 }, span: 40, show: 'phase', probes: [{ position: [1, 2, 3], name: 'A' }] },
  });
});

it('ignores other fragments, and names a link from a later version', () => {
  expect([decodeLink(''), decodeLink('#top')]).toEqual([null, null]);
  expect(() => decodeLink('#v2=abc')).toThrow('newer mirrorfield');
});

it('refuses a link that was cut short with a message for the user', () => {
  for (let length = 4; length < FIRST_FORMAT.length - 3; length++) {
    expect(() => decodeLink(FIRST_FORMAT.slice(0, length))).toThrow(InputError);
  }
});

it('keeps the readable settings of a view, whatever stands in another', () => {
  const { scene } = DEFAULT_PRESET;
  const keys = Object.keys(defaultView(scene)).filter((key) => key !== 'version' && key !== 'show');
  fc.assert(
    fc.property(fc.constantFrom(...keys, 'later'), fc.jsonValue(), (key, value) => {
      const view = readView({ version: 1, show: 'power', [key]: value }, scene);
      expect(view.show).toBe('power');
      expect(view.span).toBeGreaterThanOrEqual(1e-7);
      expect(view.span).toBeLessThanOrEqual(400);
      expect(readView(view, scene)).toEqual(view);
    }),
    { seed: 1, numRuns: 500 },
  );
});
