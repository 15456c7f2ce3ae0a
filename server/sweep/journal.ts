// The finished samples of a sweep, a line of JSON each, kept on disk until the whole result has been delivered.
import { createHash } from 'node:crypto';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import envPaths from 'env-paths';
import type { Sweep } from '../../shared/sweep/grid.ts';
import type { SampleFigures } from '../../shared/sweep/sample.ts';
import { faultOf } from '../formats/file-faults.ts';
import { exactVersion } from './version.ts';

const KEPT_DAYS = 30;
const FILE_NAME = /^[\da-f]{32}\.jsonl$/;

export interface Journal {
  /** What earlier runs finished, by the sample's index. */
  kept: Map<number, SampleFigures>;
  /** Whether the sample will now outlive the process. */
  add: (index: number, figures: SampleFigures) => boolean;
  discard: () => void;
}

/** Differs between two sweeps if anything does that could change a sample. */
export const sweepId = (sweep: Sweep, version = exactVersion()): string =>
  createHash('sha256')
    .update(JSON.stringify([version, sweep]))
    .digest('hex')
    .slice(0, 32);

const journalFolder = (): string =>
  join(process.env.MIRRORFIELD_CACHE || envPaths('mirrorfield', { suffix: '' }).cache, 'sweeps');

/** For what only saves time or space: if it fails, the sweep is as right without it. */
function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function removeAbandoned(folder: string): void {
  const paths = readdirSync(folder).flatMap((name) => (FILE_NAME.test(name) ? join(folder, name) : []));
  for (const path of paths) if (Date.now() - statSync(path).mtimeMs > KEPT_DAYS * 86_400_000) rmSync(path);
}

/** A line that was cut short is no JSON, and its sample is solved again. */
function readEntries(path: string): Map<number, SampleFigures> {
  const entries = new Map<number, SampleFigures>();
  for (const line of attempt(() => readFileSync(path, 'utf8'))?.split('\n') ?? []) {
    const entry = attempt(() => JSON.parse(line) as { index?: number; figures?: SampleFigures } | null);
    if (entry?.index !== undefined && entry.figures) entries.set(entry.index, entry.figures);
  }
  return entries;
}

/** `onFault` hears once that samples cannot be kept. The sweep goes on. */
export function openJournal(id: string, onFault: (text: string) => void): Journal {
  const folder = journalFolder();
  const path = join(folder, `${id}.jsonl`);
  const kept = readEntries(path);
  attempt(() => removeAbandoned(folder));
  let hasFailed = false;
  return {
    kept,
    add(index, figures) {
      try {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        // The break comes first, so that a torn line never runs into the next.
        appendFileSync(path, `\n${JSON.stringify({ index, figures })}`);
        return true;
      } catch (error) {
        const fault = `Cannot keep finished samples in ${folder}: ${faultOf(error)}.`;
        if (!hasFailed) onFault(`${fault} An interruption would lose them. Set MIRRORFIELD_CACHE to another folder.`);
        hasFailed = true;
        return false;
      }
    },
    discard: () => attempt(() => rmSync(path)),
  };
}
