import { cross, pairs, range } from 'd3-array';
import { encodeFrame } from '../../shared/wire/frame.ts';
import { layerCount, type Grid, type Window } from '../../shared/results/grid.ts';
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
import { pasteBlock } from '../pool/batches.ts';
import type { Engine, Solution } from '../pool/engine-api.ts';
import { WorkCache, type Work } from './work-cache.ts';

/** A solution, and the scene that its frames are filed under: a draft stands in for the real one. */
export interface Source {
  sceneId: string;
  solution: Solution;
  draft: boolean;
}

/** Along each side of a cover. */
const MOST_COVER_PIECES = 3;
/** Too wide to interpolate, such a tile would keep a thread from everyone else for seconds if it were one task. */
const WIDE_TILE = { wavelengths: 40, pieces: 4 };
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
        ? this.#inPieces(solution, grid, WIDE_TILE.pieces, shared)
        : this.#engine.map(solution, grid, shared));
      return encodeFrame({ ...grid, sceneId, address, draft: false, values });
    };
    return this.tiles.get(tileKey(sceneId, view, address), work, compute);
  }

  cover({ sceneId, solution, draft }: Source, view: View, work: Work): Promise<Uint8Array> {
    const grid = coverGrid(view);
    const compute = async (shared: Work): Promise<Uint8Array> => {
      // Two pieces for each thread, since those with metal in them cost more. Cutting both ways shares the metal out.
      const wanted = Math.ceil(Math.sqrt(2 * this.#engine.stats().threads));
      const pieces = Math.min(wanted, MOST_COVER_PIECES, grid.width, grid.height);
      const values = await this.#inPieces(solution, grid, pieces, { ...shared, preview: true });
      return encodeFrame({ ...grid, sceneId, address: null, draft, values });
    };
    return this.covers.get(`${sliceKey(sceneId, view)}/${grid.window.join()}/${draft}`, work, compute);
  }

  /** As `count` × `count` tasks. */
  async #inPieces(
    solution: Solution,
    grid: Grid,
    count: number,
    work: Work & { preview?: boolean },
  ): Promise<Float32Array> {
    const [u0, u1, v0, v1] = grid.window;
    const cuts = (length: number, from: number, to: number) =>
      pairs(range(count + 1).map((cut) => Math.round((cut * length) / count))).map((ends) => ({
        first: ends[0],
        length: ends[1] - ends[0],
        span: ends.map((end) => from + ((to - from) * end) / length),
      }));
    const values = new Float32Array(layerCount(grid.channels) * grid.width * grid.height);
    const pieces = cross(cuts(grid.height, v0, v1), cuts(grid.width, u0, u1), async (rows, columns) => {
      const size = { width: columns.length, height: rows.length };
      const found = await this.#engine.map(
        solution,
        { ...grid, ...size, window: [...columns.span, ...rows.span] as Window },
        work,
      );
      pasteBlock(values, grid, { column: columns.first, row: rows.first, ...size }, found);
    });
    await Promise.all(pieces);
    return values;
  }
}
