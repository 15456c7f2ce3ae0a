// What the command and the workers agree on: the queue's name, and what a job holds.
import type { JobsOptions } from 'bullmq';
import { z } from 'zod';
import { INPUT_LIMITS } from '../../../shared/input-limits.ts';
import type { SampleTask } from '../../../shared/sweep/sample.ts';
import { exactVersion } from '../version.ts';

export interface SampleJob extends SampleTask {
  version: string;
}

/** Each version has a queue of its own, so that a worker left behind takes no job from the others. */
export const queueName = (): string => `mirrorfield-${exactVersion()}`;

/** A worker's name is that of its queue. BullMQ ends the name of the worker's connection with it. */
export const workerVersions = (clientList: string): string[] =>
  [...clientList.matchAll(/ name=\S*:w:mirrorfield-(\S+)/g)].map(([, version]) => version);

/** The command removes each job that it has collected. These bounds are for the jobs of one that was interrupted. */
const UNCOLLECTED = { age: 24 * 3600, count: 1000 };

export const JOB_OPTIONS: JobsOptions = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 500 },
  removeOnComplete: UNCOLLECTED,
  removeOnFail: UNCOLLECTED,
};

/** The scene is left to the reader of scene files. */
export const JOB_SHAPE = z.strictObject({
  version: z.string(),
  scene: z.unknown(),
  points: z.array(z.tuple([z.number(), z.number(), z.number()])).max(INPUT_LIMITS.points),
  reference: z.number().positive(),
});
