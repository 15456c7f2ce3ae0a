// The beam in figures. Its peak also tells the pattern's cuts where to go.
import { DEFINITIONS } from '../../shared/results/definitions.ts';
import type { Direction, Radiation } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { standingQuery } from '../net/queries.ts';
import { physicsOf, type Question } from '../state/answer-keeper.ts';
import type { Charted } from '../state/chart-state.ts';
import { fill, h } from '../ui/dom.ts';
import { fixed, significant, withUnit } from '../ui/format.ts';
import { comparedRows, type NamedValue } from './figures.ts';
import { holdable, type Answered } from './hold.ts';

type Radiated = Answered<Question<object>, { radiation: Radiation }>;

/** A figure that does not exist is left out. */
function figuresOf({ answer }: Radiated): NamedValue[] {
  const { widthTheta, widthPhi, sideLobeDb, frontToBackDb, apertureEfficiency } = answer.radiation.beam;
  const angle = (value: number): string => withUnit(significant(value, 3), '°');
  const decibels = (value: number): string => withUnit(fixed(value, 1), 'dB');
  const share = (value: number): string => withUnit(significant(100 * value, 3), '%');
  const figures = [
    ['Beamwidth in θ', widthTheta, angle, DEFINITIONS.widthTheta],
    ['Beamwidth in φ', widthPhi, angle, DEFINITIONS.widthPhi],
    ['Side lobe', sideLobeDb, decibels, DEFINITIONS.sideLobe],
    ['Front to back', frontToBackDb, decibels, DEFINITIONS.frontToBack],
    ['Aperture efficiency', apertureEfficiency, share, DEFINITIONS.apertureEfficiency],
  ] as const;
  return figures.flatMap(([name, value, text, meaning]) => (value === null ? [] : [[name, text(value), meaning]]));
}

/** `peakOf` is undefined until the scene's answer has come, and null if the server has none. `found` is then called. */
export function beamFigures(app: Charted, found: () => void) {
  const element = h('dl', { class: 'figures beam', 'data-testid': 'beam' });
  let known: { physics: string; peak: Direction | null } | null = null;
  function learn(scene: Scene, peak: Direction | null): void {
    known = { physics: physicsOf(scene), peak: peak && { theta: peak.theta, phi: peak.phi } };
    found();
  }
  const { figure } = holdable(app, 'pattern', {
    element,
    draw(now: Radiated, held) {
      fill(element, ...comparedRows(now, held, figuresOf));
      learn(now.scene, now.answer.radiation.peak);
    },
    drawFault(_reason, _question, scene) {
      fill(element);
      learn(scene, null);
    },
  });
  standingQuery(app, {
    ...figure,
    type: 'radiation',
    question: ({ view }) => (view.panel === 'pattern' ? { ask: {} } : null),
  });
  return { element, peakOf: (scene: Scene) => (known?.physics === physicsOf(scene) ? known.peak : undefined) };
}
