import { setMaxListeners } from 'node:events';
import type { RequestOf } from '../../shared/wire/requests.ts';
import { addressKey, checkWindow, viewTiles, type TileAddress, type View } from '../../shared/wire/tiles.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { CANCELLED, unlessAborted } from './cancel.ts';
import { PRIORITY, type Context } from './context.ts';
import { describeFailure } from './failure.ts';
import type { Outbox } from './outbox.ts';
import type { Showing } from './showing.ts';

/** Sends one client its view of the scene on show: a cover, then the tiles from the centre outward. */
export class MapStream {
  readonly #outbox: Outbox;
  readonly #context: Context;
  readonly #coverPriority: number;
  #request: RequestOf<'view'> | undefined;
  #showing: Showing | undefined;
  #controller = new AbortController();
  /** While a cover is computed, a new view waits for it: in a pan, cancelling each would leave nothing to show. */
  #covering = false;

  constructor(outbox: Outbox, context: Context, control: boolean) {
    this.#outbox = outbox;
    this.#context = context;
    this.#coverPriority = control ? PRIORITY.presenterCover : PRIORITY.cover;
  }

  look(request: RequestOf<'view'>): void {
    this.#request = request;
    if (!this.#covering) this.#restart();
  }

  show(showing: Showing): void {
    this.#showing = showing;
    this.#restart();
  }

  cancel(id: number): void {
    if (id === this.#request?.id) this.stop();
  }

  stop(): void {
    this.#request = undefined;
    this.#restart();
  }

  #restart(): void {
    this.#controller.abort(CANCELLED);
    this.#covering = false;
    const [request, showing] = [this.#request, this.#showing];
    if (!request || !showing) return;

    const controller = (this.#controller = new AbortController());
    setMaxListeners(0, controller.signal);
    this.#stream(request, showing, controller.signal).catch((error: unknown) => {
      if (controller.signal.aborted) return;
      // A failed solve is in the log already, and need not be there once more for each viewer.
      const failure = showing.status?.type === 'error' ? showing.status : describeFailure(error, this.#context.log);
      this.#outbox.send({ ...failure, id: request.id });
      controller.abort(CANCELLED);
      this.#covering = false;
      if (this.#request !== request) this.#restart();
    });
  }

  async #stream(request: RequestOf<'view'>, showing: Showing, signal: AbortSignal): Promise<void> {
    const { id, view, have } = request;
    const { sceneId } = showing;
    // What the client holds is known only now; by the next scene it may have let the tiles go.
    request.have = undefined;
    checkWindow(view, wavelengthInUnits(showing.scene));
    const all = viewTiles(view);
    const held = new Set(have?.sceneId === sceneId ? have.tiles.map(addressKey) : []);
    const tiles = all.filter((address) => !held.has(addressKey(address)));
    this.#outbox.send({ type: 'streaming', id, sceneId, level: all[0].level, tiles: tiles.length, total: all.length });

    const cover = this.#sendCover(view, showing, signal);
    if (!this.#outbox.congested) showing.waitFor(cover);
    await cover;
    signal.throwIfAborted();
    if (this.#request !== request) {
      this.#restart();
      return;
    }
    this.#covering = false;

    await this.#sendTiles(view, tiles, showing, signal);
    signal.throwIfAborted();
    this.#outbox.send({ type: 'complete', id, sceneId });
  }

  async #sendCover(view: View, showing: Showing, signal: AbortSignal): Promise<void> {
    const source = await unlessAborted(showing.best, signal);
    signal.throwIfAborted();
    this.#covering = true;
    const work = { signal, owner: showing.owner, priority: this.#coverPriority };
    await this.#outbox.deliver(await this.#context.pictures.cover(source, view, work), signal);
  }

  /** Only a few tiles are asked for ahead of the socket, so a slow client makes no work and holds little memory. */
  async #sendTiles(view: View, tiles: TileAddress[], showing: Showing, signal: AbortSignal): Promise<void> {
    const { engine, pictures } = this.#context;
    const source = await unlessAborted(showing.solved, signal);
    const queue = tiles.entries();
    const lane = async (): Promise<void> => {
      for (const [rank, address] of queue) {
        const work = { signal, owner: showing.owner, priority: PRIORITY.tile + rank };
        await this.#outbox.deliver(await pictures.tile(source, view, address, work), signal);
      }
    };
    await Promise.all(Array.from({ length: engine.stats().threads + 2 }, lane));
  }
}
