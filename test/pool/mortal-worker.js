// The real worker, with two additions: a task that takes a set time, and an end on cue.
import runTask from '../../dist/server/pool/worker.js';

export default function run(message) {
  const { name, input } = message;
  const deaths = input.deaths ?? input.job?.plan.deaths;
  if (deaths && Atomics.sub(deaths, 0, 1) > 0) process.exit(1);
  if (name !== 'wait') return runTask(message);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, input.milliseconds);
  return { output: input.label };
}
