import { expect, it } from 'vitest';
import { breaches } from './breaches.js';

const recorded = { unknowns: 10, units: 'mm', feeds: [{ impedance: [100, 0] }], peak: { gainDbi: 13, theta: 75 } };

it.each([
  { extra: 1, feeds: [{ impedance: [100, 0], direction: [0, 0, 1] }] },
  { unknowns: 12 },
  { feeds: [{ impedance: [100.2, 0.2] }] },
  { peak: { gainDbi: 13.01, theta: 75.1 } },
])('allows %j', (change) => expect(breaches(recorded, { ...recorded, ...change })).toEqual([]));

it.each([
  [{ unknowns: undefined }, 'unknowns'],
  [{ units: 'cm' }, 'units'],
  [{ feeds: [] }, 'feeds'],
  [{ feeds: [{ z: [100, 0] }] }, 'feeds.0.impedance'],
  [{ feeds: [{ impedance: [100, 0.4] }] }, 'feeds.0.impedance'],
  [{ feeds: [{ impedance: [100, NaN] }] }, 'feeds.0.impedance'],
  [{ feeds: [{ impedance: [[100, 0]] }] }, 'feeds.0.impedance'],
  [{ peak: { gainDbi: 13.02, theta: 75 } }, 'peak.gainDbi'],
  [{ peak: { gainDbi: 13, theta: 76 } }, 'peak.theta'],
  [{ peak: null }, 'peak'],
])('catches %j', (change, path) =>
  expect(breaches(recorded, { ...recorded, ...change }).map((line) => line.split(' ')[0])).toEqual([path]),
);
