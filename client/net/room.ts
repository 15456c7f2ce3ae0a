// Keeps the page and its room in step: sends what the user changes, and takes what others present.
import type { Failure, State } from '../../shared/wire/protocol.ts';
import { notify, VIEW_ONLY, type App } from '../state/app.ts';
import { sameWork, withOwnProbes } from '../state/own-work.ts';
import { keepingEqual, sameJson } from '../state/store.ts';
import { defaultView, readView, type Setup, type ViewSettings } from '../state/view-settings.ts';
import { pageWords } from '../ui/page-words.ts';
import { throttled } from '../ui/timing.ts';

const PRESENT_INTERVAL_MS = 25;

export interface RoomOptions {
  /** The page opened with a link, which the room is to take. */
  linked: boolean;
  /** A display shows the presenter's panel; a workbench keeps its own. */
  followPanel: boolean;
  /** Is given this page's work, when another page's takes its place. */
  displaced?: (work: Setup) => void;
  /** Is given what was presented in the room, when this page's link takes its place. */
  superseded?: (work: Setup) => void;
}

export class Room {
  private readonly app: App;
  private readonly options: RoomOptions;
  /** The last state from the server, and the last in which someone was presenting. */
  private latest: State | null = null;
  private presented: State | null = null;
  /** No state has come on this connection yet. */
  private joining = true;
  /** The last `present`, until the server echoes or refuses it. */
  private sent: { id: number; revision: number } | null = null;
  /** The page's revision that the room is known to hold. */
  private shared: number;
  /** The presenter's probes among those of a page without control. */
  private borrowed: ViewSettings['probes'] = [];

  constructor(app: App, options: RoomOptions) {
    const { store, connection } = app;
    this.app = app;
    this.options = options;
    this.shared = options.linked ? -1 : 0;

    connection.on('welcome', ({ room, control, viewLink }) => store.set({ room, control, viewLink }));
    connection.on('audience', ({ count }) => store.set({ audience: count }));
    connection.on('state', (state) => this.receive(state));
    connection.on('solving', (solving) => store.set({ solving, solveFault: null }));
    connection.on('solved', ({ result }) => store.set({ result, solving: null, solveFault: null }));
    connection.on('error', (failure) => this.fail(failure));
    connection.on('closed', ({ status, reason }) => {
      this.joining = true;
      this.sent = null;
      store.set({ connection: status, ready: false, served: null, solving: null });
      if (reason) notify(app, reason);
    });

    const presentSoon = throttled(PRESENT_INTERVAL_MS, () => this.present());
    store.watch(
      ({ revision }) => [revision],
      ({ scene, served, withheld }) => {
        if (withheld && withheld.scene !== scene) store.set({ withheld: null });
        if (scene.units !== served?.scene.units) store.set({ ready: false });
        presentSoon();
      },
    );
  }

  /** Back to what the room shows. */
  follow(): void {
    if (!this.latest) return;
    this.adopt(this.setupIn(this.latest));
    this.app.store.set({ dragged: false });
  }

  /** Gives the room something else to show, when the solve of the page's own scene is stopped. */
  showInstead({ scene, view }: Setup): void {
    const { store, connection } = this.app;
    this.sent = {
      id: connection.request({ type: 'present', scene, presentation: view }),
      revision: store.state.revision,
    };
  }

  private adopt(setup: Setup): void {
    const { store } = this.app;
    const probes = store.state.control ? setup.view.probes : withOwnProbes(setup, store.state, this.borrowed);
    this.borrowed = setup.view.probes;
    const view = keepingEqual(store.state.view, { ...setup.view, probes });
    store.set({ scene: setup.scene, view, following: true, withheld: null });
  }

  private present(): void {
    const { control, scene, view, revision, dragged, withheld, agreedSeconds } = this.app.store.state;
    if (withheld) this.shared = revision;
    if (!control || withheld || this.joining || revision === (this.sent?.revision ?? this.shared)) return;
    const presentation = dragged ? { ...view, dragged } : view;
    const id = this.app.connection.request({ type: 'present', scene, presentation, withinSeconds: agreedSeconds });
    this.sent = { id, revision };
  }

  /** Whether this page has something to tell the room before it takes the room's state. */
  private rejoin(state: State): boolean {
    const { store, connection } = this.app;
    const { control, revision, scene, withheld } = store.state;
    this.joining = false;
    store.set({ connection: 'online' });
    if (!control) {
      if (this.shared < 0 && sameJson(scene, state.scene)) {
        const { view } = this.setupIn(state);
        this.borrowed = view.probes;
        store.set({ following: sameJson(view, store.state.view) });
      } else if (this.shared < 0) notify(this.app, VIEW_ONLY);
      this.shared = revision;
      return false;
    }
    if (!this.latest && this.shared < 0 && state.presented && !sameWork(this.setupIn(state), store.state)) {
      this.options.superseded?.(this.setupIn(state));
    }
    this.present();
    if (!this.sent && !state.presented && this.presented) {
      const { scene, presentation } = this.presented;
      const id = connection.request({ type: 'present', restore: true, scene, presentation: presentation ?? undefined });
      this.sent = { id, revision };
    }
    return this.sent !== null || withheld !== null;
  }

  private receive(state: State): void {
    const { store } = this.app;
    const first = this.latest === null;
    const presenting = this.joining && this.rejoin(state);
    this.latest = state;
    if (state.presented && !state.tour) this.presented = state;

    const answered = this.sent !== null && state.id === this.sent.id;
    if (answered) this.settle();
    // An echo of this page's own change is old news while later ones are on their way.
    const upToDate = this.sent === null && store.state.revision === this.shared && !store.state.withheld;
    if (state.id === undefined ? !presenting : upToDate) {
      const { scene, view, control } = store.state;
      this.take(state);
      // Even the answer to this page's change holds another's work, if that one was quicker.
      const replaced = (state.id === undefined ? !first : answered) && !sameWork({ scene, view }, store.state);
      if (control && replaced) this.options.displaced?.({ scene, view });
    }

    const { scene, served, withheld } = store.state;
    if (served?.id !== state.sceneId) store.set({ result: null, solving: null, solveFault: null });
    store.set({
      served: { id: state.sceneId, scene: sameJson(scene, state.scene) ? scene : state.scene },
      ready: !presenting && !withheld && scene.units === state.scene.units,
      tour: state.tour,
    });
  }

  private take(state: State): void {
    const { store } = this.app;
    const { following, scene, view } = store.state;
    const setup = this.setupIn(state);
    if (state.id === undefined && setup.scene !== scene) store.set({ refusal: null });
    // A viewer's own view lasts through changes of the scene, but not through another preset or other units.
    const related = setup.scene.units === scene.units && setup.view.preset === view.preset;
    store.set({ dragged: state.presentation?.dragged === true });
    if (!following && related) store.set({ scene: setup.scene });
    else this.adopt(setup);
  }

  private settle(): void {
    this.shared = this.sent?.revision ?? this.shared;
    this.sent = null;
  }

  private setupIn({ scene, presentation }: State): Setup {
    const { state } = this.app.store;
    const view = presentation ? readView(presentation, scene) : defaultView(scene);
    if (!this.options.followPanel) view.panel = state.view.panel;
    return { scene: sameJson(scene, state.scene) ? state.scene : scene, view: keepingEqual(state.view, view) };
  }

  private fail({ id, sceneId, key, cost, ...failure }: Failure): void {
    const message = pageWords(failure.message);
    const { store } = this.app;
    if (this.latest && this.sent && id === this.sent.id) {
      this.settle();
      // A later change may still be waiting for its turn, and would be lost with the refused one.
      if (store.state.revision !== this.shared) return;
      if (cost) {
        store.set({ withheld: { scene: store.state.scene, cost, stopped: false }, ready: false, dragged: false });
        return;
      }
      this.follow();
      const served = { id: this.latest.sceneId, scene: store.state.scene };
      store.set({ refusal: { key, message }, served, ready: true });
    } else if (id === undefined && sceneId !== undefined) store.set({ solveFault: message, solving: null });
    else if (id === undefined) notify(this.app, message);
  }
}
