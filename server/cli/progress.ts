// Progress on standard error: a bar on a terminal, and elsewhere a line now and then.
import type { SingleBar } from 'cli-progress';
import type { Cost, Progress } from '../../shared/results/results.ts';
import { counted, rounded, timeLeftText } from '../../shared/text/wording.ts';
import { onNewThreads } from '../pool/time-left.ts';

const STAGES: Record<Progress['stage'], string> = {
  fill: 'Filling the matrix',
  factor: 'Factoring',
  currents: 'Finding the currents',
  field: 'Computing the field',
};
const SECONDS_BETWEEN_LINES = 5;

export interface ProgressView {
  note: (text: string) => void;
  onProgress: (progress: Progress) => void;
  /** Clears the bar, so that something else can be printed. */
  clear: () => void;
}

export function costText(cost: Cost): string {
  const { unknowns, seconds, bytes } = onNewThreads(cost);
  const memory = bytes < 1e9 ? `${rounded(Math.max(1, bytes / 1e6), 2)} MB` : `${rounded(bytes / 1e9, 2)} GB`;
  return `${counted(unknowns)} unknowns, about ${rounded(seconds, 2)} s and ${memory}`;
}

/** A pattern's summary is announced only if it takes a while. */
export function notePattern(view: ProgressView, seconds: number): void {
  if (seconds >= 1) view.note(`Integrating the pattern: about ${rounded(seconds, 2)} s`);
}

const leftText = ({ secondsLeft }: Progress): string =>
  secondsLeft === undefined ? '' : `, ${timeLeftText(secondsLeft)}`;

const note = (text: string): void => void process.stderr.write(`${text}\n`);
const nothing = (): void => undefined;

function lines(): ProgressView {
  let last = performance.now();
  const onProgress = (progress: Progress): void => {
    if (performance.now() - last < 1000 * SECONDS_BETWEEN_LINES) return;
    last = performance.now();
    note(`${STAGES[progress.stage]}: ${Math.floor(100 * progress.fraction)} %${leftText(progress)}`);
  };
  return { note, onProgress, clear: nothing };
}

function onTerminal(bar: SingleBar): ProgressView {
  const clear = (): void => bar.stop();
  return {
    clear,
    note: (text) => {
      clear();
      note(text);
    },
    onProgress: (progress) => {
      const payload = { stage: STAGES[progress.stage] + leftText(progress) };
      if (!bar.isActive) bar.start(1, progress.fraction, payload);
      bar.update(progress.fraction, payload);
    },
  };
}

export async function createProgressView(quiet = false): Promise<ProgressView> {
  if (quiet) return { note: nothing, onProgress: nothing, clear: nothing };
  if (!process.stderr.isTTY) return lines();
  const { SingleBar, Presets } = await import('cli-progress');
  // With `linewrap` the bar leaves the terminal's modes alone, so an interrupt has nothing to restore.
  const options = { format: '{bar} {percentage} %  {stage}', barsize: 30, clearOnComplete: true, linewrap: true };
  return onTerminal(new SingleBar(options, Presets.shades_classic));
}
