import type { Scene } from '../../shared/scene/scene.ts';
import type { Context } from './context.ts';
import { Stage, type Content, type Spectator } from './stage.ts';

type Stops = readonly { id: string; scene: Scene }[];

/** The presets in turn, on a stage of their own. All rooms share it, and watching it changes none of them. */
export class Tour {
  readonly #stage: Stage;
  readonly #stops: Stops;
  readonly #seconds: number;
  #index = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(stops: Stops, seconds: number, context: Context) {
    this.#stops = stops;
    this.#seconds = seconds;
    this.#stage = new Stage('tour', this.#content(), context);
  }

  add(spectator: Spectator): void {
    const running = this.#stage.showing;
    this.#stage.add(spectator);
    if (!running) void this.#dwell();
  }

  remove(spectator: Spectator): void {
    this.#stage.remove(spectator);
    if (!this.#stage.showing) clearTimeout(this.#timer);
  }

  #content(): Content {
    const { id: preset, scene } = this.#stops[this.#index];
    const tour = { preset, index: this.#index, count: this.#stops.length, seconds: this.#seconds };
    return { scene, presentation: null, presented: true, tour };
  }

  /** A stop's time counts from its solution, so a slow machine still shows each picture. */
  async #dwell(): Promise<void> {
    const { showing } = this.#stage;
    if (!showing) return;
    await Promise.allSettled([showing.sketched, showing.solved]);
    if (showing.stopped) return;
    this.#timer = setTimeout(() => {
      this.#index = (this.#index + 1) % this.#stops.length;
      this.#stage.update(this.#content());
      void this.#dwell();
    }, 1000 * this.#seconds);
  }
}
