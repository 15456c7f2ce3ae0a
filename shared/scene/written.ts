// What a scene was read from. Its defaults are still left out there, so they follow a number that a sweep changes.
import { parseScene } from './schema.ts';
import type { Feed, Scene } from './scene.ts';

/** By the scene's list of feeds, which a copy with another solver shares. */
const inputs = new WeakMap<Feed[], object>();

/** `parseScene`, for a scene whose input `writtenAs` may be asked for. */
export function parseWritten(input: unknown): Scene {
  const scene = parseScene(input);
  inputs.set(scene.feeds, input as object);
  return scene;
}

/** The input of a scene, with the scene's own solver. One that was edited since, or never read, stands for itself. */
export function writtenAs(scene: Scene): object {
  const input = inputs.get(scene.feeds);
  const written = { ...input, solver: scene.solver };
  return input && JSON.stringify(parseScene(written)) === JSON.stringify(scene) ? written : scene;
}
