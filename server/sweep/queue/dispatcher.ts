// The command's side of the queue: it keeps the workers supplied with samples, and collects what they finish.
import { Queue, QueueEvents } from 'bullmq';
import { InputError } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/results/results.ts';
import { placeAt, placeText, type Sweep, taskAt } from '../../../shared/sweep/grid.ts';
import type { SampleOutcome } from '../../../shared/sweep/sample.ts';
import { counted } from '../../../shared/text/wording.ts';
import { secondsOf, type Step } from '../../pool/sweep-agenda.ts';
import { refusalOf } from '../../pool/sweep-sample.ts';
import type { Finished } from '../../pool/sweep.ts';
import { withTimeLeft } from '../../pool/time-left.ts';
import type { QueueAddress } from '../address.ts';
import { sweepId } from '../journal.ts';
import { exactVersion } from '../version.ts';
import { connect, type Connection } from './connection.ts';
import { JOB_OPTIONS, queueName, type SampleJob } from './jobs.ts';
import { workerCounter } from './watch-workers.ts';

/** Jobs on the queue at once. With so few, sweeps share the workers, and one that is abandoned soon frees them. */
const supplyFor = (workers: number): number => 2 * workers + 4;
/** Events only say where to look, and one may be lost. This often, every open job is looked at. */
const ROUND_MILLISECONDS = 1000;
const KEPT_EVENTS = 500;

interface OpenJob extends Step {
  /** Of its own work. */
  fraction: number;
}

export class Dispatcher {
  readonly #name: string;
  readonly #connection: Connection;
  readonly #queue: Queue<SampleJob, SampleOutcome | null>;
  readonly #events: QueueEvents;
  readonly #countWorkers: () => Promise<number>;
  /** By their ids, which are the same in every run of a sweep: a job left by an earlier one is not added again. */
  readonly #open = new Map<string, OpenJob>();
  readonly #ended = new Set<string>();
  #stage: Progress['stage'] = 'field';
  #wake: (() => void) | undefined;

  constructor(name: string, connection: Connection, onNotice: (text: string) => void) {
    const { redis } = connection;
    this.#name = name;
    this.#connection = connection;
    this.#countWorkers = workerCounter(redis, name, onNotice);
    const streams = { events: { maxLen: KEPT_EVENTS } };
    this.#queue = new Queue(queueName(), { connection: redis, defaultJobOptions: JOB_OPTIONS, streams });
    // From the oldest event kept, so that none is missed while this connects.
    this.#events = new QueueEvents(queueName(), { connection: redis, lastEventId: '0' });
    // The connection tells of an outage, and any other fault comes back from the call that met it.
    this.#queue.on('error', () => undefined);
    this.#events.on('error', () => undefined);
    const onEnd = ({ jobId }: { jobId: string }): void => {
      if (!this.#open.has(jobId)) return;
      this.#ended.add(jobId);
      this.#wake?.();
    };
    this.#events.on('completed', onEnd).on('failed', onEnd);
    this.#events.on('progress', ({ jobId, data }) => {
      const job = this.#open.get(jobId);
      if (job) ({ stage: this.#stage, fraction: job.fraction } = data as Progress);
    });
  }

  /**
   * The samples as they are finished. Each stays in Redis until the next is asked for.
   * If some fail on the workers, the rest go on, and the error comes last.
   */
  async *dispatch(sweep: Sweep, steps: Step[], onProgress?: (progress: Progress) => void): AsyncGenerator<Finished> {
    const failures: string[] = [];
    try {
      yield* this.#collect(sweep, steps, failures, withTimeLeft(onProgress));
    } catch (error) {
      if (error instanceof InputError) throw error;
      // eslint-disable-next-line preserve-caught-error -- The client's errors may hold the password.
      throw new Error(`The queue at ${this.#name} failed: ${this.#connection.describe(error)}.`);
    }
    if (failures.length === 0) return;
    throw new Error(
      `The workers failed at ${counted(failures.length)} of the samples; the same command tries those again. ${failures[0]}`,
    );
  }

  async close(): Promise<void> {
    await this.#connection.briefly(Promise.all([this.#events.close(), this.#queue.close()]));
    this.#connection.redis.disconnect();
  }

  async *#collect(
    sweep: Sweep,
    steps: Step[],
    failures: string[],
    report?: (progress: Progress) => void,
  ): AsyncGenerator<Finished> {
    const [id, total] = [sweepId(sweep), secondsOf(steps)];
    const unsent = steps.toReversed();
    let [workers, done, nextRound] = [await this.#countWorkers(), 0, performance.now() + ROUND_MILLISECONDS];
    while (unsent.length + this.#open.size > 0) {
      for (let step; this.#open.size < supplyFor(workers) && (step = unsent.pop());) {
        const refusal = await this.#send(`${id}-${step.index}`, sweep, step);
        if (!refusal) continue;
        done += step.seconds;
        yield { index: step.index, outcome: refusal };
      }
      if (this.#open.size > 0 && this.#ended.size === 0) await this.#pause(nextRound - performance.now());
      if (performance.now() >= nextRound) {
        workers = await this.#countWorkers();
        nextRound = performance.now() + ROUND_MILLISECONDS;
        for (const jobId of this.#open.keys()) this.#ended.add(jobId);
      }
      for (const [jobId, step] of [...this.#open]) {
        if (!this.#ended.delete(jobId)) continue;
        const job = await this.#queue.getJob(jobId);
        if (job && !job.finishedOn) continue;
        this.#open.delete(jobId);
        // Redis has lost it, or a second run of this sweep has collected it.
        if (!job) unsent.push(step);
        else {
          if (job.returnvalue) yield { index: step.index, outcome: job.returnvalue };
          else failures.push(`At ${job.name}: ${job.failedReason}`);
          done += step.seconds;
          await this.#queue.remove(jobId);
        }
        this.#ended.delete(jobId);
      }
      const begun = [...this.#open.values()].reduce((sum, { seconds, fraction }) => sum + seconds * fraction, 0);
      if (workers > 0) report?.({ stage: this.#stage, fraction: Math.min(1, (done + begun) / total) });
    }
  }

  /** A sample whose scene is invalid is not sent: its refusal is returned. */
  async #send(jobId: string, sweep: Sweep, step: Step): Promise<SampleOutcome | undefined> {
    let data: SampleJob;
    try {
      data = { version: exactVersion(), ...taskAt(sweep, step.index) };
    } catch (error) {
      return refusalOf(error);
    }
    this.#open.set(jobId, { ...step, fraction: 0 });
    await this.#queue.add(placeText(sweep, placeAt(sweep, step.index)), data, { jobId });
    return undefined;
  }

  /** Until a job ends, or the time is up. */
  #pause(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}

export const openDispatcher = async (address: QueueAddress, onNotice: (text: string) => void): Promise<Dispatcher> =>
  new Dispatcher(address.name, await connect(address, onNotice), onNotice);
