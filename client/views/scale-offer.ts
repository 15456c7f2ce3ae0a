// A typed frequency leaves lengths in m or mm as they are. After a large change, this offers to scale them with it.
import { sceneBounds } from '../../shared/scene/geometry.ts';
import { parseFrequency } from '../../shared/text/quantities.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import type { AppState } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { scaledTo } from '../state/scene-edits.ts';
import { sameJson } from '../state/store.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { attempt, button } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { lengthText } from '../ui/format.ts';
import type { SceneFields } from './scene-fields.ts';

/** A smaller change of frequency is taken for tuning. */
const LEAST_RATIO = 1.2;

function wavelengthsAcross(scene: Scene): string {
  const [low, high] = sceneBounds(scene);
  return lengthText(Math.max(...high.map((end, axis) => end - low[axis])) / wavelengthInUnits(scene), 'wavelength');
}

export function scaleOffer(form: SceneFields, { store }: Workbench) {
  /** The scene as it was before any of the frequencies typed since, and the last of those. */
  let offer: { before: Scene; frequency: number } | null = null;
  const sameMetal = (scene: Scene): boolean =>
    sameJson({ ...scene, frequency: offer?.before.frequency }, offer?.before);
  const scale = (): void => {
    if (!offer) return;
    const { before, frequency } = offer;
    form.change(() => scaledTo({ scene: before, view: store.state.view }, frequency));
  };
  const text = h('p', { class: 'note', role: 'status' });
  const element = h('div', { class: 'offer' }, text, button('Scale the antenna', scale, 'button small primary'));
  return {
    element,
    /** To be told before the entry is made. The field reports its own faults. */
    entered(entry: string): void {
      const { scene } = store.state;
      const before = offer && sameMetal(scene) ? offer.before : scene;
      attempt(
        () => {
          const frequency = parseFrequency(entry);
          const far = Math.abs(Math.log(frequency / before.frequency)) >= Math.log(LEAST_RATIO);
          const hasSize = before.units !== 'wavelength' && (before.mirror !== null || before.feeds.length > 0);
          // Throws if the frequency is out of range at any size.
          offer =
            far && hasSize
              ? { before, frequency: scaledTo({ ...store.state, scene: before }, frequency).scene.frequency }
              : null;
        },
        () => (offer = null),
      );
    },
    render({ scene, refusal }: AppState): void {
      // The offer also stands while the frequency is refused, since scaling is then the mend.
      if (!sameMetal(scene) || (scene.frequency !== offer?.frequency && !refusal)) offer = null;
      const appears = element.hidden;
      element.hidden = !offer;
      if (!offer) return;
      const [was, now] = [offer.before, { ...offer.before, frequency: offer.frequency }].map(wavelengthsAcross);
      setText(text, `The antenna was ${was} across. At this frequency it is ${now}.`);
      if (appears) element.scrollIntoView({ block: 'nearest' });
    },
  };
}
