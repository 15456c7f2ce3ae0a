import { decodeText } from '../../shared/text/decode-text.ts';
import { InputError } from '../../shared/errors.ts';
import { quote } from '../../shared/text/wording.ts';

/** Hands a file's text to `use`, whatever its encoding. Any fault goes to `report`, with the file's name. */
export async function withFileText(
  file: File,
  mostBytes: number,
  use: (text: string) => unknown,
  report: (message: string) => void,
): Promise<void> {
  try {
    if (file.size > mostBytes) throw new InputError(`It is too large; the limit is ${mostBytes / 1024} KiB.`);
    await use(decodeText(new Uint8Array(await file.arrayBuffer())));
  } catch (error) {
    report(`${quote(file.name)}: ${error instanceof InputError ? error.message : 'It could not be read.'}`);
  }
}
