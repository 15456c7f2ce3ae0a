// Loaded ahead of a command, to report the most memory that its process held.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const STATUS = '/proc/self/status';

/** On Linux, `maxRSS` starts from the size of the parent process. */
const peakKibibytes = () =>
  existsSync(STATUS)
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))?.[1])
    : process.resourceUsage().maxRSS;

if (isMainThread) process.once('exit', () => writeSync(2, `peak bytes ${1024 * peakKibibytes()}\n`));
