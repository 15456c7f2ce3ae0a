const MIB = 1 << 20;

/** What the server will hold. Limits on a single message are in shared/wire/limits.ts. */
export const DEFAULT_LIMITS = {
  connections: 512,
  rooms: 64,
  /** The share of connections, rooms and downloads open to clients without control, so that a presenter always gets in. */
  viewerShare: 7 / 8,
  messagesPerSecond: 300,
  bytesPerSecond: 4 * MIB,
  /** How many seconds' worth of messages may arrive at once. */
  burstSeconds: 3,
  /** Requests of one client that are unanswered or follow the scene. */
  openRequests: 32,
  /** Of those, sweeps, monostatic patterns and downloads. */
  longRequests: 3,
  /** Files that are being made or wait to be fetched, for all clients together. */
  downloads: 4,
  downloadBytes: 1024 * MIB,
  downloadSeconds: 60,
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
