import type { Cost, Progress } from '../../shared/results/results.ts';

/** At first, the estimate counts for as much as watching this share of the work, whose start is slow on cold code. */
const TRUST = 0.15;

/** What new threads spend on compiling the solver, whatever the scene. */
const COMPILE_SECONDS = 0.4;

export const onNewThreads = (cost: Cost): Cost => ({ ...cost, seconds: cost.seconds + COMPILE_SECONDS });

/** Adds `secondsLeft` to each report. It starts from `expected`, if that is known, and leans ever more on the clock. */
export function withTimeLeft(
  onProgress: ((progress: Progress) => void) | undefined,
  expected?: number,
  now: () => number = () => performance.now(),
): ((progress: Progress) => void) | undefined {
  const start = now();
  return (
    onProgress &&
    (({ stage, fraction }) => {
      const trust = expected === undefined ? 0 : TRUST * (1 - fraction) ** 2;
      const whole = ((now() - start) / 1000 + trust * (expected ?? 0)) / (fraction + trust);
      onProgress({ stage, fraction, ...(Number.isFinite(whole) && { secondsLeft: (1 - fraction) * whole }) });
    })
  );
}
