// Nelder and Mead's search for a summit. Its simplex stretches along ridges, where fixed steps would stall.

export interface Vertex {
  at: number[];
  value: number;
}

const MOST_MOVES = 300;

/** Starts at 0 with steps of 1. Stops once the simplex is smaller than `tolerance`, or a value reaches `enough`. */
export function simplexSummit(
  f: (at: number[]) => number,
  dimensions: number,
  tolerance: number,
  enough = Infinity,
): Vertex {
  const vertex = (at: number[]): Vertex => ({ at, value: f(at) });
  const between = (from: number[], to: number[], share: number): Vertex =>
    vertex(from.map((start, i) => start + share * (to[i] - start)));
  const highestFirst = (all: Vertex[]): Vertex[] =>
    all.sort((a, b) => Number(a.value < b.value) - Number(a.value > b.value));
  const corner = (axis: number): number[] => Array.from({ length: dimensions }, (_, i) => Number(i === axis));
  let simplex = highestFirst(Array.from({ length: dimensions + 1 }, (_, i) => vertex(corner(i - 1))));
  for (let move = 0; move < MOST_MOVES; move++) {
    const [best, worst, rest] = [simplex[0], simplex[dimensions], simplex.slice(0, -1)];
    const size = Math.max(...simplex.flatMap(({ at }) => at.map((part, i) => Math.abs(part - best.at[i]))));
    if (size < tolerance || best.value >= enough) break;
    const middle = best.at.map((_, i) => rest.reduce((sum, { at }) => sum + at[i], 0) / dimensions);
    let next = between(worst.at, middle, 2);
    if (next.value > best.value) {
      [next] = highestFirst([next, between(worst.at, middle, 3)]);
    } else if (next.value <= rest[dimensions - 1].value) {
      next = between(worst.at, middle, next.value > worst.value ? 1.5 : 0.5);
    }
    simplex = highestFirst(
      next.value > worst.value
        ? [...rest, next]
        : [best, ...simplex.slice(1).map(({ at }) => between(best.at, at, 0.5))],
    );
  }
  return simplex[0];
}
