import { scenePieces } from '../../shared/scene/geometry.ts';
import { PLANE_AXES, type Axis, type Window } from '../../shared/results/grid.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';

/** A square around the antenna, twice its size, with round ends. */
export function defaultWindow(scene: Scene, axis: Axis): Window {
  const corners = scenePieces(scene).flatMap(({ shape }) => shape.bounds.map(([x, y, z]) => ({ x, y, z })));
  if (corners.length === 0) corners.push({ x: 0, y: 0, z: 0 });
  const extent = (along: Axis): { middle: number; size: number } => {
    const [low, high] = [Math.min, Math.max].map((end) => end(...corners.map((corner) => corner[along])));
    return { middle: (low + high) / 2, size: high - low };
  };
  const size = Math.max(extent('x').size, extent('y').size, extent('z').size) || wavelengthInUnits(scene);
  const step = 10 ** Math.floor(Math.log10(size / 2));
  const snap = (value: number): number => Number((step * Math.round(value / step)).toPrecision(12));
  const [u, v] = PLANE_AXES[axis].map((along) => snap(extent(along).middle));
  const half = snap(size);
  return [snap(u - half), snap(u + half), snap(v - half), snap(v + half)];
}
