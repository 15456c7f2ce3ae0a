// The entry point of the pool's threads.
import { InputError } from '../../shared/errors.ts';
import { forgetJob } from './factor-steps.ts';
import { type TaskMessage, type TaskReply, tasks } from './tasks.ts';

export default function runTask({ name, input, cancelled }: TaskMessage): TaskReply {
  const checkpoint = (): void => {
    if (Atomics.load(cancelled, 0) !== 0) throw new Error('Cancelled');
  };
  if (name === 'solve') forgetJob();
  try {
    return { output: (tasks[name] as (input: unknown, checkpoint: () => void) => unknown)(input, checkpoint) };
  } catch (error) {
    forgetJob();
    if (!(error instanceof Error)) throw error;
    const key = error instanceof InputError ? error.key : undefined;
    return { failure: { input: error instanceof InputError, message: error.message, key, stack: error.stack } };
  }
}
