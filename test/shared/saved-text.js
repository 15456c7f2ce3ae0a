// The ways in which editors save the same text.
import fc from 'fast-check';

export const ENCODERS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

export const savers = fc.tuple(fc.constantFrom(...Object.values(ENCODERS)), fc.constantFrom('\n', '\r\n', '\r')).map(
  ([encode, ending]) =>
    (text) =>
      encode(text.replaceAll('\n', ending)),
);

/** A valid text after a few random cuts and insertions. */
export const damaged = (text) =>
  fc
    .array(
      fc.tuple(
        fc.nat(text.length),
        fc.nat(4),
        fc.string({ unit: fc.constantFrom(...'{}[],:;"\'#&*!|-−.e0x \t\n'), maxLength: 3 }),
      ),
      {
        minLength: 1,
        maxLength: 4,
      },
    )
    .map((edits) => edits.reduce((now, [at, cut, put]) => now.slice(0, at) + put + now.slice(at + cut), text));

/** What a reader returns, or undefined if it refuses with a one-line InputError. Any other failure is thrown. */
export function unlessRefused(read) {
  try {
    return read();
  } catch (error) {
    if (error.name === 'InputError' && !error.message.includes('\n')) return undefined;
    throw error;
  }
}
