import { expect, it, vi } from 'vitest';
import { decodeText } from '../../shared/text/decode-text.ts';
import { ENCODERS } from './saved-text.js';

it.each(Object.entries(ENCODERS))('reads %s without a guess', (_, encode) => {
  const onGuess = vi.fn();
  expect(decodeText(encode('name: Café\r\nx: −1 λ\r\n'), { onGuess })).toBe('name: Café\nx: −1 λ\n');
  expect(onGuess).not.toHaveBeenCalled();
});

it.each([
  ['Caf\xe9 \x961', 'Café –1', 'windows-1252'],
  ['\xc7\xe5\xf0\xea\xe0\xeb\xee', 'Зеркало', 'windows-1251'],
])('guesses a legacy code page, and says so: %#', (bytes, text, guess) => {
  const onGuess = vi.fn();
  expect(decodeText(Buffer.from(bytes, 'latin1'), { onGuess })).toBe(text);
  expect(onGuess).toHaveBeenCalledWith(guess);
});

it('takes a named code page', () => {
  expect(decodeText(Buffer.from('\xa3\xf3d\x9f', 'latin1'), { encoding: 'windows-1250' })).toBe('Łódź');
  expect(() => decodeText(Buffer.from([0xa3]), { encoding: 'klingon' })).toThrow(/"klingon"/);
});

it('refuses a workbook', () => {
  expect(() => decodeText(Buffer.from('PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00!\x00'))).toThrow(/as CSV/);
});
