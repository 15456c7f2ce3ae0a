// @ts-check
// Rows that set a measurement against its target. A miss makes the exit status 1.
import { lazy } from '../../dist/shared/lazy.js';
import { duration, figure, heading, median, megabytes, row } from './measure.js';
import { timePeerSolve } from './peer.js';

/** @param {number} share */
const shareOfT = (share) => (share < 0.5 ? `T/${figure(1 / share)}` : `${figure(share)} T`);

export class Targets {
  /** T, in seconds. Each group of the benchmark takes its own, since a shared machine's speed drifts. */
  #unit = lazy(() => median([0, 1, 2].map(timePeerSolve)));

  /** Begins a table whose times are given in T. */
  beginInT() {
    console.log(`\nT = ${figure(this.#unit())} s.`);
    this.begin();
  }

  begin() {
    heading('Work', 'Measured', 'Ratio', 'Target', 'Met');
  }

  /**
   * @param {string} work
   * @param {{ measured: string, ratio?: string, goal: string, met: boolean }} outcome
   */
  row(work, { measured, ratio = '', goal, met }) {
    row(work, measured, ratio, goal, met ? 'yes' : '**no**');
    if (!met) process.exitCode = 1;
  }

  /**
   * @param {string} work
   * @param {number} seconds
   * @param {number} share Of T.
   */
  time(work, seconds, share) {
    const ratio = seconds / this.#unit();
    const goal = `≤ ${shareOfT(share)}`;
    this.row(work, { measured: duration(seconds), ratio: shareOfT(ratio), goal, met: ratio <= share });
  }

  /**
   * A time that has no target.
   * @param {string} work
   * @param {number} seconds
   */
  aside(work, seconds) {
    row(work, duration(seconds), shareOfT(seconds / this.#unit()), '', '');
  }

  /**
   * Of the work in the row above.
   * @param {number} bytes
   * @param {number} most
   */
  memory(bytes, most) {
    this.row('Its memory', { measured: megabytes(bytes), goal: `≤ ${most / 1e9} GB`, met: bytes <= most });
  }

  /**
   * @param {string} work
   * @param {string} measured
   * @param {number} ratio
   * @param {number} least
   */
  speedUp(work, measured, ratio, least) {
    this.row(work, { measured, ratio: `${figure(ratio)} ×`, goal: `≥ ${least} ×`, met: ratio >= least });
  }

  /**
   * @param {string} work
   * @param {number} error
   * @param {number} most
   */
  error(work, error, most) {
    this.row(work, { measured: error.toExponential(1), goal: `≤ ${most.toExponential(0)}`, met: error <= most });
  }
}
