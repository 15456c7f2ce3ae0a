import { Command, Option } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { ACCURACIES, METHODS } from '../../shared/scene/keys.ts';
import { oneLine } from '../../shared/text/wording.ts';
import { readAddress } from '../sweep/address.ts';
import { loadQueue } from '../sweep/load-queue.ts';
import { exactVersion } from '../sweep/version.ts';
import { queueWhilePaused } from '../system.ts';
import { examples, from, wholeNumber, type CommonOptions } from './options.ts';
import { print, warn } from './output.ts';
import { stopRequest } from './stop-request.ts';

interface WorkerOptions extends CommonOptions {
  queue?: string;
}

const CLOSING_MS = 500;

async function work({ queue, threads: wanted, method, accuracy, json, quiet }: WorkerOptions): Promise<void> {
  if (queue === undefined) throw new InputError('Say where the queue is, with --queue redis://HOST:PORT.');
  const address = from('--queue', () => readAddress(queue));
  if (method ?? accuracy) warn('Each sweep sets its own method and accuracy, so a worker’s are ignored.');
  const parent = process.ppid;
  // A paused terminal must not stop the renewal of a job's lock.
  queueWhilePaused(process.stderr);
  const { createEngine } = await import('../pool/engine.ts');
  const engine = createEngine({ threads: wanted });
  try {
    const { startWorker } = await loadQueue();
    const onJob = (text: string): void => {
      if (!quiet) process.stderr.write(`${oneLine(text)}\n`);
    };
    const worker = await startWorker(engine, address, { onJob, onNotice: warn });
    const stopped = stopRequest(parent);
    const [version, { threads }] = [exactVersion(), engine.stats()];
    const ready = `mirrorfield ${version} works for ${address.name} on ${threads} thread${threads > 1 ? 's' : ''}`;
    print(json ? JSON.stringify({ queue: address.name, version, threads }) : ready);
    await stopped;
    await worker.close();
  } finally {
    await engine.close();
    // A connection that still waits for Redis must not keep the process alive.
    setTimeout(() => process.exit(), CLOSING_MS).unref();
  }
}

export const workerCommand = (): Command =>
  new Command('worker')
    .description('compute the samples of sweeps from a queue, until stopped')
    .option('--queue <address>', 'redis://HOST:PORT, as given to sweep')
    .option(
      '--threads <count>',
      'threads to work on (default: the cores within the CPU quota; fewer if memory is short)',
      wholeNumber('--threads', 1, INPUT_LIMITS.threads),
    )
    .addOption(new Option('--method <method>').choices(METHODS).hideHelp())
    .addOption(new Option('--accuracy <accuracy>').choices(ACCURACIES).hideHelp())
    .option('--json', 'announce the worker in JSON')
    .option('-q, --quiet', 'print no line for each sample')
    .addHelpText('after', examples('worker --queue redis://localhost:6379', 'worker --queue redis://hub --threads 4'))
    .action(work);
