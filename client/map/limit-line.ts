// The contour of an exposure limit, traced frame by frame, so that it sharpens as the tiles arrive.
import { contours, sort } from 'd3';
import type { Window } from '../../shared/results/grid.ts';
import { clamp } from '../../shared/vectors.ts';
import type { Frame } from '../../shared/wire/protocol.ts';
import type { Point } from './space.ts';
import type { Picture } from './tile-stream.ts';

/** Logarithms cross more evenly between samples, and a bounded one suits zeros and edges. */
const FARTHEST_LOG = 30;

const traced = new WeakMap<Frame, { level: number; lines: Point[][] }>();

/** The runs of consecutive points that pass a test. */
function runsOf(points: Point[], kept: (point: Point) => boolean): Point[][] {
  const runs: Point[][] = [[]];
  for (const point of points) {
    if (kept(point)) runs[runs.length - 1].push(point);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 1);
}

function trace({ values, width, height, window: [u0, u1, v0, v1] }: Frame, level: number): Point[][] {
  // NaN, on an edge, is above any level.
  const isUnder = (value: number): boolean => value < level;
  if (values.every(isUnder) || !values.some(isUnder)) return [];
  const excess = Array.from(values, (value) =>
    Number.isNaN(value) ? FARTHEST_LOG : clamp(Math.log(value / level), -FARTHEST_LOG, FARTHEST_LOG),
  );
  const rings = contours().size([width, height]).contour(excess, 0).coordinates.flat() as Point[][];
  // d3 closes each ring along the frame's border, where there is no contour.
  return rings
    .flatMap((ring) => runsOf(ring, ([x, y]) => x > 0 && x < width && y > 0 && y < height))
    .map((run) => run.map(([x, y]): Point => [u0 + ((u1 - u0) * x) / width, v0 + ((v1 - v0) * y) / height]));
}

function linesIn(frame: Frame, level: number): Point[][] {
  let known = traced.get(frame);
  if (known?.level !== level) traced.set(frame, (known = { level, lines: trace(frame, level) }));
  return known.lines;
}

const holds = ([u0, u1, v0, v1]: Window, [u, v]: Point): boolean => u >= u0 && u < u1 && v >= v0 && v < v1;

/** Where the samples cross `level`, in the picture's plane. Each place is taken from the finest frame that has it. */
export function limitLines({ cover, tiles }: Picture, level: number): Point[][] {
  const frames = sort([cover, ...tiles], ({ address }) => address?.level ?? -Infinity);
  return frames.flatMap((frame) => {
    const finer = tiles.filter(({ address }) => address.level > (frame.address?.level ?? -Infinity));
    const lines = linesIn(frame, level);
    const inSight = (point: Point): boolean => !finer.some(({ window }) => holds(window, point));
    return finer.length === 0 ? lines : lines.flatMap((line) => runsOf(line, inSight));
  });
}
