// @ts-check
// The benchmark's scenes.
import { readFileSync } from 'node:fs';

/** @typedef {import('../../dist/shared/scene/input.js').SceneInput} SceneInput */
/** @typedef {import('../../dist/shared/vectors.js').Vector} Vector */

/**
 * A square mirror with its focal length 0.4 of its side.
 * @param {number} side
 * @param {Vector} position Of the feed.
 * @returns {SceneInput}
 */
export const squareScene = (side, position = [0, 0, 0]) => ({
  mirror: { shape: 'parabolic', focalLength: 0.4 * side, width: side, height: side },
  feeds: [{ position }],
});

/**
 * @param {Vector} position Of the feed.
 * @returns {SceneInput}
 */
export const paperScene = (position = [0, 0, 0], focalLength = 3) => ({
  mirror: { shape: 'parabolic', focalLength, width: 5, height: 5 },
  feeds: [{ position }],
});

/**
 * @param {string} name A reference case.
 * @returns {SceneInput}
 */
export const dishScene = (name) =>
  JSON.parse(readFileSync(new URL(`../../test/reference/dishes/${name}.scene.json`, import.meta.url), 'utf8'));

/**
 * The reference case `offset-dish`, at another diameter.
 * @param {number} diameter
 * @returns {SceneInput}
 */
export const offsetScene = (diameter) => ({
  ...dishScene('offset-dish'),
  mirror: { shape: 'paraboloid', focalLength: 0.625 * diameter, diameter, offset: 0.625 * diameter },
});
