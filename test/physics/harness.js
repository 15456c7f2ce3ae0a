import { afterAll } from 'vitest';
import { createEngine } from '../../dist/server/pool/engine.js';
import { mirrorSheet, sheetSlope, sheetY } from '../../dist/shared/scene/geometry.js';
import { parseScene } from '../../dist/shared/scene/schema.js';

/** An engine that closes after the file's tests. */
export function useEngine(options) {
  const engine = createEngine({ threads: 2, ...options });
  afterAll(() => engine.close());
  return { engine, solve: (scene, work) => engine.solve(parseScene(scene), work) };
}

export const parabolic = (focalLength, width, height, offset = 0) => ({
  shape: 'parabolic',
  focalLength,
  width,
  height,
  offset,
});
export const flat = (width, height) => ({ shape: 'flat', width, height });
export const PAPER = { mirror: parabolic(3, 5, 5), feeds: [{}] };
export const SMALL = { mirror: parabolic(0.8, 2, 1.5), feeds: [{}] };

/** The mirror's frame at (u, v), each in [−1, 1]. `at(height)` is that far along the normal, which points to +y. */
export function frameAt({ mirror }, u, v) {
  const sheet = mirrorSheet(mirror);
  const x = sheet.centreX + u * sheet.halfWidth;
  const slope = sheetSlope(sheet, x);
  const tangent = [1, slope, 0].map((part) => part / Math.hypot(1, slope));
  const normal = [-tangent[1], tangent[0], 0];
  const point = [x, sheetY(sheet, x), v * sheet.halfHeight];
  return { point, tangent, normal, at: (height) => point.map((part, i) => part + height * normal[i]) };
}
