// A process's side of the queue: it takes one sample at a time, and solves it on all its threads.
import { type Job, UnrecoverableError, WaitingError, Worker } from 'bullmq';
import { z } from 'zod';
import type { Progress } from '../../../shared/results/results.ts';
import { parseScene } from '../../../shared/scene/schema.ts';
import { isRefused, type SampleOutcome } from '../../../shared/sweep/sample.ts';
import { checkReach } from '../../../shared/text/quantities.ts';
import { quote, rounded } from '../../../shared/text/wording.ts';
import type { Engine, WorkOptions } from '../../pool/engine-api.ts';
import { refusalOf, solveSample } from '../../pool/sweep-sample.ts';
import type { QueueAddress } from '../address.ts';
import { exactVersion } from '../version.ts';
import { connect } from './connection.ts';
import { JOB_SHAPE, queueName } from './jobs.ts';

/**
 * The threads do the work, so a living worker always renews its lock in time, and the lock can be short. The sample of
 * a dead one is taken up within `lockDuration` and two `stalledInterval`s. One that kills worker after worker fails.
 */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 2000, maxStalledCount: 5, runRetryDelay: 1000 };
const PROGRESS_MILLISECONDS = 1000;
const AFTER_AN_OUTAGE = /^(Socket timeout|Missing (key|lock) for job|could not renew lock)/;

export interface WorkerListeners {
  /** A line for each job. */
  onJob: (text: string) => void;
  onNotice: (text: string) => void;
}

/** A job is trusted no more than a file. A bad scene is the sample's outcome; a bad job fails, with no second try. */
async function solveJob(engine: Engine, data: unknown, work: WorkOptions): Promise<SampleOutcome> {
  const version = (data as { version?: unknown } | null)?.version;
  if (version !== exactVersion()) {
    throw new UnrecoverableError(`The job is from version ${quote(version)}, and this worker is ${exactVersion()}.`);
  }
  const job = JOB_SHAPE.safeParse(data);
  if (!job.success) throw new UnrecoverableError(`The job is malformed: ${z.prettifyError(job.error).slice(0, 200)}`);
  try {
    const scene = parseScene(job.data.scene);
    checkReach(job.data.points.flat(), scene);
    return await solveSample(engine, { ...job.data, scene }, work);
  } catch (error) {
    return refusalOf(error);
  }
}

function reporterFor(job: Job): (progress: Progress) => void {
  let last = performance.now();
  return ({ stage, fraction }) => {
    if (performance.now() - last < PROGRESS_MILLISECONDS) return;
    last = performance.now();
    job.updateProgress({ stage, fraction }).catch(() => undefined);
  };
}

/** Resolves once it is on the queue. `close` hands an unfinished sample back. */
export async function startWorker(
  engine: Engine,
  address: QueueAddress,
  { onJob, onNotice }: WorkerListeners,
): Promise<{ close: () => Promise<void> }> {
  const { redis, describe, briefly } = await connect(address, onNotice);
  const stop = new AbortController();

  async function perform(job: Job, token?: string): Promise<SampleOutcome> {
    const start = performance.now();
    try {
      const outcome = await solveJob(engine, job.data, { signal: stop.signal, onProgress: reporterFor(job) });
      const seconds = rounded((performance.now() - start) / 1000, 2);
      onJob(isRefused(outcome) ? `Refused ${job.name}: ${outcome.error}` : `Solved ${job.name} in ${seconds} s`);
      return outcome;
    } catch (error) {
      if (!stop.signal.aborted) throw error;
      await job.moveToWait(token);
      throw new WaitingError();
    }
  }

  const worker = new Worker(queueName(), perform, { connection: redis, name: queueName(), ...RECOVERY });
  worker.on('active', (job) => onJob(`Solving ${job.name}`));
  worker.on('failed', (job, error) => onNotice(`Failed at ${job?.name ?? 'a job'}: ${describe(error)}.`));
  worker.on('error', (error) => {
    // An outage is told once, by the connection. A job that it cost its lock is given out again.
    const isOutage = redis.status !== 'ready' || 'syscall' in error || AFTER_AN_OUTAGE.test(error.message);
    if (!isOutage) onNotice(`${describe(error)}.`);
  });
  const close = async (): Promise<void> => {
    const closing = worker.close();
    stop.abort();
    await briefly(closing);
    redis.disconnect();
  };
  const fault = await worker.waitUntilReady().then(() => undefined, describe);
  if (fault === undefined) return { close };
  await close();
  throw new Error(`Cannot use Redis at ${address.name}: ${fault}.`);
}
