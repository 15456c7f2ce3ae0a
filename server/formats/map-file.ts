// A map in any format. Each encoder is loaded only when it is asked for, since a command's start-up time counts.
import { type Channel, layerCount } from '../../shared/results/grid.ts';
import { FREE_SPACE_IMPEDANCE } from '../../shared/units.ts';
import type { Engine, Solution, WorkOptions } from '../pool/engine-api.ts';
import { collect, computeBands, FULL_FIELD } from './bands.ts';
import { inChunks, type Pieces } from './chunks.ts';
import { checkMapRequest, holdsFullField, isPicture, type MapRequest } from './map-request.ts';
import type { Picture } from './picture.ts';

export interface MapFileOptions extends WorkOptions {
  /** Told what a picture's colours mean. */
  onColours?: (colours: Pick<Picture, 'legend' | 'range' | 'isZero'>) => void;
}

const SKETCH_SIDE = 8;

/** The greatest of E and ηH on a coarse grid over the map. */
async function localField(
  engine: Engine,
  solution: Solution,
  { plane, window, part }: MapRequest,
  work: WorkOptions,
): Promise<number> {
  const grid = { plane, window, part, width: SKETCH_SIDE, height: SKETCH_SIDE };
  const values = await engine.map(solution, { ...grid, channels: ['E', 'H'] }, { ...work, onProgress: undefined });
  const inVolts = values.map((value, i) => (i < SKETCH_SIDE ** 2 ? value : value * FREE_SPACE_IMPEDANCE));
  return Math.max(0, ...inVolts.filter(Number.isFinite));
}

/** The density comes last, where it is wanted besides: as one more array, or for a limit's contour. */
function channelsOf({ format, quantity = 'E', limit }: MapRequest): Channel[] {
  if (holdsFullField(format)) return quantity === 'density' ? [...FULL_FIELD, quantity] : FULL_FIELD;
  return isPicture(format) && limit !== undefined && quantity !== 'density' ? [quantity, 'density'] : [quantity];
}

async function encode(
  engine: Engine,
  solution: Solution,
  request: MapRequest,
  options: MapFileOptions,
): Promise<Pieces> {
  const { scene } = solution;
  const { onColours, ...work } = options;
  const channels = channelsOf(request);
  const bands = computeBands(engine, solution, request, channels, work);
  switch (request.format) {
    case 'npy':
      return (await import('./npy.ts')).npyMap(request, layerCount(channels), bands);
    case 'csv':
      return (await import('./map-csv.ts')).csvMap(scene, request, bands);
    case 'npz':
      return (await import('./npz.ts')).npzMap(scene, request, await collect(bands));
    case 'vti':
      return (await import('./vti.ts')).vtiMap(scene, request, await collect(bands));
    case 'png':
    case 'svg': {
      const picture = await (
        await import('./picture.ts')
      ).describePicture(scene, request, bands, () => localField(engine, solution, request, work));
      onColours?.({ legend: picture.legend, range: picture.range, isZero: picture.isZero });
      return request.format === 'png'
        ? (await import('./png.ts')).pngMap(picture)
        : (await import('./svg.ts')).svgMap(picture);
    }
  }
}

/** Computes a map and yields its file's bytes. A chunk is never reused, and none keeps the event loop for long. */
export async function* mapFile(
  engine: Engine,
  solution: Solution,
  request: MapRequest,
  options: MapFileOptions = {},
): AsyncGenerator<Uint8Array> {
  checkMapRequest(request, solution.scene);
  yield* inChunks(await encode(engine, solution, request, options), options.signal);
}
