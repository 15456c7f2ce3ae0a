import { sceneSheets, sheetY } from '../../shared/scene/geometry.ts';
import { PLANE_AXES, type Axis, type Window } from '../../shared/results/grid.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';

/** A square around the metal, twice its size, with round ends. */
export function defaultWindow(scene: Scene, axis: Axis): Window {
  const corners = sceneSheets(scene).flatMap((sheet) =>
    [-1, 0, 1].map((side) => {
      const x = sheet.centreX + side * sheet.halfWidth;
      return { x, y: sheetY(sheet, x), z: sheet.centreZ + side * sheet.halfHeight };
    }),
  );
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
