import { expect, it } from 'vitest';
import { roundedApart } from '../../shared/text/wording.ts';

it.each([
  [4000.04, 4000, ['4000.04', '4000']],
  [2998, 2997.92458, ['2998', '2997.9']],
  [0.1 + 0.2, 0.3, ['0.30000000000000004', '0.3']],
  [123456.7, 1 / 3, ['123500', '0.3333']],
  [1 / 3, 1 / 3, ['0.3333', '0.3333']],
])('prints %d apart from %d', (value, bound, texts) => expect(roundedApart(value, bound)).toEqual(texts));
