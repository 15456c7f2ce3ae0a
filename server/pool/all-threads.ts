// Puts every thread on one job, a slice of time at once.
import { IDLE, type Scheduler } from './scheduler.ts';
import type { Work } from './shared-work.ts';

/** How long a thread stays on a job while other work waits. */
const SLICE_MILLISECONDS = { urgent: 50, idle: 5 };
const REPORT_MILLISECONDS = 100;

/** Repeats `slice` on each thread until it gives true, and calls `report` meanwhile. */
export async function onAllThreads(
  { threads }: Scheduler,
  { urgency, signal }: Required<Work>,
  report: () => void,
  slice: (milliseconds: number, signal: AbortSignal) => Promise<boolean>,
): Promise<void> {
  signal.throwIfAborted();
  // If one thread fails, the others may be waiting for its step, and must be told to stop.
  const stop = new AbortController();
  const abort = (): void => stop.abort(signal.reason);
  signal.addEventListener('abort', abort);
  const timer = setInterval(report, REPORT_MILLISECONDS);
  const lane = async (): Promise<void> => {
    while (!(await slice(SLICE_MILLISECONDS[urgency.priority === IDLE ? 'idle' : 'urgent'], stop.signal)));
  };
  try {
    report();
    await Promise.all(Array.from({ length: threads }, lane));
  } finally {
    clearInterval(timer);
    signal.removeEventListener('abort', abort);
    stop.abort();
  }
}
