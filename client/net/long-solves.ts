// Keeps a long solve from the room until the user agrees to it, and stops one that is under way.
// The server gives its estimate as it starts, so both mean the same: the room goes back to its last quick scene.
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';
import type { Solving, State } from '../../shared/wire/protocol.ts';
import type { AppState } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { readView, type Setup } from '../state/view-settings.ts';
import type { Room } from './room.ts';

/** Estimated seconds, from which a solve can be stopped, and from which it needs consent. */
const LONG = { stop: 3, ask: 30 };
/** Consent to one solve covers later ones of up to this many times its length. */
const CONSENT_FACTOR = 2;

export const canStop = ({ solving, control, withheld }: AppState): boolean =>
  control && !withheld && solving !== null && solving.cost.seconds >= LONG.stop;

export class LongSolves {
  private readonly app: Workbench;
  private readonly room: Room;
  private latest: State | null = null;
  /** The room's last state that was solved, or quick to solve. */
  private resting: State | null = null;
  /** It was this page that gave the room its scene. */
  private authored = false;
  private agreedSeconds = 0;

  constructor(app: Workbench, room: Room) {
    this.app = app;
    this.room = room;
    app.connection.on('state', (state) => {
      if (state.sceneId !== this.latest?.sceneId) this.authored = state.id !== undefined;
      if (state.sceneId === this.resting?.sceneId) this.resting = state;
      this.latest = state;
    });
    app.connection.on('solved', () => (this.resting = this.latest));
    app.connection.on('solving', (solving) => this.weigh(solving));
  }

  stop(): void {
    const { solving } = this.app.store.state;
    this.agreedSeconds = 0;
    if (solving) this.withhold(solving, true);
  }

  proceed(): void {
    const { withheld, revision } = this.app.store.state;
    this.agreedSeconds = withheld?.cost.seconds ?? 0;
    this.app.store.set({ withheld: null, revision: revision + 1 });
  }

  goBack(): void {
    const { scene, view } = this.fallback();
    this.app.editor.edit({ scene, view: { ...view, panel: this.app.store.state.view.panel } });
  }

  private fallback(): Setup {
    const scene = this.resting?.scene ?? DEFAULT_PRESET.scene;
    return { scene, view: readView(this.resting?.presentation, scene) };
  }

  private weigh(solving: Solving): void {
    const { scene, served, withheld } = this.app.store.state;
    const { seconds } = solving.cost;
    if (seconds < LONG.stop) this.resting = this.latest;
    else if (this.resting?.sceneId === solving.sceneId) this.resting = null;
    const tooLong = seconds >= Math.max(LONG.ask, CONSENT_FACTOR * this.agreedSeconds);
    if (tooLong && this.authored && !withheld && served?.scene === scene) this.withhold(solving, false);
  }

  private withhold({ cost }: Solving, stopped: boolean): void {
    const { store } = this.app;
    store.set({ withheld: { scene: store.state.scene, cost, stopped }, ready: false });
    this.room.showInstead(this.fallback());
  }
}
