import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clearance, distanceToSheet, sheetY } from '../../shared/scene/geometry.ts';

const between = (least, most) => fc.integer({ min: 100 * least, max: 100 * most }).map((value) => value / 100);
const sheets = (curvature) =>
  fc.record({
    centreX: between(-2, 2),
    centreZ: between(-1, 1),
    halfWidth: between(0.25, 2),
    halfHeight: between(0.25, 1),
    level: between(-2, 2),
    curvature,
  });
const mirrors = sheets(fc.oneof(fc.constant(0), between(0.25, 2)));
const across = (sheet, count) =>
  Array.from({ length: count + 1 }, (_, i) => sheet.centreX + sheet.halfWidth * ((2 * i) / count - 1));

/** A search can only overshoot the least distance, and by no more than its step. */
function expectLeast(value, searched, step) {
  expect(value).toBeLessThanOrEqual(Math.min(...searched) + 1e-9);
  expect(value).toBeGreaterThan(Math.min(...searched) - step);
}

test('the distance to a sheet is the least over its points', () => {
  const property = fc.property(mirrors, between(-4, 4), between(-4, 8), between(-3, 3), (sheet, x, y, z) => {
    const beyond = Math.max(0, Math.abs(z - sheet.centreZ) - sheet.halfHeight);
    expectLeast(
      distanceToSheet(sheet, [x, y, z]),
      across(sheet, 4000).map((t) => Math.hypot(t - x, sheetY(sheet, t) - y, beyond)),
      0.01,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a strip's clearance is the least distance from any of its points", () => {
  const property = fc.property(sheets(fc.constant(0)), mirrors, (strip, mirror) => {
    const z = Math.min(Math.max(mirror.centreZ, strip.centreZ - strip.halfHeight), strip.centreZ + strip.halfHeight);
    expectLeast(
      clearance(strip, mirror),
      across(strip, 400).map((x) => distanceToSheet(mirror, [x, strip.level, z])),
      0.01,
    );
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
