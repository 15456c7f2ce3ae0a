// Loaded ahead of a command, to report the most memory that its process held.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.once('exit', () => writeSync(2, `peak bytes ${1024 * process.resourceUsage().maxRSS}\n`));
