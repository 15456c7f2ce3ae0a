// A map, computed a band of rows at a time so that no file needs a second copy of itself in memory.
import { layerCount, type Channel, type Grid } from '../../shared/results/grid.ts';
import type { Engine, Solution, WorkOptions } from '../pool/engine-api.ts';
import { withTimeLeft } from '../pool/time-left.ts';
import { centreOf, sampleCount, spansOf, type MapRequest } from './map-request.ts';

/** Consecutive samples of a file: one array for each layer. */
export type Band = Float32Array[];

export const FULL_FIELD: Channel[] = ['Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz', 'E'];
/** Where the layers of `FULL_FIELD` are in a band. Components are pairs: real, then imaginary. The density may follow. */
export const LAYERS = { E: [0, 1, 2, 3, 4, 5], H: [6, 7, 8, 9, 10, 11], magnitude: [12], density: [13] };

const BAND_VALUES = 2 ** 22;
const CHUNK_VALUES = 2 ** 16;

/** A volume is cut along z whatever its plane, since files keep z slowest. */
function slices(request: MapRequest): Omit<Grid, 'channels' | 'part'>[] {
  const { plane, window, width, height, volume } = request;
  if (!volume) return [{ plane, window, width, height }];
  const { x, y, z } = spansOf(request);
  return Array.from({ length: z.count }, (_, index) => ({
    plane: { axis: 'z', position: centreOf(z, index) },
    window: [x.from, x.to, y.from, y.to],
    width: x.count,
    height: y.count,
  }));
}

function bandGrids(grid: Grid): Grid[] {
  const [u0, u1, v0, v1] = grid.window;
  const count = Math.min(grid.height, Math.ceil((grid.width * grid.height * layerCount(grid.channels)) / BAND_VALUES));
  const level = (row: number): number => (row === grid.height ? v1 : v0 + ((v1 - v0) * row) / grid.height);
  return Array.from({ length: count }, (_, index) => {
    const [first, end] = [index, index + 1].map((edge) => Math.round((grid.height * edge) / count));
    return { ...grid, window: [u0, u1, level(first), level(end)], height: end - first };
  });
}

export async function* computeBands(
  engine: Engine,
  solution: Solution,
  request: MapRequest,
  channels: Channel[],
  { onProgress, ...work }: WorkOptions,
): AsyncGenerator<Band> {
  const grids = slices(request).flatMap((slice) => bandGrids({ ...slice, channels, part: request.part }));
  const abandoned = new AbortController();
  const signal = work.signal ? AbortSignal.any([work.signal, abandoned.signal]) : abandoned.signal;
  const reportAll = withTimeLeft(onProgress);
  let samplesDone = 0;

  async function compute(grid: Grid): Promise<Band> {
    const size = grid.width * grid.height;
    let counted = 0;
    const report = (fraction: number): void => {
      samplesDone += size * (fraction - counted);
      counted = fraction;
      reportAll?.({ stage: 'field', fraction: Math.min(1, samplesDone / sampleCount(request)) });
    };
    const values = await engine.map(solution, grid, {
      ...work,
      signal,
      onProgress: ({ fraction }) => report(fraction),
    });
    report(1);
    const band = Array.from({ length: layerCount(channels) }, (_, i) => values.subarray(i * size, (i + 1) * size));
    if (channels.includes('density')) {
      const density = band[layerCount(channels.slice(0, channels.indexOf('density')))];
      for (let i = 0; i < size; i++) density[i] *= request.duty ?? 1;
    }
    return band;
  }

  // A volume's small slices are one task each, so several must be under way to fill the threads.
  const bandValues = grids[0].width * grids[0].height * layerCount(channels);
  const ahead = Math.max(1, Math.min(2 * engine.stats().threads, Math.floor((2 * BAND_VALUES) / bandValues) - 1));
  const started: Promise<Band>[] = [];
  try {
    for (const grid of grids) {
      const band = compute(grid);
      band.catch(() => undefined); // It fails again when its turn comes.
      started.push(band);
      if (started.length > ahead) yield await started.splice(0, 1)[0];
    }
    while (started.length > 0) yield await started.splice(0, 1)[0];
  } finally {
    abandoned.abort();
  }
}

export async function collect(bands: AsyncIterable<Band>): Promise<Band[]> {
  const all = [];
  for await (const band of bands) all.push(band);
  return all;
}

/** The chosen layers sample by sample, as little-endian float32, in short chunks. */
export function* interleave(bands: readonly Band[], layers: readonly number[]): Generator<Uint8Array> {
  const step = Math.floor(CHUNK_VALUES / layers.length);
  for (const band of bands) {
    for (let first = 0; first < band[0].length; first += step) {
      const count = Math.min(step, band[0].length - first);
      if (layers.length === 1) {
        const { buffer, byteOffset } = band[layers[0]];
        yield new Uint8Array(buffer, byteOffset + 4 * first, 4 * count);
        continue;
      }
      const chunk = new Float32Array(count * layers.length);
      layers.forEach((layer, slot) => {
        const values = band[layer];
        for (let i = 0; i < count; i++) chunk[i * layers.length + slot] = values[first + i];
      });
      yield new Uint8Array(chunk.buffer);
    }
  }
}
