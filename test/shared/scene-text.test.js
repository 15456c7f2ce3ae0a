import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { decodeText } from '../../shared/text/decode-text.ts';
import { sceneJson } from '../../shared/results/file-notes.ts';
import { PRESETS } from '../../shared/scene/presets.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { parseSceneText } from '../../shared/scene/file.ts';
import { damaged, savers, unlessRefused } from './saved-text.js';

describe('scene files', () => {
  const clean = parseScene({ frequency: 2.45e9, units: 'mm', feeds: [{ length: 60.5, position: [0, -1.5, 0] }] });

  it.each([
    'frequency: 2,45 GHz\nunits: MM\nfeeds:\n  - length: 60,5\n    position: [0, −1.5, 0]',
    '# A note\n---\nfrequency: 2450 MHz\nunits: mm\nfeeds:\n\u00a0\u00a0- {length: 6.05 cm, position: "0; -1,5; 0"}',
    '// A note\n{\n\t"frequency": 2.45e9,\n\t"units": "mm",\n\t"feeds": [{"length": 60.5, "position": [0, -1.5, 0]},],\n}',
    '{“frequency”: “2.45 GHz”, “units”: “mm”, “feeds”: [{“length”: 60.5, “position”: [0, -1.5, 0]}]}',
  ])('reads %j', (text) => expect(parseSceneText(text)).toEqual(clean));

  it('keeps a name that looks like a number', () =>
    expect(parseSceneText('name: 1.10\nfeeds: [{}]').name).toBe('1.10'));

  it.each([
    ['feeds:\n  - {}\n  - position: [1, 0, 0]\n    gap: -1', /^Line 4: feeds\[1\]\.gap is -1/],
    ['feeds: [{}]\nmirror:\n  width: 5\n  height: 5', /^Line 2: mirror\.focalLength is missing/],
    ['{\n"power": 1,\n"power": 2, "feeds": [{}]}', /^Line 3: a key is given twice/],
    ['{"feeds": [{\n"length": 0,5}]}', /^Line 2: .*decimal comma/],
    ['feeds: [{}]\nfrequency: 2,450 GHz', /^Line 2: frequency: .*ambiguous/],
    ['{"feeds": [{}]\n"power": 1}', /^Line 2: not valid JSON or YAML \(a comma.* is missing\), at/],
    ['feeds: [{}]\nname: Dish: 2', /^Line 2: .*text with a colon needs quotes/],
    ['feeds: [{}]\npower 1\nname: x', /^Line 2: .*a key lacks the colon/],
    ['name: *new*', /Text that starts with \* needs quotes/],
    ['mirror:\n\twidth: 5', /^Line 2: .*spaces, not tabs/],
    ['feeds: [{}]\n---\nfeeds: [{}]', /^Line 2: a second document/],
    ['', /is empty/],
    ['[1, 2]', /The scene is \[1, 2\]; it must be a set of keys/],
    ['feeds: &a [*a]', /feeds\[0\] is a list/],
  ])('refuses %j', (text, message) => expect(() => parseSceneText(text)).toThrow(message));

  it('refuses what is too long, too deep, or grows without bound', () => {
    expect(() => parseSceneText(' '.repeat(300_000))).toThrow(/limit is 256 KiB/);
    for (const opening of ['[', '- ', '? '])
      expect(() => parseSceneText(opening.repeat(50_000))).toThrow(/nested too deeply/);
    const doubling = Array.from({ length: 40 }, (_, i) => `k${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);
    expect(() => parseSceneText(['k0: &a0 1', ...doubling].join('\n'))).toThrow(/alias/);
  });
});

describe('properties', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const scenes = fc
    .record({
      name: fc.string({ unit: 'grapheme', maxLength: 20 }),
      frequency: between(1e6, 1e11),
      mirror: fc.record({ focalLength: between(2, 9), width: between(0.01, 4), height: between(0.01, 9) }),
      feeds: fc.tuple(
        fc.record({ position: fc.tuple(between(-9, 9), between(0, 9), between(-9, 9)), phase: between(-360, 360) }),
      ),
    })
    .map(parseScene);

  it('reads a scene back however it was written and saved', () => {
    const writers = fc.constantFrom(stringify, sceneJson, (scene) => JSON.stringify(scene, null, '\t'));
    const property = fc.property(scenes, writers, savers, (scene, write, save) => {
      expect(parseSceneText(decodeText(save(write(scene))))).toEqual(scene);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it('turns damaged text into a valid scene or a one-line refusal', () => {
    const texts = [stringify, JSON.stringify].map((write) => damaged(write(PRESETS[3].scene)));
    const property = fc.property(fc.oneof(...texts, fc.json()), (text) => {
      const scene = unlessRefused(() => parseSceneText(text));
      if (scene) expect(parseScene(JSON.parse(JSON.stringify(scene)))).toEqual(scene);
    });
    fc.assert(property, { seed: 3, numRuns: 1500 });
  });
});
