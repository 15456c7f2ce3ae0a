// The one store and the one connection that every view shares.
import type { ColourRange } from '../../shared/results/colour-range.ts';
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';
import type { Solving, State } from '../../shared/wire/protocol.ts';
import type { Cost, SolveResult } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Connection, ConnectionStatus } from '../net/connection.ts';
import { Store } from './store.ts';
import { defaultView, type Setup } from './view-settings.ts';

export interface Fault {
  message: string;
  /** The scene key at fault. */
  key?: string;
}

export interface MapProgress {
  /** Tiles drawn for this view, of `total`. */
  tiles: number;
  total: number;
  complete: boolean;
  /** The picture on screen is from a draft solve. */
  draft: boolean;
  fault: string | null;
}

export interface AppState extends Setup {
  /** Counts the changes made on this page. */
  revision: number;
  /** The last change, here or by the presenter, was a step of a drag. */
  dragged: boolean;
  /** The scene that the server is answering for. It trails `scene` while a change is on its way. */
  served: { id: string; scene: Scene } | null;
  connection: ConnectionStatus;
  /** Connected, and agreed with the server on the scene's units, so that requests can be sent. */
  ready: boolean;
  control: boolean;
  /** False once a viewer without control has moved away from the presenter's view. */
  following: boolean;
  room: string;
  viewLink: string | null;
  audience: number;
  tour: State['tour'];
  solving: Solving | null;
  result: SolveResult | null;
  solveFault: string | null;
  /** Why the last change to the scene was not made. */
  refusal: Fault | null;
  /** The page's scene, while it is kept from the room: its solve is long, and was stopped or is not yet agreed to. */
  withheld: { scene: Scene; cost: Cost; stopped: boolean } | null;
  /** A solve that is estimated to take longer needs the user's consent. */
  agreedSeconds: number;
  /** The user's work, after another page in the room has replaced it. */
  displaced: Setup | null;
  map: MapProgress;
  /** The colour range of the picture on screen. */
  range: ColourRange | null;
  selectedFeed: number;
  selectedHorn: number;
  notice: { text: string } | null;
}

export interface App {
  store: Store<AppState>;
  connection: Connection;
}

export const UNASKED_SECONDS = 30;

export function createStore(): Store<AppState> {
  return new Store<AppState>({
    scene: DEFAULT_PRESET.scene,
    view: defaultView(DEFAULT_PRESET.scene),
    revision: 0,
    dragged: false,
    served: null,
    connection: 'connecting',
    ready: false,
    control: false,
    following: true,
    room: '',
    viewLink: null,
    audience: 1,
    tour: null,
    solving: null,
    result: null,
    solveFault: null,
    refusal: null,
    withheld: null,
    agreedSeconds: UNASKED_SECONDS,
    displaced: null,
    map: { tiles: 0, total: 0, complete: false, draft: false, fault: null },
    range: null,
    selectedFeed: 0,
    selectedHorn: 0,
    notice: null,
  });
}

export function mapState(state: AppState): 'solving' | 'streaming' | 'complete' | 'error' {
  if (state.refusal || state.withheld || state.solveFault !== null || state.map.fault !== null) return 'error';
  if (state.connection === 'offline' || state.connection === 'outdated') return 'error';
  if (!state.ready || state.served?.scene !== state.scene || !state.result) return 'solving';
  return state.map.complete ? 'complete' : 'streaming';
}

export const VIEW_ONLY = 'This page is view only, so it shows the room’s scene, not the link’s.';

export const notify = ({ store }: Pick<App, 'store'>, text: string): void => store.set({ notice: { text } });
