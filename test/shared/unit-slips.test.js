import { expect, it } from 'vitest';
import { InputError } from '../../dist/shared/errors.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { explainingSize } from '../../dist/shared/text/unit-slips.js';

const mirror = { shape: 'disc', diameter: 3, position: [0, -2, 0] };

it.each([
  ['subreflector', { mirror, subreflector: { shape: 'disc', diameter: 600, position: [0, 9, 0] }, feeds: [{}] }],
  ['horns', { mirror, horns: [{ position: [0, 400, 0], taperAngle: 45 }] }],
])('a refusal of the %s suggests millimetres, if those would make a usual size', (key, input) => {
  const refuse = () => {
    throw new InputError('It is too large.', key);
  };
  expect(() => explainingSize(parseScene({ frequency: '10 GHz', ...input }), refuse)).toThrow(/set units to "mm"/);
});
