// Bytes to text, however an editor or a spreadsheet saved them.
import { InputError } from '../errors.ts';
import { quote } from './wording.ts';

export interface DecodeOptions {
  /** For bytes that are not Unicode: a label such as `windows-1250` or `shift_jis`. */
  encoding?: string;
  /** Told which code page was guessed. Numbers read the same in all of them; names may not. */
  onGuess?: (encoding: string) => void;
}

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 takes windows-1252 for Latin-1, and loses its dashes and quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** The encoding that a byte-order mark names, or that the zero bytes of ASCII in UTF-16 betray. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > start.length / 4) return 'utf-16le';
  return zeros(0) > start.length / 4 ? 'utf-16be' : undefined;
}

/** Cyrillic words are runs of high bytes; Western words hold only one or two together. */
function guessCodePage(bytes: Uint8Array): string {
  const run = bytes.some((byte, i) => byte >= 0xc0 && bytes[i + 1] >= 0xc0 && bytes[i + 2] >= 0xc0);
  return run ? 'windows-1251' : 'windows-1252';
}

function decodeLegacy(bytes: Uint8Array, { encoding, onGuess }: DecodeOptions): string | undefined {
  if (encoding === undefined) {
    const guess = guessCodePage(bytes);
    onGuess?.(guess);
    return decode(bytes, guess);
  }
  const text = decode(bytes, encoding);
  if (text === undefined) throw new InputError(`The file cannot be read in the encoding ${quote(encoding)}.`);
  return text;
}

export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const marked = markedEncoding(bytes);
  const text = marked
    ? decode(bytes, marked)
    : bytes.includes(0)
      ? undefined
      : (decode(bytes, 'utf-8') ?? decodeLegacy(bytes, options));
  if (text === undefined || text.includes('\0')) {
    throw new InputError('The file is not readable text. Save it as plain text in UTF-8; from a spreadsheet, as CSV.');
  }
  return (
    text
      .replace(/^\ufeff+/, '')
      .replace(/\r{0,2}\n|\r/g, '\n')
      // DOS tools end a file with Ctrl-Z.
      .replaceAll('\x1a', '')
  );
}
