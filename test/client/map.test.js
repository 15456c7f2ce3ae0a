import { pairs, sum } from 'd3';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { axisTicks, roundLength } from '../../client/map/axis-ticks.ts';
import { colourSamples, steadyRange } from '../../client/map/colouring.ts';
import { colourTable, TABLE_SIZE } from '../../client/map/palettes.ts';
import { cutArcs, linesOf } from '../../client/map/section.ts';
import { apart, project } from '../../client/map/space.ts';
import { pointOnPlane } from '../../shared/results/grid.ts';
import { distanceTo } from '../../shared/scene/shapes/shape.ts';
import { mirrorShape } from '../../shared/scene/geometry.ts';

describe('axis ticks', () => {
  it('are plain for a whole scene, and count from a reference near an edge', () => {
    const labels = ({ title, ticks }) => [title, ...ticks.map(({ label }) => label)];
    expect(labels(axisTicks('x', 'λ', [-5, 5], 2))).toEqual(['x (λ)', '−5', '0', '5']);
    expect(labels(axisTicks('x', 'λ', [2.499994, 2.500006], 2))).toEqual(['x − 2.5 λ, in 10⁻⁶ λ', '−5', '0', '5']);
  });

  it('stay short, and say where they stand, at any zoom', () => {
    const windows = [fc.integer({ min: -5e6, max: 5e6 }), fc.integer({ min: -70, max: 25 })];
    fc.assert(
      fc.property(...windows, (millionths, tenths) => {
        const [centre, span] = [millionths / 1e6, 10 ** (tenths / 10)];
        const { title, ticks } = axisTicks('x', 'λ', [centre - span / 2, centre + span / 2], 6);
        const [, sign, reference = 0] = /x ([−+]) ([\d.e-]+)/.exec(title) ?? [];
        const power = /10⁻(.)/.exec(title)?.[1];
        const size = power ? 10 ** -'⁰¹²³⁴⁵⁶⁷⁸⁹'.indexOf(power) : 1;
        expect(ticks.length).toBeGreaterThan(2);
        for (const { value, label } of ticks) {
          const read = (sign === '+' ? -reference : +reference) + size * label.replace('−', '-');
          expect(Math.abs(read - value)).toBeLessThan(1e-6 * span);
          expect(label.length).toBeLessThanOrEqual(5);
        }
      }),
      { seed: 2, numRuns: 1000 },
    );
  });

  it('round a scale bar down', () => expect([0.99, 1, 4.9, 7e-6].map(roundLength)).toEqual([0.5, 1, 2, 5e-6]));
});

describe('a section of the mirror', () => {
  const shape = mirrorShape({ shape: 'parabolic', focalLength: 1, width: 4, height: 2, offset: 0 });
  const cuts = (axis, position, window = [-9, 9, -9, 9]) =>
    linesOf(cutArcs(shape, { axis, position }), { axis, position }, window);

  it('is one line across, two lines before the vertex, and none past the rim', () => {
    expect(cuts('x', 1).flat(2)).toEqual([-0.75, -1, -0.75, 1]);
    expect(cuts('y', -0.75).flat(2)).toEqual([-1, -1, -1, 1, 1, -1, 1, 1]);
    expect([cuts('z', 1.1), cuts('x', 2.1), cuts('y', 0.1)]).toEqual([[], [], []]);
  });

  it('spends its points inside a tiny window, and ends on the edge', () => {
    const [profile] = cuts('z', 0, [2 - 1e-6, 2 + 1e-6, -1e-6, 1e-6]);
    expect(profile.at(-1)).toEqual([2, 0]);
    expect(profile[0][0]).toBeGreaterThan(2 - 2e-6);
  });
});

describe('a section of a round mirror', () => {
  const position = [0.3, -0.7, 0.1];
  const dish = mirrorShape({ shape: 'paraboloid', focalLength: 0.4, diameter: 3, offset: 0.2, position });
  const disc = mirrorShape({ shape: 'disc', diameter: 3, offset: 0, position });

  /** The lines in a window of 1e-6 around a point, which must pass through it and lie on the shape, chords and all. */
  function linesAround(shape, axis, point) {
    const plane = { axis, position: point['xyz'.indexOf(axis)] };
    const [u, v] = project(plane, point);
    const lines = linesOf(cutArcs(shape, plane), plane, [u - 5e-7, u + 5e-7, v - 5e-7, v + 5e-7]);
    for (const [a, b] of lines.flatMap((line) => pairs(line))) {
      for (const at of [a, b, [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]])
        expect(distanceTo(shape, pointOnPlane(plane, ...at))).toBeLessThan(1e-10);
    }
    return lines.map((line) => line.map((at) => [at[0] - u, at[1] - v]));
  }
  const lengthOf = (lines) => sum(lines.flatMap((line) => pairs(line, apart)));

  it.each(['x', 'y', 'z'])('ends on the rim at a zoom of 1e-6, on a plane of constant %s', (axis) => {
    const lines = linesAround(dish, axis, dish.pointAt([1, 0.6]));
    expect(Math.min(...lines.flat().map((at) => Math.hypot(...at)))).toBeLessThan(1e-10);
    expect(lengthOf(lines)).toBeGreaterThan(5e-7);
  });

  it.each([0.2, 0.37, 0.5])('has no gap where a ring runs upright, %d of the way out', (across) => {
    expect(lengthOf(linesAround(dish, 'y', dish.pointAt([across, 0]))) / 1.25e-6).toBeCloseTo(1, 4);
  });

  it('is the whole rim of a disc that lies in the plane', () => {
    const plane = { axis: 'y', position: position[1] };
    expect(lengthOf(linesOf(cutArcs(disc, plane), plane, [-2, 2, -2, 2]))).toBeCloseTo(3 * Math.PI, 2);
    expect(lengthOf(linesAround(disc, 'y', disc.pointAt([0.3, 1])))).toBeGreaterThan(1e-6);
  });
});

describe('colouring', () => {
  it('turns the rows over, clamps both ends, and keeps a colour apart for an edge', () => {
    const pixels = new Uint32Array(4);
    colourSamples(
      Float32Array.of(0, 0.1001, 1e9, NaN),
      2,
      { palette: 'inferno', scale: 'db', range: [-40, 0] },
      pixels,
    );
    const table = colourTable('inferno');
    expect([...pixels]).toEqual([TABLE_SIZE - 1, TABLE_SIZE, 0, TABLE_SIZE / 2].map((index) => table[index]));
  });

  it('holds a range against small drifts, and gives way to large ones', () => {
    expect(steadyRange([-30, 0], [-34, 2], 'db')).toEqual([-30, 0]);
    expect(steadyRange([-30, 0], [-30, 4], 'db')).toEqual([-30, 4]);
    expect(steadyRange([0, 1], [0, 1.2], 'linear')).toEqual([0, 1]);
    expect(steadyRange([0, 1], [0, 0.5], 'linear')).toEqual([0, 0.5]);
  });
});
