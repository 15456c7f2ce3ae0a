// How a thread of the pool answers a task.
import { InputError } from '../../shared/errors.ts';
import { KernelMemoryError } from '../kernels/memory-size.ts';
import { Unsettled } from '../physics/numerics/unsettled.ts';
import { tuneCompiler } from './compiler-tuning.ts';
import { forgetJob } from './factor-steps.ts';
import { pack, type Parcel, unpack } from './parcel.ts';
import { type TaskMessage, type TaskReply, tasks, type TurnIsOver } from './tasks.ts';

/** Handing a job out again costs milliseconds, so a thread stays on it while no one waits. */
const LONGEST_TURN_MILLISECONDS = 3000;

function replyTo({ name, input, cancelled, waiting }: TaskMessage): TaskReply {
  tuneCompiler();
  const checkpoint = (): void => {
    if (Atomics.load(cancelled, 0) !== 0) throw new Error('Cancelled');
  };
  if (name === 'solve' || name === 'iterate') forgetJob();
  const start = performance.now();
  const turnIsOver: TurnIsOver = (milliseconds) =>
    performance.now() - start >= (Atomics.load(waiting, 0) > 0 ? milliseconds : LONGEST_TURN_MILLISECONDS);
  const task = tasks[name] as (input: unknown, checkpoint: () => void, turnIsOver: TurnIsOver) => unknown;
  try {
    return { output: task(input, checkpoint, turnIsOver) };
  } catch (error) {
    forgetJob();
    if (!(error instanceof Error)) throw error;
    const { message, stack } = error;
    const key = error instanceof InputError ? error.key : undefined;
    const largerBytes = error instanceof KernelMemoryError ? error.largerBytes : undefined;
    return {
      failure: {
        input: error instanceof InputError,
        unsettled: error instanceof Unsettled,
        message,
        key,
        stack,
        largerBytes,
      },
    };
  }
}

export default (parcel: Parcel<TaskMessage>): Parcel<TaskReply> => pack(replyTo(unpack(parcel)));
