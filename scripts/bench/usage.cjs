// Loaded ahead of a command, to report the most memory that its process held, and its processor time.
const { existsSync, readFileSync, writeSync } = require('node:fs');
const process = require('node:process');
const { isMainThread } = require('node:worker_threads');

const STATUS = '/proc/self/status';

/** On Linux, `maxRSS` starts from the size of the parent process. */
const peakKibibytes = () =>
  existsSync(STATUS)
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))?.[1])
    : process.resourceUsage().maxRSS;

function report() {
  const { user, system } = process.cpuUsage();
  writeSync(2, `peak bytes ${1024 * peakKibibytes()}\nprocessor microseconds ${user + system}\n`);
}

if (isMainThread) process.once('exit', report);
