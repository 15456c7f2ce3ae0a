// What a shape says of itself, against a search over its points.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { feedStrip, mirrorShape } from '../../shared/scene/geometry.ts';
import { clearance } from '../../shared/scene/shapes/clearance.ts';
import { flatShape } from '../../shared/scene/shapes/flat.ts';
import { AXIS_INDEX, distanceTo, liesIn, rimPoints, traceArc } from '../../shared/scene/shapes/shape.ts';
import { dot, minus, norm, plus, separation } from '../../shared/vectors.ts';

const between = (least, most) => fc.integer({ min: 100 * least, max: 100 * most }).map((value) => value / 100);
const vectors = (reach) => fc.tuple(...Array(3).fill(between(-reach, reach)));
const size = between(0.5, 3);
const mirror = (shape, sizes) =>
  fc.record({
    shape: fc.constant(shape),
    ...sizes,
    offset: fc.oneof(fc.constant(0), between(-1, 1)),
    position: vectors(1),
  });
const mirrors = fc.oneof(
  mirror('parabolic', { focalLength: between(0.25, 2), width: size, height: size }),
  mirror('flat', { width: size, height: size }),
  mirror('paraboloid', { focalLength: between(0.25, 2), diameter: size }),
  mirror('disc', { diameter: size }),
  mirror('hyperboloid', { focalDistance: between(1, 3), eccentricity: between(1.5, 4), diameter: size }),
  mirror('ellipsoid', { focalDistance: between(3.25, 4), eccentricity: between(0.25, 0.5), diameter: size }),
);
const strips = fc.record({
  position: vectors(1),
  direction: vectors(1).filter((direction) => norm(direction) > 0),
  length: size,
  width: between(0.25, 0.5),
  round: fc.boolean(),
});
const descriptions = fc.oneof({ arbitrary: mirrors, weight: 3 }, { arbitrary: strips, weight: 1 });

function shapeOf(description) {
  if (description.shape) return mirrorShape(description);
  const flat = feedStrip(description);
  return flatShape(description.round ? { ...flat, halfWidth: flat.halfHeight, round: true } : flat);
}

const shares = (count) => Array.from({ length: count + 1 }, (_, i) => i / count);
const pointsOf = (shape, count) =>
  shares(count).flatMap((a) => shares(count).map((b) => shape.pointAt([2 * a - 1, 2 * b - 1])));
const least = (points, measure) => points.reduce((best, point) => Math.min(best, measure(point)), Infinity);
const forShapes = (seed, numRuns, others, check) =>
  fc.assert(
    fc.property(descriptions, ...others, (description, ...rest) => check(shapeOf(description), ...rest)),
    { seed, numRuns },
  );

/** A search can only overshoot the least distance, and by no more than its step. */
function expectLeast(value, searched, step) {
  expect(value).toBeLessThanOrEqual(searched + 1e-9);
  expect(value).toBeGreaterThan(searched - step);
}

test('the nearest point of a shape, and of its rim, is the nearest of all their points', () =>
  forShapes(1, 200, [vectors(4)], (shape, point) => {
    const distance = (other) => separation(other, point);
    expectLeast(distanceTo(shape, point), least(pointsOf(shape, 100), distance), 0.01);
    expectLeast(distance(shape.nearestOnRim(point)), least(rimPoints(shape, 2000), distance), 0.01);
  }));

test('the bounds hold a shape tightly', () =>
  forShapes(2, 100, [], (shape) => {
    const points = [...pointsOf(shape, 40), ...rimPoints(shape, 400)];
    for (const i of [0, 1, 2]) {
      expectLeast(
        shape.bounds[0][i],
        least(points, (point) => point[i]),
        0.01,
      );
      expectLeast(
        -shape.bounds[1][i],
        least(points, (point) => -point[i]),
        0.01,
      );
    }
  }));

test('the way out from a rim is tangent to the shape, and leaves it at full speed', () =>
  forShapes(3, 200, [between(-1, 1), fc.constantFrom(-1, 1), fc.boolean()], (shape, along, side, turned) => {
    const place = turned ? [side, along] : [along, side];
    const [point, outward] = [shape.pointAt(place), shape.outwardAt(place)];
    expect(dot(outward, shape.normalAt(point))).toBeCloseTo(0, 12);
    expect(distanceTo(shape, plus(point, outward, 1e-6)) / 1e-6).toBeCloseTo(1, 5);
  }));

test('a plane’s traces lie on the shape, end where it meets the rim, and miss no crossing', () =>
  forShapes(4, 300, [fc.constantFrom('x', 'y', 'z'), between(0.25, 0.75)], (shape, axis, share) => {
    const i = AXIS_INDEX[axis];
    const plane = { axis, position: shape.bounds[0][i] + (share + 1e-3) * minus(...shape.bounds.toReversed())[i] };
    const arcs = shape.traces(plane).map((trace) => traceArc(trace, plane));
    if (liesIn(shape, plane)) return void expect(arcs).toEqual([]);
    for (const point of arcs.flatMap((arc) => shares(8).map(arc))) expect(distanceTo(shape, point)).toBeLessThan(1e-9);

    const ends = arcs.flatMap((arc) => [arc(0), arc(1)]);
    const onRim = shape.rimPlaces(plane).map(shape.pointAt);
    for (const point of onRim) expect(least(ends, (end) => separation(end, point))).toBeLessThan(1e-9);
    const rim = rimPoints(shape, 2000).map((point) => point[i] > plane.position);
    expect(onRim).toHaveLength(rim.filter((above, k) => above !== rim.at(k - 1)).length);

    const traced = arcs.flatMap((arc) => shares(400).map((t) => arc(Math.sin((t * Math.PI) / 2) ** 2)));
    const grid = pointsOf(shape, 30);
    const crossings = grid.flatMap((point, k) =>
      [k % 31 < 30 && grid[k + 1], grid[k + 31]]
        .filter((next) => next && next[i] > plane.position !== point[i] > plane.position)
        .map((next) => plus(point, minus(next, point), (plane.position - point[i]) / (next[i] - point[i]))),
    );
    expect(crossings.length).toBeGreaterThan(0);
    for (const point of crossings) expect(least(traced, (other) => separation(other, point))).toBeLessThan(0.02);
  }));

test('a shape’s outline reaches its bounds along every axis', () =>
  forShapes(5, 200, [fc.constantFrom('x', 'y', 'z')], (shape, axis) => {
    const points = shape.outline(axis).flatMap((arc) => shares(200).map(arc));
    for (const i of [0, 1, 2].filter((other) => other !== AXIS_INDEX[axis])) {
      expectLeast(
        shape.bounds[0][i],
        least(points, (point) => point[i]),
        0.001,
      );
      expectLeast(
        -shape.bounds[1][i],
        least(points, (point) => -point[i]),
        0.001,
      );
    }
  }));

test('the clearance of two shapes is a true distance between them, within the search’s slack of the least', () =>
  forShapes(6, 200, [descriptions], (shape, description) => {
    const other = shapeOf(description);
    const { distance, point } = clearance(shape, other);
    const searched = least([...pointsOf(shape, 40), ...rimPoints(shape, 400)], (each) => distanceTo(other, each));
    expect(0.85 * distance).toBeLessThanOrEqual(searched + 1e-9);
    expect(distanceTo(shape, point)).toBeLessThan(1e-9);
    expect(distanceTo(other, point)).toBeCloseTo(distance, 4);
  }));

test('two shapes that share a point have no clearance', () =>
  forShapes(7, 300, [descriptions, vectors(1), vectors(1)], (shape, description, here, there) => {
    const shift = minus(shape.pointAt(here.slice(1)), shapeOf(description).pointAt(there.slice(1)));
    const other = shapeOf({ ...description, position: plus(description.position, shift) });
    expect(clearance(shape, other).distance).toBeLessThan(5e-7);
  }));

test('a plate that cuts a dish along a ring has no clearance, and one that stops short has its gap', () => {
  const dish = mirrorShape({ shape: 'paraboloid', focalLength: 2.4, diameter: 6, offset: 0 });
  const gap = (diameter, y) =>
    clearance(mirrorShape({ shape: 'disc', diameter, offset: 0, position: [0, y, 0] }), dish).distance;
  for (const share of shares(200)) {
    for (const diameter of [5.9, 13]) expect(gap(diameter, -2.4 + 0.9 * share)).toBeLessThan(5e-7);
  }
  expect(gap(13, -1.4525)).toBeCloseTo(0.01, 9);
});
