// How a shape looks in the map's plane. Only what the window shows is followed closely, so it is exact at any zoom.
import type { Plane, Window } from '../../shared/results/grid.ts';
import { type Arc, liesIn, rimArcs, type Shape, traceArc } from '../../shared/scene/shapes/shape.ts';
import { apart, project, type Point } from './space.ts';

/** Shares of the window's size: how far a chord may stray from its arc, and how far outside lines are cut off. */
const [STRAY, MARGIN] = [5e-5, 1 / 8];
const FINEST_SHARE = 2 ** -50;

type Chord = [from: Point, to: Point];

/** The part of a chord inside a window, by Liang and Barsky's rule. */
function clipped([a, b]: Chord, window: Window): Chord[] {
  let [enter, leave] = [0, 1];
  for (const i of [0, 1]) {
    const [low, high] = [window[2 * i] - a[i], window[2 * i + 1] - a[i]];
    const step = b[i] - a[i];
    if (step === 0 && (low > 0 || high < 0)) return [];
    if (step === 0) continue;
    enter = Math.max(enter, Math.min(low / step, high / step));
    leave = Math.min(leave, Math.max(low / step, high / step));
  }
  const at = (share: number): Point => (share === 1 ? b : [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]);
  return enter < leave ? [[at(enter), at(leave)]] : [];
}

function chordsOf(at: (share: number) => Point, window: Window, tolerance: number, from = 0, to = 1): Chord[] {
  const half = (from + to) / 2;
  const [a, middle, b] = [at(from), at(half), at(to)];
  const reach = apart(a, middle) + apart(middle, b);
  if (![0, 1].every((i) => middle[i] + reach >= window[2 * i] && middle[i] - reach <= window[2 * i + 1])) return [];
  const area = (b[0] - a[0]) * (middle[1] - a[1]) - (b[1] - a[1]) * (middle[0] - a[0]);
  if (Math.abs(area) <= tolerance * apart(a, b) || to - from <= FINEST_SHARE) return clipped([a, b], window);
  return [...chordsOf(at, window, tolerance, from, half), ...chordsOf(at, window, tolerance, half, to)];
}

/** Arcs as seen along the plane's axis. */
export function linesOf(arcs: Arc[], plane: Plane, [u0, u1, v0, v1]: Window): Point[][] {
  const size = Math.max(u1 - u0, v1 - v0);
  const margin = MARGIN * size;
  const window: Window = [u0 - margin, u1 + margin, v0 - margin, v1 + margin];
  const lines: Point[][] = [];
  for (const [from, to] of arcs.flatMap((arc) =>
    chordsOf((share) => project(plane, arc(share)), window, STRAY * size),
  )) {
    const line = lines.at(-1);
    if (line && apart(line[line.length - 1], from) === 0) line.push(to);
    else lines.push([from, to]);
  }
  return lines;
}

/** Where the plane cuts a shape, or the rim of a shape that lies in it. */
export const cutArcs = (shape: Shape, plane: Plane): Arc[] =>
  liesIn(shape, plane) ? rimArcs(shape.pointAt) : shape.traces(plane).map((trace) => traceArc(trace, plane));
