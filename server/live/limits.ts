const MIB = 1 << 20;
const VIEWER_SHARE = 7 / 8;

export const VIEWERS = { usual: 1000, most: 100_000 };

/** The places that leave exactly this many to clients without control. */
export const connectionsFor = (viewers: number): number => Math.ceil(viewers / VIEWER_SHARE);

/** What the server will hold. Limits on a single message are in shared/wire/limits.ts. */
export const DEFAULT_LIMITS = {
  connections: connectionsFor(VIEWERS.usual),
  rooms: 64,
  /** The share of connections, rooms and downloads open to clients without control, so that a presenter always gets in. */
  viewerShare: VIEWER_SHARE,
  messagesPerSecond: 300,
  bytesPerSecond: 4 * MIB,
  /** How many seconds' worth of messages may arrive at once. */
  burstSeconds: 3,
  /** Requests of one client that are unanswered or follow the scene. */
  openRequests: 32,
  /** Of those, sweeps, monostatic patterns and downloads. */
  longRequests: 3,
  /** Files that are being made, for all clients together. */
  downloads: 4,
  downloadBytes: 1024 * MIB,
  downloadSeconds: 60,
  /** How long a file stays once its client has gone: a script may close its socket, then fetch. */
  orphanSeconds: 5,
  /** Files that wait for one client to fetch them. */
  waitingDownloads: 8,
  /** All waiting files. Past it, the client that holds most loses its oldest. */
  waitingBytes: 4096 * MIB,
  /** How long a new scene waits for the first picture of the one before. */
  patienceSeconds: 0.5,
  tileCacheBytes: 256 * MIB,
  answerCacheBytes: 16 * MIB,
  /** Tiles and answers wait while a client has this much unsent. */
  pauseBytes: MIB,
  /** A client with this much unsent is dropped. */
  dropBytes: 16 * MIB,
  /** Between pings. A client is dropped after two silent intervals, or after one without a hello. */
  heartbeatSeconds: 15,
};

export type Limits = typeof DEFAULT_LIMITS;

export const allowance = (limits: Limits, name: 'connections' | 'rooms' | 'downloads', control: boolean): number =>
  Math.floor(limits[name] * (control ? 1 : limits.viewerShare));
