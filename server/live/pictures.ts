import { encodeFrame } from '../../shared/wire/frame.ts';
import { layerCount, type Grid } from '../../shared/results/grid.ts';
import {
  coverGrid,
  sliceKey,
  tileGrid,
  tileKey,
  tileSide,
  type TileAddress,
  type View,
} from '../../shared/wire/tiles.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import type { Engine, Solution } from '../pool/engine-api.ts';
import { WorkCache, type Work } from './work-cache.ts';

/** A solution, and the scene that its frames are filed under: a draft stands in for the real one. */
export interface Source {
  sceneId: string;
  solution: Solution;
  draft: boolean;
}

const MAX_COVER_BANDS = 8;
/** Too wide to interpolate, such a tile would keep a thread from everyone else for seconds if it were one task. */
const WIDE_TILE = { wavelengths: 40, bands: 16 };
/** Covers are small, but a drag makes dozens a second; their own budget keeps them from pushing tiles out. */
const COVER_SHARE = 1 / 16;

/** Encoded frames, computed once and shared by every client. */
export class Pictures {
  readonly tiles: WorkCache<Uint8Array>;
  readonly covers: WorkCache<Uint8Array>;
  readonly #engine: Engine;

  constructor(engine: Engine, cacheBytes: number) {
    this.#engine = engine;
    this.tiles = new WorkCache(Math.ceil(cacheBytes * (1 - COVER_SHARE)));
    this.covers = new WorkCache(Math.ceil(cacheBytes * COVER_SHARE));
  }

  tile({ sceneId, solution }: Source, view: View, address: TileAddress, work: Work): Promise<Uint8Array> {
    const compute = async (shared: Work): Promise<Uint8Array> => {
      const grid = tileGrid(view, address);
      const wide = tileSide(address.level) > WIDE_TILE.wavelengths * wavelengthInUnits(solution.scene);
      const values = await (wide
        ? this.#inBands(solution, grid, WIDE_TILE.bands, shared)
        : this.#engine.map(solution, grid, shared));
      return encodeFrame({ ...grid, sceneId, address, draft: false, values });
    };
    return this.tiles.get(tileKey(sceneId, view, address), work, compute);
  }

  cover({ sceneId, solution, draft }: Source, view: View, work: Work): Promise<Uint8Array> {
    const grid = coverGrid(view);
    const compute = async (shared: Work): Promise<Uint8Array> => {
      // Two bands for each thread, since those with metal in them cost more.
      const bands = Math.min(2 * this.#engine.stats().threads, MAX_COVER_BANDS, grid.height);
      const values = await this.#inBands(solution, grid, bands, { ...shared, preview: true });
      return encodeFrame({ ...grid, sceneId, address: null, draft, values });
    };
    return this.covers.get(`${sliceKey(sceneId, view)}/${grid.window.join()}/${draft}`, work, compute);
  }

  /** As several tasks, each a band of rows. */
  async #inBands(
    solution: Solution,
    grid: Grid,
    bands: number,
    work: Work & { preview?: boolean },
  ): Promise<Float32Array> {
    const { width, height, window } = grid;
    const layers = layerCount(grid.channels);
    const firstRow = (band: number): number => Math.round((band * height) / bands);
    const v = (row: number): number => window[2] + ((window[3] - window[2]) * row) / height;

    const values = new Float32Array(layers * width * height);
    const fill = async (band: number): Promise<void> => {
      const [from, to] = [firstRow(band), firstRow(band + 1)];
      const rows: Grid = { ...grid, window: [window[0], window[1], v(from), v(to)], height: to - from };
      const found = await this.#engine.map(solution, rows, work);
      const size = width * rows.height;
      for (let layer = 0; layer < layers; layer++) {
        values.set(found.subarray(layer * size, (layer + 1) * size), (layer * height + from) * width);
      }
    };
    await Promise.all(Array.from({ length: bands }, (_, band) => fill(band)));
    return values;
  }
}
