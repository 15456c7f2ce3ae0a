// @ts-check
// Times mirrorfield against nec2c in one run, and prints the tables of docs/performance.md.
// Name groups to run only those. The exit status is 1 if a target is missed.
import { availableParallelism, cpus } from 'node:os';
import { benchCylinders, benchLargest } from './bench/cylinders.js';
import { benchDishes } from './bench/dishes.js';
import { benchEstimates } from './bench/estimates.js';
import { benchKernels } from './bench/kernels.js';
import { benchServer } from './bench/live.js';
import { benchMaps } from './bench/maps.js';
import { benchQueue } from './bench/queue.js';
import { Targets } from './bench/targets.js';

/** @type {Record<string, (targets: Targets) => void | Promise<void>>} */
const GROUPS = {
  maps: benchMaps,
  cylinders: benchCylinders,
  dishes: benchDishes,
  server: benchServer,
  queue: benchQueue,
  estimates: benchEstimates,
  kernels: benchKernels,
  largest: benchLargest,
};

const named = process.argv.slice(2);
/** @param {string} name */
const groupsOf = (name) => (name === '--quick' ? Object.keys(GROUPS).filter((group) => group !== 'largest') : [name]);
const chosen = named.length > 0 ? named.flatMap(groupsOf) : Object.keys(GROUPS);
const unknown = chosen.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown !== undefined) {
  console.error(`There is no group "${unknown}". The groups are ${Object.keys(GROUPS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}.`);
for (const name of chosen) await GROUPS[name](new Targets());
