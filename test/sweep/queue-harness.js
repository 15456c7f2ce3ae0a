import { Queue, QueueEvents } from 'bullmq';
import { onTestFinished } from 'vitest';
import { queueName } from '../../dist/server/sweep/queue/jobs.js';
import { hasRedis, startRedis } from '../../scripts/redis.js';
import { start } from '../cli/harness.js';

export const isSkipped = !hasRedis();
if (isSkipped) {
  const absence = 'redis-server is not installed, so the queue cannot be tested';
  if (process.env.CI === 'true') throw new Error(absence);
  process.stderr.write(`\nSKIPPED: ${absence}.\n\n`);
}

/** A command that is killed when the test ends. */
export function launch(args, options) {
  const command = start(args, options);
  onTestFinished(() => command.child.kill('SIGKILL'));
  return command;
}

/** A Redis for this test alone, with the test's own view of the queue. */
export async function useQueue({ password } = {}) {
  const redis = await startRedis(password ? ['--requirepass', password] : []);
  onTestFinished(redis.close);
  const url = password ? redis.url.replace('//', `//:${encodeURIComponent(password)}@`) : redis.url;
  const connection = { host: '127.0.0.1', port: redis.port, password, retryStrategy: () => 50 };
  const queue = new Queue(queueName(), { connection });
  const events = new QueueEvents(queueName(), { connection, lastEventId: '0' });
  for (const client of [queue, events]) client.on('error', () => undefined);
  onTestFinished(() => Promise.all([queue.close(), events.close()]));

  async function worker() {
    const started = launch(['worker', '--queue', url, '--threads', '1']);
    await started.printed('stdout', /works for/);
    return started;
  }
  /** Resolves at the `count`th such event from now. */
  const after = (count, event) => new Promise((resolve) => events.on(event, () => --count === 0 && resolve()));
  return { redis, url, connection, queue, events, after, worker, twoWorkers: () => Promise.all([worker(), worker()]) };
}

/** Stops the workers, and gives what they printed. */
export async function stop(workers) {
  for (const { child } of workers) child.kill('SIGTERM');
  return Promise.all(workers.map(({ ended }) => ended));
}

export const solvedBy = (results) => results.flatMap(({ stderr }) => stderr.match(/^Solved .*(?= in )/gm) ?? []);
