// A connection to Redis that must open at once, and after that outlasts any outage.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { InputError } from '../../../shared/errors.ts';
import { faultOf } from '../../formats/file-faults.ts';
import type { QueueAddress } from '../address.ts';

const ANSWER_SECONDS = 5;
const RETRY_MILLISECONDS = 500;
/** After this silence, a link counts as dead. BullMQ's own blocking reads last at most 10 s. */
const SILENCE_MILLISECONDS = 15_000;

export interface Connection {
  redis: Redis;
  /** An error's cause, fit to print. */
  describe: (error: unknown) => string;
  /** Waits for `work`, but not on a Redis that is away. */
  briefly: (work: Promise<unknown>) => Promise<void>;
}

/**
 * Throws if Redis does not answer within seconds. Later, `onNotice` hears of each loss and each return.
 * The client's own errors carry the command that failed, password and all: none is thrown on, or kept as a cause.
 */
export async function connect({ name, options }: QueueAddress, onNotice: (text: string) => void): Promise<Connection> {
  const describe = (error: unknown): string => {
    const text = faultOf(error instanceof AggregateError ? error.errors[0] : error).replace(/\.$/, '');
    return options.password ? text.replaceAll(options.password, '***') : text;
  };
  const redis = new Redis({
    ...options,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
    socketTimeout: SILENCE_MILLISECONDS,
    disconnectTimeout: 0,
  }).on('error', () => undefined);

  const deadline = AbortSignal.timeout(1000 * ANSWER_SECONDS);
  const fault = await once(redis, 'ready', { signal: deadline }).then(
    () => undefined,
    (error: unknown) => (deadline.aborted ? `no answer in ${ANSWER_SECONDS} s` : describe(error)),
  );
  if (fault !== undefined) {
    redis.disconnect();
    if (/WRONGPASS|NOAUTH|invalid password/.test(fault)) {
      throw new InputError(`Redis at ${name} ${options.password ? 'refused the password' : 'needs a password'}.`);
    }
    throw new Error(`Cannot reach Redis at ${name}: ${fault}.`);
  }

  let isLost = false;
  redis.on('reconnecting', () => {
    if (!isLost) onNotice(`Lost Redis at ${name}. Trying again until it is back.`);
    isLost = true;
  });
  redis.on('ready', () => {
    if (isLost) onNotice(`Redis at ${name} is back.`);
    isLost = false;
  });
  const briefly = async (work: Promise<unknown>): Promise<void> => {
    const limit = setTimeout(isLost ? 0 : 1000 * ANSWER_SECONDS, undefined, { ref: false });
    await Promise.race([work.catch(() => undefined), limit]);
  };
  return { redis, describe, briefly };
}
