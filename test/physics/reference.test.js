import { describe, expect, test } from 'vitest';
import { AUSTIN_CASES, austinError, hasAustinData } from '../reference/austin.js';
import { CASES, compare, DISH_CASES } from '../reference/compare.js';
import { useEngine } from './harness.js';

const { engine } = useEngine();

test.each([
  ...CASES.map((name) => [name, 'standard']),
  ...['dipole', 'paper', 'plate-wave'].flatMap((name) => [
    [name, 'fine'],
    [name, 'collocation'],
  ]),
  ['offset-pair', 'collocation'],
  ['offset-pair', 'fine'],
  ...DISH_CASES.flatMap((name) => [
    [name, 'standard'],
    [name, 'fine'],
  ]),
])('%s at %s is within tolerance, and its estimates are honest', async (name, level) => {
  const { errors, tolerances, points } = await compare(engine, name, level);
  for (const [kind, error] of Object.entries(errors)) expect(error, kind).toBeLessThan(tolerances[kind]);
  expect(points.length).toBeGreaterThan(10);
  for (const { kind, error, estimate, errorH, estimateH, uncertainty } of points) {
    expect(error, kind).toBeLessThan(3 * estimate + uncertainty);
    expect(errorH, kind).toBeLessThan(3 * estimateH + uncertainty);
    expect(Math.max(estimate, estimateH), kind).toBeLessThan(10 * tolerances[kind]);
  }
});

test.each(['paper', 'offset-pair', 'plate-wave', 'dishes/dish-backed', 'dishes/cassegrain'])(
  'a draft of %s is good to 1e-2 in open space',
  async (name) => {
    expect((await compare(engine, name, 'draft')).errors.open).toBeLessThan(1e-2);
  },
);

describe.skipIf(!hasAustinData)('Austin RCS Benchmark Suite', () => {
  test.each(AUSTIN_CASES)('$frequency Hz, $polarization', async (entry) => {
    expect(await austinError(engine, entry)).toBeLessThan(0.12);
  });
});
