import { findPreset } from '../../shared/scene/presets.ts';
import { presetOf, type Setup } from '../state/view-settings.ts';

/** What to call the scene, and what it teaches if it is an unchanged preset. */
export function sceneTitle({ scene, view }: Setup): { title: string; lesson: string } {
  const preset = presetOf(scene);
  if (preset) return preset;
  const origin = view.preset === null ? undefined : findPreset(view.preset);
  return { title: scene.name?.trim() || (origin ? `${origin.title}, changed` : 'Your scene'), lesson: '' };
}
