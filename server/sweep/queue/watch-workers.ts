// Tells when a queue has no worker, and why that may be.
import type { Redis } from 'ioredis';
import { listed } from '../../../shared/text/wording.ts';
import { exactVersion } from '../version.ts';
import { workerVersions } from './jobs.ts';

/** Workers that were started with the command, or that lost Redis with it, get this long to appear. */
const GRACE_MILLISECONDS = 2000;
/** Assumed where Redis does not let its clients be listed. */
const UNSEEN_WORKERS = 32;

function absenceText(name: string, others: string[]): string {
  const found = `No worker is on ${name}`;
  if (others.length === 0) return `${found}. Waiting for one: start it with mirrorfield worker --queue ${name}`;
  const versions = listed([...new Set(others)], 'and');
  return `${found} with this version, ${exactVersion()}; those there have ${versions}. Waiting for one.`;
}

/** Each call counts the workers of this version. An absence is told once, when it has lasted. */
export function workerCounter(redis: Redis, name: string, onNotice: (text: string) => void): () => Promise<number> {
  let absence: { since: number; isTold: boolean } | undefined;
  redis.on('ready', () => (absence = undefined));
  return async () => {
    const clients = await redis.client('LIST').catch(() => undefined);
    if (typeof clients !== 'string') return UNSEEN_WORKERS;
    const versions = workerVersions(clients);
    const count = versions.filter((version) => version === exactVersion()).length;
    absence = count > 0 ? undefined : (absence ?? { since: performance.now(), isTold: false });
    if (absence && !absence.isTold && performance.now() - absence.since >= GRACE_MILLISECONDS) {
      absence.isTold = true;
      onNotice(absenceText(name, versions));
    }
    return count;
  };
}
