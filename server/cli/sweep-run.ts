// The course of the `sweep` command: take up what an earlier run finished, compute the rest, and keep each sample.
import { InputError } from '../../shared/errors.ts';
import { placeText, sampleAt, sampleCount, sampleIndices, type Sweep } from '../../shared/sweep/grid.ts';
import { isRefused, type Sample } from '../../shared/sweep/sample.ts';
import { counted } from '../../shared/text/wording.ts';
import { type Agenda, agendaOf, surveySweep } from '../pool/sweep-agenda.ts';
import { type Finished, solveAgenda } from '../pool/sweep.ts';
import type { QueueAddress } from '../sweep/address.ts';
import { type Journal, openJournal, sweepId } from '../sweep/journal.ts';
import { loadQueue } from '../sweep/load-queue.ts';
import { warn } from './output.ts';
import { costText } from './progress.ts';
import type { Job } from './run.ts';
import { freshWarnings } from './sweep-text.ts';

/** A warning about this run, which is no part of its result. */
function notify({ progress }: Job, text: string): void {
  progress.clear();
  warn(text);
}

function solvingText({ vary }: Sweep, agenda: Agenda): string {
  const count = agenda.steps.length;
  if (count === 1) return `Solving: ${costText(agenda)}`;
  const what = vary.length > 0 ? `${counted(count)} samples` : `at ${count} frequencies`;
  return `Solving ${what}, in all: up to ${costText(agenda)}`;
}

async function startHere(job: Job, sweep: Sweep, indices: number[]): Promise<AsyncIterable<Finished>> {
  const agenda = await agendaOf(job.engine, sweep, indices);
  if (agenda.unknowns > 0) job.progress.note(solvingText(sweep, agenda));
  return solveAgenda(job.engine, sweep, agenda, job.work);
}

async function startOnQueue(
  job: Job,
  sweep: Sweep,
  indices: number[],
  address: QueueAddress,
): Promise<AsyncIterable<Finished>> {
  const { openDispatcher } = await loadQueue();
  const dispatcher = await openDispatcher(address, (text) => notify(job, text));
  return (async function* () {
    try {
      const { steps } = await surveySweep(job.engine, sweep, indices);
      job.progress.note(
        `Sending ${counted(steps.length)} of ${counted(sampleCount(sweep))} samples to ${address.name}`,
      );
      yield* dispatcher.dispatch(sweep, steps, job.work.onProgress);
    } finally {
      await dispatcher.close();
    }
  })();
}

/** Samples arrive in any order. Their warnings are given in the grid's, so that every run gives the same. */
function inGridOrder({ addWarnings }: Job, sweep: Sweep): { samples: Sample[]; add: (finished: Finished) => void } {
  const samples: Sample[] = [];
  const early = new Map<number, Sample>();
  const warningsOf = freshWarnings(sweep);
  const unsaid: string[] = [];
  let isAnySolved = false;
  const add = ({ index, outcome }: Finished): void => {
    early.set(index, sampleAt(sweep, index, outcome));
    for (let next; (next = early.get(samples.length));) {
      early.delete(samples.length);
      samples.push(next);
      unsaid.push(...warningsOf(next));
    }
    // If none can be solved, one error says it all.
    isAnySolved ||= !isRefused(outcome);
    if (isAnySolved) addWarnings(unsaid.splice(0));
  };
  return { samples, add };
}

function reportRefusals({ addWarnings }: Job, sweep: Sweep, samples: Sample[]): void {
  const refused = samples.flatMap((sample) => (isRefused(sample) ? sample : []));
  if (refused.length === samples.length) {
    throw new InputError(`No sample can be solved. At ${placeText(sweep, refused[0])}: ${refused[0].error}`);
  }
  if (refused.length > 0)
    addWarnings([`Samples not solved: ${counted(refused.length)} of ${counted(samples.length)}.`]);
}

/** Every sample, in the grid's order. The caller discards the journal once the result is safe. */
export async function collectSamples(
  job: Job,
  sweep: Sweep,
  address: QueueAddress | undefined,
  warnings: readonly string[],
): Promise<{ samples: Sample[]; journal: Journal }> {
  const journal = openJournal(sweepId(sweep), (text) => notify(job, text));
  const left = sampleIndices(sweep).filter((index) => !journal.kept.has(index));
  let kept = sampleCount(sweep) - left.length;
  const keptText = (): string => `${counted(kept)} of ${counted(sampleCount(sweep))} samples are kept`;
  if (kept > 0) job.progress.note(`Carrying on: ${keptText()} from an earlier run`);

  const start = (): Promise<AsyncIterable<Finished>> =>
    address ? startOnQueue(job, sweep, left, address) : startHere(job, sweep, left);
  const arrivals = left.length > 0 ? await start() : [];
  job.addWarnings(warnings);
  const { samples, add } = inGridOrder(job, sweep);
  for (const [index, outcome] of journal.kept) add({ index, outcome });

  const interrupt = (): void => {
    if (kept > 0) job.progress.note(`Interrupted: ${keptText()}. The same command carries on from them.`);
    process.kill(process.pid, 'SIGINT');
  };
  process.once('SIGINT', interrupt);
  try {
    for await (const { index, outcome } of arrivals) {
      // A refusal costs nothing to repeat, and one for lack of memory may not hold next time.
      if (!isRefused(outcome) && journal.add(index, outcome)) kept += 1;
      add({ index, outcome });
    }
  } finally {
    process.off('SIGINT', interrupt);
  }
  reportRefusals(job, sweep, samples);
  return { samples, journal };
}
