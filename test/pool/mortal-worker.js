// The real worker, with additions: an end on cue, a start that fails on cue, and tasks that only tests need.
import { getEnvironmentData } from 'node:worker_threads';
import { pack, unpack } from '../../dist/server/pool/parcel.js';
import runTask from '../../dist/server/pool/worker.js';

const stillborn = getEnvironmentData('stillborn');
if (stillborn?.[0] === 1) throw new Error('no room for a thread');
if (stillborn?.[0] === 2) process.exit(1);

const tasks = {
  wait({ milliseconds, label }) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    return label;
  },
  markEnds(input) {
    for (const view of input.views) view[view.length - 1] = 7;
    return input;
  },
};

export default function run(parcel) {
  const { name, input } = parcel.contents;
  const deaths = input.deaths ?? input.job?.basis.deaths;
  if (deaths && Atomics.sub(deaths, 0, 1) > 0) process.exit(1);
  return name in tasks ? pack({ output: tasks[name](unpack(parcel).input) }) : runTask(parcel);
}
