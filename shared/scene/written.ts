import type { Scene } from './scene.ts';
import { parseScene } from './schema.ts';

export interface WrittenScene {
  scene: Scene;
  /** What `scene` was read from. Its defaults are still left out, so they follow a number that a sweep changes. */
  written: object;
}

export const parseWritten = (input: unknown): WrittenScene => ({ scene: parseScene(input), written: input as object });
