// Every change that a user makes goes through here, and the ones worth undoing are remembered.
import { InputError } from '../../shared/errors.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import type { NamedPoint } from '../../shared/text/point-table.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { App, AppState } from './app.ts';
import { lastingPanels, panelsAfterEdit } from './panel-settings.ts';
import { keepingEqual, sameJson, type Store } from './store.ts';
import { defaultView, limitView, MOST_PROBES, type Setup, type ViewSettings } from './view-settings.ts';

const MOST_STEPS = 200;
/** The gesture of other pages in the room. */
const ROOM = 'room';
/** Room for the settings to grow after the probes are in. */
const SPARE_BYTES = 2048;

export interface Change {
  scene?: Scene;
  view?: Partial<ViewSettings>;
}

export interface Workbench extends App {
  editor: Editor;
}

export class Editor {
  private readonly store: Store<AppState>;
  private past: Setup[] = [];
  private future: Setup[] = [];
  private gesture: string | undefined;
  /** Set while a field's entry is made. One from a key that is held down continues the last step. */
  private entry: 'new' | 'continued' | null = null;
  private stepCount = 0;

  constructor(store: Store<AppState>) {
    this.store = store;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Counts the steps made, undone and redone. */
  get steps(): number {
    return this.stepCount;
  }

  /** Changes how the scene is looked at. That is no step of its own for undo, unless it was entered in a field. */
  look(view: Partial<ViewSettings>): void {
    if (this.entry) this.edit({ view });
    else this.apply({ view });
  }

  /** Edits that name the same `gesture` are undone together, until `endGesture`. */
  edit(change: Change, gesture?: string): void {
    const { scene, view } = this.store.state;
    const continued = this.entry === 'continued' && this.canUndo;
    if (this.apply(change, gesture !== undefined || continued) && !continued) this.remember({ scene, view }, gesture);
  }

  /** Makes a step of a change that has come from elsewhere. */
  remember(before: Setup, gesture?: string): void {
    if (gesture === undefined || gesture !== this.gesture) {
      this.past = [...this.past.slice(1 - MOST_STEPS), before];
      this.stepCount++;
    }
    this.future = [];
    this.gesture = gesture;
  }

  /** Keeps the work that another page has replaced. All that others do in a row is one step. */
  setAside(work: Setup): void {
    if (this.gesture !== ROOM) this.store.set({ displaced: work });
    this.remember(work, ROOM);
  }

  beginEntry(continued: boolean): void {
    this.entry = continued ? 'continued' : 'new';
  }

  endEntry(): void {
    this.entry = null;
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  /** Another scene altogether, seen whole. What is being shown of it stays. */
  open(scene: Scene): void {
    const { view } = this.store.state;
    const { show, channel, limit, duty } = view;
    this.edit({ scene, view: { ...defaultView(scene), show, channel, limit, duty, ...lastingPanels(view) } });
  }

  pin(points: NamedPoint[]): void {
    const { view } = this.store.state;
    const probes = [...view.probes, ...points];
    const advice = 'For a long list, use the command "mirrorfield probe --points FILE".';
    if (probes.length > MOST_PROBES) {
      throw new InputError(`That makes ${probes.length} probes; the page holds ${MOST_PROBES}. ${advice}`);
    }
    const tooLong = points.some(({ name = '' }) => name.length > REQUEST_LIMITS.nameLength);
    if (tooLong || JSON.stringify({ ...view, probes }).length > REQUEST_LIMITS.presentationBytes - SPARE_BYTES) {
      throw new InputError(`These probes' names are too long for the page. ${advice}`);
    }
    this.edit({ view: { probes, panel: 'probes' } });
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  private travel(from: Setup[], to: Setup[]): void {
    const { scene, view, control } = this.store.state;
    this.endGesture();
    // A step that the server refused changes nothing, and is passed over.
    for (let step = from.pop(); step; step = from.pop()) {
      if (!control && !sameJson(step.scene, scene)) continue;
      if (!this.apply({ scene: step.scene, view: { ...step.view, panel: view.panel } })) continue;
      to.push({ scene, view });
      this.stepCount++;
      return;
    }
  }

  /** Whether anything changed. */
  private apply(change: Change, dragged = false): boolean {
    const { state } = this.store;
    if (change.scene) this.store.set({ refusal: null });
    const scene = change.scene && !sameJson(change.scene, state.scene) ? change.scene : state.scene;
    const wanted = { ...state.view, ...change.view };
    Object.assign(wanted, panelsAfterEdit(state, { scene, view: wanted }));
    const view = keepingEqual(state.view, limitView(wanted, scene));
    if (scene === state.scene && view === state.view) return false;
    const onlyPanel = sameJson({ ...view, panel: null }, { ...state.view, panel: null });
    this.store.set({
      scene,
      view,
      dragged,
      revision: state.revision + 1,
      following: state.control || (state.following && onlyPanel),
    });
    return true;
  }
}
