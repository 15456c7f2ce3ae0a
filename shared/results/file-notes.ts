// What every file says about itself. The notes are plain ASCII, inert in CSV, XML comments, Touchstone and PNG text.
import type { Scene } from '../scene/scene.ts';
import { metresPerUnit } from '../units.ts';

export const CONVENTION = 'peak phasors; time factor exp(+jwt); theta from +z and phi from +x';

/** The scene as a one-line scene file, with whatever could act as markup in its name escaped. */
export function sceneJson({ name, ...rest }: Scene): string {
  const json = JSON.stringify(rest);
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const inert = name?.replace(/[^\w .()'/:-]|-(?=-)/g, escape);
  return inert === undefined ? json : `{"name":"${inert}",${json.slice(1)}`;
}

/** Always three lines, so that a reader can skip them by count. */
export function fileNotes(scene: Scene, contents: string): string[] {
  const size = scene.units === 'wavelength' ? ` (${metresPerUnit(scene)} m)` : '';
  return [
    `mirrorfield: ${contents}`,
    `Convention: ${CONVENTION}; unit of length: ${scene.units}${size}`,
    `Scene: ${sceneJson(scene)}`,
  ];
}
