// Files are written whole or not at all: beside their place first, then renamed into it.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  openSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { open, rename, writeFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../shared/errors.ts';
import { oneLine } from '../../shared/text/wording.ts';
import { faultOf, isMissing } from './file-faults.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** On Windows a virus scanner holds a new file for a moment, and nothing can be renamed onto an open one. */
const HELD = { codes: ['EPERM', 'EBUSY', 'EACCES'], tries: 10, milliseconds: 100 };

const randomMark = (): string => Math.random().toString(36).slice(2, 10);

/** A link is followed, so that it stays a link. */
function locate(path: string): { target: string; draft: string; existing: Stats | undefined } {
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing?.isFile() ? realpathSync(path) : path;
  const draft = join(dirname(target), `.mirrorfield-${process.pid}-${randomMark()}.tmp`);
  return { target, draft, existing };
}

/** Throws an InputError now if `writeWhole` would fail later, or would overwrite one of `inputs`. */
export function checkWritable(path: string, inputs: readonly string[] = []): void {
  try {
    const { target, draft, existing } = locate(path);
    if (existing?.isDirectory() || /[/\\]$/.test(path)) throw new Error('it is a folder');
    if (existing) accessSync(target, constants.W_OK);
    if (existing && !existing.isFile()) return;
    const sources = inputs.map((input) => statSync(input, { throwIfNoEntry: false }));
    if (existing && sources.some((source) => source?.ino === existing.ino && source.dev === existing.dev)) {
      throw new Error('this command reads it');
    }
    // On Windows, only opening a file shows that another program has locked it.
    if (existing) closeSync(openSync(target, constants.O_WRONLY));
    writeFileSync(draft, '', { flag: 'wx' });
    rmSync(draft);
  } catch (error) {
    const cause = isMissing(error) ? `there is no folder ${dirname(path)} to hold it` : faultOf(error);
    throw new InputError(oneLine(`Cannot write ${path}: ${cause}.`));
  }
}

async function renameWhenFree(from: string, to: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      await rename(from, to);
      return;
    } catch (error) {
      if (tries === HELD.tries || !HELD.codes.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await setTimeout(HELD.milliseconds);
    }
  }
}

/** A finished file that cannot take its place stays beside it, and the error says where. */
async function putInPlace(draft: string, target: string, path: string): Promise<void> {
  try {
    await renameWhenFree(draft, target);
  } catch (cause) {
    const { dir, name, ext } = parse(target);
    const spare = join(dir, `${name}-${randomMark()}${ext}`);
    const kept = await rename(draft, spare).then(
      () => spare,
      () => draft,
    );
    const whereabouts = existsSync(kept) ? ` The result is in ${kept}.` : '';
    throw new Error(`Cannot write ${path}: ${faultOf(cause)}.${whereabouts}`, { cause });
  }
}

/** If the chunks fail, or a signal ends the process, nothing new is left and an older file is untouched. */
export async function writeWhole(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const { target, draft, existing } = locate(path);
  // A pipe or a device cannot be replaced.
  if (existing && !existing.isFile()) return writeFile(target, chunks);

  let finished = false;
  const tidy = (): void => {
    if (!finished) rmSync(draft, { force: true });
    for (const signal of SIGNALS) process.off(signal, tidyAndDie);
    process.off('exit', tidy);
  };
  const tidyAndDie = (signal: NodeJS.Signals): void => {
    tidy();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, tidyAndDie);
  process.on('exit', tidy);
  try {
    writeFileSync(draft, '', { flag: 'wx' });
    const file = await open(draft, 'r+');
    try {
      // Memory sticks and network shares may have no permissions to keep.
      if (existing) await file.chmod(existing.mode).catch(() => undefined);
      await writeFile(file, chunks);
      await file.datasync();
    } finally {
      await file.close();
    }
    finished = true;
    await putInPlace(draft, target, path);
  } catch (error) {
    const fromDisk = error instanceof Error && 'syscall' in error;
    throw fromDisk ? new Error(`Cannot write ${path}: ${faultOf(error)}.`, { cause: error }) : error;
  } finally {
    tidy();
  }
}
