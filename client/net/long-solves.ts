// The user's say over long solves: agreeing to one that the room has withheld, and stopping one that is under way.
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';
import type { State } from '../../shared/wire/protocol.ts';
import { UNASKED_SECONDS, type AppState } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { readView, type Setup } from '../state/view-settings.ts';
import type { Room } from './room.ts';

/** A solve that is estimated to take this long can be stopped. */
const STOPPABLE_SECONDS = 3;
/** Consent to one solve covers later ones of up to this many times its length. */
const CONSENT_FACTOR = 2;

export const canStop = ({ solving, control, withheld }: AppState): boolean =>
  control && !withheld && solving !== null && solving.cost.seconds >= STOPPABLE_SECONDS;

function setupIn(state: State | null): Setup {
  const scene = state?.scene ?? DEFAULT_PRESET.scene;
  return { scene, view: readView(state?.presentation, scene) };
}

export class LongSolves {
  private readonly app: Workbench;
  private readonly room: Room;
  private latest: State | null = null;
  /** The room's last state that was solved, or quick to solve. */
  private resting: State | null = null;

  constructor(app: Workbench, room: Room) {
    this.app = app;
    this.room = room;
    app.connection.on('state', (state) => {
      if (state.sceneId === this.resting?.sceneId) this.resting = state;
      this.latest = state;
    });
    app.connection.on('solved', () => (this.resting = this.latest));
    app.connection.on('solving', ({ cost, sceneId }) => {
      if (cost.seconds < STOPPABLE_SECONDS) this.resting = this.latest;
      else if (this.resting?.sceneId === sceneId) this.resting = null;
    });
  }

  /** The server drops a solve when its room shows another scene. */
  stop(): void {
    const { store } = this.app;
    const { scene, solving } = store.state;
    if (!solving) return;
    store.set({ withheld: { scene, cost: solving.cost, stopped: true }, ready: false, agreedSeconds: UNASKED_SECONDS });
    this.room.showInstead(setupIn(this.resting));
  }

  proceed(): void {
    const { withheld, revision } = this.app.store.state;
    const agreedSeconds = Math.max(UNASKED_SECONDS, CONSENT_FACTOR * (withheld?.cost.seconds ?? 0));
    this.app.store.set({ withheld: null, agreedSeconds, revision: revision + 1 });
  }

  goBack(): void {
    const { withheld, view: own } = this.app.store.state;
    const { scene, view } = setupIn(withheld?.stopped ? this.resting : this.latest);
    this.app.editor.edit({ scene, view: { ...view, panel: own.panel } });
  }
}
