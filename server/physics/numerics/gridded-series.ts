// A Fourier series in θ times a Chebyshev series in x, of `depth` numbers at once, that is quick to sum at any point.
// With x = cos φ both are periodic. As in a non-uniform FFT, the series is divided by the spectrum of a narrow bump and
// tabulated on a grid twice as fine; its value at a point is then the sum of the few bumps that reach there.
import { matrix, type Matrix, multiply } from '../../kernels/matrix.ts';

/** The bump exp(β·(√(1 − z²) − 1)) spans this many grid steps, which leaves errors near 1e-7. */
const WIDTH = 8;
const BETA = 2.3 * WIDTH;
/** It is tabulated at this many places in a step, and interpolated linearly. */
const PLACES = 2048;

const bump = (steps: number): number => Math.exp(BETA * (Math.sqrt(Math.max(0, 1 - ((2 * steps) / WIDTH) ** 2)) - 1));

let bumps: Float64Array | undefined;

/** Writes the weights of the WIDTH grid lines around a place, and returns the first of them. Line i is at i − WIDTH/2. */
function weightsAt(place: number, out: Float64Array): number {
  bumps ??= Float64Array.from({ length: (PLACES + 2) * WIDTH }, (_, i) =>
    bump(Math.floor(i / WIDTH) / PLACES + WIDTH / 2 - 1 - (i % WIDTH)),
  );
  const line = Math.floor(place);
  const fine = (place - line) * PLACES;
  const at = Math.floor(fine) * WIDTH;
  const share = fine - Math.floor(fine);
  for (let i = 0; i < WIDTH; i++) out[i] = bumps[at + i] + share * (bumps[at + WIDTH + i] - bumps[at + i]);
  return line + 1;
}

/** For an even count of samples in a period: what a sample gives the grid line so many steps from it. */
function responseOf(count: number): (steps: number) => number {
  const angle = Math.PI / count;
  const response = new Float64Array(2 * count);
  const cosines = response.map((_, i) => Math.cos(i * angle));
  const heights = Array.from({ length: 4 * WIDTH }, (_, i) => bump((i + 0.5) / 8));
  for (let m = 0; m <= count / 2; m++) {
    const spectrum = heights.reduce((sum, height, i) => sum + height * Math.cos((m * angle * (i + 0.5)) / 8), 0) / 4;
    const weight = (m === 0 || m === count / 2 ? 1 : 2) / (count * spectrum);
    for (let steps = 0; steps < 2 * count; steps++) response[steps] += weight * cosines[(m * steps) % (2 * count)];
  }
  return (steps) => response[Math.abs(steps) % (2 * count)];
}

/** Grid lines × samples. The lines run past both ends, so that no sum has to wrap. */
function gridding(samples: number, entry: (line: number, sample: number) => number): Matrix {
  const result = matrix(2 * samples + WIDTH + 1, samples);
  for (let i = 0; i < result.data.length; i++) result.data[i] = entry(Math.floor(i / samples) - WIDTH / 2, i % samples);
  return result;
}

export interface SeriesSize {
  /** An even count. Angle j is 2π·j/angles. */
  angles: number;
  /** Node i is x = cos(π·(i + ½)/nodes). */
  nodes: number;
  depth: number;
}

const [aroundWeights, acrossWeights] = [new Float64Array(WIDTH), new Float64Array(WIDTH)];

export interface GriddedSeries extends SeriesSize {
  /** Lines of θ × lines of φ × depth. */
  grid: Float32Array;
}

/** From rows × columns × depth to columns × rows × depth. */
function swapped(data: Float64Array, rows: number, columns: number, depth: number): Float64Array {
  const result = new Float64Array(data.length);
  for (let row = 0, from = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      for (let i = 0, to = (column * rows + row) * depth; i < depth; i++) result[to + i] = data[from++];
  }
  return result;
}

export const withGrid = ({ angles, nodes, depth }: SeriesSize, grid: Float32Array): GriddedSeries => ({
  angles,
  nodes,
  depth,
  grid,
});

/** `samples` is nodes × angles × depth. */
export function griddedSeries(samples: Float64Array, size: SeriesSize): GriddedSeries {
  const { angles, nodes, depth } = size;
  const [around, across] = [responseOf(angles), responseOf(2 * nodes)];
  const evenly = gridding(nodes, (line, i) => across(line - 2 * i - 1) + across(line + 2 * i + 1));
  const { data, rows } = multiply(evenly, matrix(nodes, angles * depth, samples));
  const byAngle = matrix(angles, rows * depth, swapped(data, rows, angles, depth));
  const periodically = gridding(angles, (line, j) => around(line - 2 * j));
  return withGrid(size, new Float32Array(multiply(periodically, byAngle).data));
}

/** θ is from 0 to 2π. */
export function writeSeries(
  { angles, nodes, depth, grid }: GriddedSeries,
  theta: number,
  x: number,
  out: Float64Array,
): void {
  const stride = (2 * nodes + WIDTH + 1) * depth;
  const first =
    weightsAt((theta * angles) / Math.PI, aroundWeights) * stride +
    weightsAt((2 * nodes * Math.acos(x)) / Math.PI, acrossWeights) * depth;
  // Six sums at a time, in registers.
  for (let offset = 0; offset < depth; offset += 6) {
    let a = 0,
      b = 0,
      c = 0,
      d = 0,
      e = 0,
      f = 0;
    for (let i = 0; i < WIDTH; i++) {
      for (let j = 0, at = first + i * stride + offset; j < WIDTH; j++, at += depth) {
        const weight = aroundWeights[i] * acrossWeights[j];
        a += weight * grid[at];
        b += weight * grid[at + 1];
        c += weight * grid[at + 2];
        d += weight * grid[at + 3];
        e += weight * grid[at + 4];
        f += weight * grid[at + 5];
      }
    }
    out[offset] = a;
    out[offset + 1] = b;
    out[offset + 2] = c;
    out[offset + 3] = d;
    out[offset + 4] = e;
    out[offset + 5] = f;
  }
}
