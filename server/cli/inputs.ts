// The files that commands read.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { decodeText } from '../../shared/text/decode-text.ts';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import type { NamedPoint } from '../../shared/text/point-table.ts';
import { findPreset, PRESETS } from '../../shared/scene/presets.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { WrittenScene } from '../../shared/scene/written.ts';
import { listed, quote } from '../../shared/text/wording.ts';
import { faultOf, isMissing } from '../formats/file-faults.ts';
import { from, type CommonOptions } from './options.ts';
import { warn } from './output.ts';

const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);

const sizeText = (bytes: number): string => (bytes < 2 ** 20 ? `${bytes / 2 ** 10} KiB` : `${bytes / 2 ** 20} MiB`);

/** Stops at the limit, so that an endless file or pipe is refused too. */
async function readBytes(path: string, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) throw new Error(`it is too large; the limit is ${sizeText(limit)}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

const unreadable = (path: string, error: unknown): InputError =>
  new InputError(`Cannot read ${nameOf(path)}: ${faultOf(error)}.`);

function unknownScene(argument: string): InputError {
  const presets = listed(
    PRESETS.map(({ id }) => id),
    'and',
  );
  return new InputError(`There is no file or preset named ${argument || quote('')}. The presets are ${presets}.`);
}

async function readSceneFile(path: string, { encoding }: CommonOptions): Promise<WrittenScene> {
  const bytes = await readBytes(path, INPUT_LIMITS.sceneFileBytes).catch((error: unknown) => {
    throw isMissing(error) ? unknownScene(path) : unreadable(path, error);
  });
  const { parseWrittenText } = await import('../../shared/scene/file.ts');
  return parseFile(path, bytes, encoding, parseWrittenText, ({ scene }) => [scene.name]);
}

/** A guessed code page is worth a warning only where it shapes a name. */
function parseFile<Value>(
  path: string,
  bytes: Uint8Array,
  encoding: string | undefined,
  parse: (text: string) => Value,
  namesIn: (value: Value) => (string | undefined)[],
): Value {
  let guess: string | undefined;
  const value = from(nameOf(path), () => parse(decodeText(bytes, { encoding, onGuess: (name) => (guess = name) })));
  const name = guess && namesIn(value).find((text) => text && /\P{ASCII}/u.test(text));
  if (guess && name)
    warn(`${nameOf(path)} was read as ${guess}. If the name ${quote(name)} is wrong, give --encoding.`);
  return value;
}

/** A later preset gives way to a file of its name, which a script may have used before the preset came. */
const FIRST_PRESETS = ['paper', 'deep-dish', 'offset', 'steered-beam', 'line-feed', 'focus', 'plate', 'dipole'];

async function presetNamed(argument: string): Promise<WrittenScene | undefined> {
  const preset = findPreset(argument);
  if (!preset || FIRST_PRESETS.includes(argument)) return preset;
  return (await stat(argument).catch(() => undefined))?.isFile() ? undefined : preset;
}

/** The scene that an argument names, with the solver that the options ask for. */
export async function loadScene(argument: string, options: CommonOptions): Promise<WrittenScene> {
  const { scene, written } = (await presetNamed(argument)) ?? (await readSceneFile(argument, options));
  const { method = scene.solver.method, accuracy = scene.solver.accuracy } = options;
  const solver = { method, accuracy };
  return { scene: { ...scene, solver }, written: { ...written, solver } };
}

export async function loadPoints(path: string, scene: Scene, { encoding }: CommonOptions): Promise<NamedPoint[]> {
  const bytes = await readBytes(path, INPUT_LIMITS.pointFileBytes).catch((error: unknown) => {
    throw unreadable(path, error);
  });
  const { parsePointTable } = await import('../../shared/text/point-table.ts');
  const parse = (text: string): NamedPoint[] => parsePointTable(text, scene);
  return parseFile(path, bytes, encoding, parse, (points) => points.map(({ name }) => name));
}
