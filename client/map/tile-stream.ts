// Asks for a view, and gathers the frames that answer it into a picture of one scene and one slice.
import { LRUCache } from 'lru-cache';
import type { Window } from '../../shared/results/grid.ts';
import type { Frame } from '../../shared/wire/protocol.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { sliceKey, tileKey, viewTiles, type TileAddress, type View } from '../../shared/wire/tiles.ts';
import type { App, MapProgress } from '../state/app.ts';
import { sameJson } from '../state/store.ts';
import { throttled } from '../ui/timing.ts';

const CACHE_BYTES = 128 << 20;
const REQUEST_INTERVAL_MS = 60;
/** Until a view is complete, tiles of this many other levels stand in for its own. */
const SPARE_LEVELS = 2;

export type Tile = Frame & { address: TileAddress };

export interface Picture {
  key: string;
  scene: Scene;
  cover: Frame;
  tiles: Tile[];
}

const isTile = (frame: Frame): frame is Tile => frame.address !== null;
const overlap = (a: Window, b: Window): boolean => a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3];

export class TileStream {
  /** It stays until the cover of its successor comes, so the map is never blank and never a mixture. */
  picture: Picture | null = null;
  private readonly app: App;
  private readonly changed: () => void;
  private readonly cache = new LRUCache<string, Tile>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (tile) => tile.values.byteLength,
  });
  private readonly requestSoon = throttled(REQUEST_INTERVAL_MS, () => this.request());
  private view: View | null = null;
  private wanted: TileAddress[] = [];
  private sent: { id: number; view: View; held: Tile[] } | null = null;
  /** Covers for requests before this one may be in other units, and would set a wrong colour range. */
  private firstSoundId = Infinity;
  /** The view and the scene that the server last began to stream, and last finished. */
  private streaming: { id: number; sceneId: string } | null = null;
  private finished = false;
  private fault: string | null = null;

  constructor(app: App, changed: () => void) {
    this.app = app;
    this.changed = changed;
    app.connection.on('frame', (frame) => this.receive(frame));
    app.connection.on('streaming', (streaming) => {
      this.streaming = streaming;
      this.finished = false;
      if (streaming.id === this.sent?.id) this.fault = null;
      this.refresh();
    });
    app.connection.on('complete', ({ id, sceneId }) => {
      this.finished = id === this.streaming?.id && sceneId === this.streaming.sceneId;
      this.refresh();
    });
    app.connection.on('error', ({ id, message }) => {
      if (id === undefined || id !== this.sent?.id) return;
      this.fault = message;
      this.refresh();
    });
    app.store.watch(
      ({ served }) => [served?.id],
      () => this.refresh(),
    );
  }

  /** Whether the picture is of the scene and the slice that are wanted now. */
  get current(): boolean {
    const { served } = this.app.store.state;
    return served !== null && this.view !== null && this.picture?.key === sliceKey(served.id, this.view);
  }

  /** Null while nothing can be asked. */
  show(view: View | null): void {
    if (sameJson(view, this.view)) return;
    this.view = view;
    if (!view) this.firstSoundId = Infinity;
    this.wanted = view ? viewTiles(view) : [];
    this.fault = null;
    this.refresh();
    this.requestSoon();
  }

  private cached(sceneId: string, view: View): Tile[] {
    return this.wanted.flatMap((address) => this.cache.get(tileKey(sceneId, view, address)) ?? []);
  }

  private request(): void {
    const { view } = this;
    const { served } = this.app.store.state;
    if (!view || !served) return;
    // The server will not send these again for this view, so they must outlive the cache.
    const held = this.cached(served.id, view);
    const have = { sceneId: served.id, tiles: held.map(({ address }) => address) };
    this.sent = { id: this.app.connection.request({ type: 'view', view, have }), view, held };
    this.firstSoundId = Math.min(this.firstSoundId, this.sent.id);
  }

  private remember(tile: Tile): void {
    this.cache.set(tileKey(tile.sceneId, tile, tile.address), tile);
  }

  private receive(frame: Frame): void {
    const { served } = this.app.store.state;
    if (!this.sent || frame.sceneId !== served?.id) return;
    const key = sliceKey(frame.sceneId, frame);
    if (isTile(frame)) this.remember(frame);
    else if (this.view && (this.streaming?.id ?? 0) >= this.firstSoundId) {
      for (const tile of this.sent.held) this.remember(tile);
      const tiles = this.picture?.key === key ? this.picture.tiles : [];
      this.picture = { key, scene: served.scene, cover: frame, tiles };
    }
    this.refresh();
  }

  /** Tiles of nearby levels that still show part of the view. */
  private standIns({ tiles }: Picture, view: View): Tile[] {
    const { level } = this.wanted[0];
    const others = tiles.filter(({ address, window }) => address.level !== level && overlap(window, view.window));
    const nearest = [...new Set(others.map(({ address }) => address.level))]
      .sort((a, b) => Math.abs(a - level) - Math.abs(b - level))
      .slice(0, SPARE_LEVELS);
    return others.filter(({ address }) => nearest.includes(address.level));
  }

  private refresh(): void {
    const { picture, view, sent, streaming, wanted } = this;
    const { store } = this.app;
    let own: Tile[] = [];
    if (picture && view && this.current) {
      own = this.cached(picture.cover.sceneId, view);
      picture.tiles = own.length === wanted.length ? own : [...this.standIns(picture, view), ...own];
    }
    const answered = sent?.view === view && streaming?.id === sent.id && this.finished;
    const map: MapProgress = {
      tiles: own.length,
      total: wanted.length,
      complete: answered && this.current && own.length === wanted.length,
      // A picture that has been left stays what it was.
      draft: picture && this.current ? picture.cover.draft && own.length < wanted.length : store.state.map.draft,
      fault: this.fault,
    };
    if (!sameJson(map, store.state.map)) store.set({ map });
    this.changed();
  }
}
