import { expect, test } from 'vitest';
import { estimateSweep } from '../../dist/server/pool/sweep.js';
import { withTimeLeft } from '../../dist/server/pool/time-left.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { SMALL, useEngine } from '../physics/harness.js';

const { engine, solve } = useEngine();

/** The seconds left at each fraction of a steady 60 s of work. */
function forecasts(expected, fractions) {
  const seen = [];
  let clock = 0;
  const report = withTimeLeft(
    ({ secondsLeft }) => seen.push(secondsLeft),
    expected,
    () => clock,
  );
  for (const fraction of fractions) {
    clock = 60_000 * fraction;
    report({ stage: 'fill', fraction });
  }
  return seen;
}

test('the time left starts from the estimate, and is corrected by the clock', () => {
  const [atStart, halfway, atEnd] = forecasts(6, [0, 0.5, 1]);
  expect([atStart, atEnd]).toEqual([expect.closeTo(6), 0]);
  expect(Math.abs(halfway / 30 - 1)).toBeLessThan(0.1);
  expect(forecasts(undefined, [0, 0.25])).toEqual([undefined, 45]);
});

test("a sweep's estimate is that of all its steps", () => {
  const scene = parseScene(SMALL);
  const frequencies = Array.from({ length: 40 }, (_, i) => (3 + i / 100) * 1e8);
  const [one, all] = [[frequencies[20]], frequencies].map((list) => estimateSweep(engine, scene, list).seconds);
  expect(Math.abs(all / one / 40 - 1)).toBeLessThan(0.2);
});

test("a distant feed's pattern has an estimate and progress, and its power still balances", async () => {
  const solution = await solve({ feeds: [{}, { position: [150, 0, 0] }] });
  expect(engine.estimateRadiation(solution.scene)).toBeGreaterThan(
    50 * engine.estimateRadiation(parseScene({ feeds: [{}] })),
  );
  const reports = [];
  const { radiatedPower } = await engine.radiation(solution, { onProgress: (report) => reports.push(report) });
  expect(radiatedPower / solution.result.acceptedPower).toBeCloseTo(1, 5);
  expect(reports.length).toBeGreaterThan(1);
  expect(reports.at(-1)).toEqual({ stage: 'field', fraction: 1, secondsLeft: 0 });
});
