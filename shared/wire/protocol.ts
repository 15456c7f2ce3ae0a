// The wire protocol: JSON in text messages, and tiles in binary ones (frame.ts). docs/protocol.md is its manual.
import type { Presentation } from './requests.ts';
import type {
  Cost,
  Currents,
  Exposure,
  PatternSample,
  Probe,
  Progress,
  Radiation,
  SolveResult,
} from '../results/results.ts';
import type { Scene } from '../scene/scene.ts';
import type { Sample } from '../sweep/sample.ts';

export { decodeFrame, encodeFrame, type Frame } from './frame.ts';
export type { ClientMessage, Presentation } from './requests.ts';

export const PROTOCOL_VERSION = 1;

/** Why the server closed a socket. After `version`, trying again does not help. */
export const CLOSE_CODES = { shutdown: 1001, tooLarge: 1009, protocol: 4000, version: 4001, full: 4002, flood: 4003 };

export interface Welcome {
  type: 'welcome';
  version: number;
  room: string;
  /** Whether this client may present, sweep and start the tour. */
  control: boolean;
  /** The room's display, without the token, at an address that others can reach; null on loopback. */
  viewLink: string | null;
}

/** What this client is to show. Every frame and answer after it belongs to its scene, until the next one. */
export interface State {
  type: 'state';
  /** Equal for equal scenes, whatever their names, rooms or servers. */
  sceneId: string;
  scene: Scene;
  presentation: Presentation | null;
  /** False until someone presents in the room: the cue to restore after a restart. */
  presented: boolean;
  /** Only for the client whose `present` made this state: that message's id. */
  id?: number;
  /** Set while this client is shown the tour in place of its room. */
  tour: { preset: string; index: number; count: number; seconds: number } | null;
}

export interface Solving {
  type: 'solving';
  sceneId: string;
  /** True during the quick solve that gives the first picture. */
  draft: boolean;
  /** The draft before this solve could not resolve something that is close to metal. */
  rough?: true;
  /** Of the real solve. */
  cost: Cost;
  progress: Progress;
}

export interface Failure {
  type: 'error';
  code: 'input' | 'forbidden' | 'limit' | 'internal';
  message: string;
  /** The request that failed. */
  id?: number;
  /** The scene key at fault, as in `feeds[0].gap`. */
  key?: string;
  /** Set when the solve of the scene on show failed. */
  sceneId?: string;
  /** Set when a scene was refused for taking longer than its `withinSeconds`. */
  cost?: Cost;
}

export type Answer =
  | { type: 'probe'; probes: Probe[] }
  | { type: 'radiation'; radiation: Radiation }
  | { type: 'pattern'; samples: PatternSample[] }
  | { type: 'exposure'; exposure: Exposure }
  | { type: 'currents'; currents: Currents };

/** What a table of the ports needs of a sweep's sample. The frequency is in hertz. */
export interface SweepSample extends Pick<SolveResult, 'feeds' | 'admittance'> {
  frequency: number;
  /** Null where the pattern is out of reach. */
  peak: Radiation['peak'] | null;
}

export type ServerMessage =
  | Welcome
  | State
  | Solving
  | Failure
  | { type: 'pong' }
  /** How many clients the room has. */
  | { type: 'audience'; count: number }
  | { type: 'solved'; sceneId: string; result: SolveResult }
  /** View `id` is about to get a cover, then `tiles` of its `total` tiles; the client has the rest. */
  | { type: 'streaming'; id: number; sceneId: string; level: number; tiles: number; total: number }
  | { type: 'complete'; id: number; sceneId: string }
  | (Answer & { id: number; sceneId: string })
  | { type: 'sweep'; id: number; index: number; count: number; sample: Sample }
  /** Of a download. */
  | { type: 'progress'; id: number; fraction: number }
  /** Fetch `url`, a path on this server, once and within a minute. */
  | { type: 'download'; id: number; url: string; name: string };
