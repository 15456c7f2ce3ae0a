// Sweeps on this machine's threads.
import { checkSweep, sampleAt, sampleIndices, type Sweep, taskAt } from '../../shared/sweep/grid.ts';
import type { Sample, SampleOutcome } from '../../shared/sweep/sample.ts';
import type { Engine, WorkOptions } from './engine-api.ts';
import { type Agenda, agendaOf } from './sweep-agenda.ts';
import { refusalOf, solveSample } from './sweep-sample.ts';
import { withTimeLeft } from './time-left.ts';

export { estimateSweep } from './sweep-agenda.ts';

export interface Finished {
  /** The sample's place in the sweep's grid. */
  index: number;
  outcome: SampleOutcome;
}

/** Solves the agenda's steps in turn. Progress is that of them all. */
export async function* solveAgenda(
  engine: Engine,
  sweep: Sweep,
  agenda: Agenda,
  { onProgress, ...work }: WorkOptions = {},
): AsyncGenerator<Finished> {
  const report = withTimeLeft(onProgress, agenda.seconds);
  let done = 0;
  for (const { index, seconds } of agenda.steps) {
    work.signal?.throwIfAborted();
    let outcome: SampleOutcome;
    try {
      outcome = await solveSample(engine, taskAt(sweep, index), {
        ...work,
        onProgress: ({ stage, fraction }) =>
          report?.({ stage, fraction: Math.min(1, (done + fraction * seconds) / agenda.seconds) }),
      });
    } catch (error) {
      work.signal?.throwIfAborted();
      outcome = refusalOf(error);
    }
    done += seconds;
    yield { index, outcome };
  }
}

/** Every sample of a sweep as it is finished, which need not be in the order of the indices. */
export async function* sweepSamples(
  engine: Engine,
  sweep: Sweep,
  work: WorkOptions = {},
): AsyncGenerator<{ index: number; sample: Sample }> {
  checkSweep(sweep);
  const agenda = await agendaOf(engine, sweep, sampleIndices(sweep), work.signal);
  for await (const { index, outcome } of solveAgenda(engine, sweep, agenda, work))
    yield { index, sample: sampleAt(sweep, index, outcome) };
}
