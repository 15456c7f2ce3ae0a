import type { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { Engine, Solution } from '../pool/engine-api.ts';
import type { Downloads } from './downloads.ts';
import type { Limits } from './limits.ts';
import type { Pacer } from './pacer.ts';
import type { Pictures } from './pictures.ts';
import type { WorkCache } from './work-cache.ts';

/** What all rooms and clients of one server share. */
export interface Context {
  engine: Engine;
  limits: Limits;
  log: Logger;
  pacer: Pacer;
  pictures: Pictures;
  /** Answers to queries, as JSON. */
  answers: WorkCache<string>;
  /** The solutions last on show, by scene id. Such a scene needs no draft. */
  solutions: LRUCache<string, Solution>;
  downloads: Downloads;
}

/** The order of work within a room; lower runs first. A tile adds its rank from the centre of its view. */
export const PRIORITY = { probe: 0, presenterCover: 1, cover: 2, solve: 3, tile: 10, panel: 14, background: 1000 };
