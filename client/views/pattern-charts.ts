// The far field in two cuts: around the z axis at one θ, and over the poles at one φ.
import type { Direction, PatternSample } from '../../shared/results/results.ts';
import { levelName, levelOf } from '../../shared/results/tables.ts';
import { standingQuery } from '../net/queries.ts';
import type { Charted } from '../state/chart-state.ts';
import type { PanelSettings } from '../state/panel-settings.ts';
import type { Setup } from '../state/view-settings.ts';
import { fill, h } from '../ui/dom.ts';
import { beamFigures } from './beam.ts';
import { comparedRows } from './figures.ts';
import { holdable, type Answered } from './hold.ts';
import { closeUpReach, cutAngles, directionsOf } from './pattern-cuts.ts';
import { angleText, closeUpChart, cutChart, peakOf, polarizationFigures, type Cut } from './pattern-figures.ts';

type PatternQuestion = PanelSettings['pattern'] & { ask: { directions: Direction[] }; throughPeak: boolean };
type Pattern = Answered<PatternQuestion, { samples: PatternSample[] }>;

const titlesOf = ({ theta, phi }: Direction): string[] => [`F(${angleText(theta)}, φ)`, `F(θ, ${angleText(phi)})`];

/** The level at which F is 1. It is NaN for cuts that hold no field at all. */
function sphereLevel({ answer }: Pattern): number {
  const best = peakOf(answer.samples);
  return best.normalized > 0 ? (levelOf(best) ?? NaN) - 20 * Math.log10(best.normalized) : NaN;
}

/** Beside another pattern of the same kind, both are drawn against the higher peak. */
function cutsOf(pattern: Pattern, other: Pattern | null): Cut[] {
  const { answer, question, scene } = pattern;
  const alike = other && levelName(other.answer.samples[0]) === levelName(answer.samples[0]);
  const lead = alike ? sphereLevel(pattern) - sphereLevel(other) : 0;
  const factor = lead < 0 ? 10 ** (lead / 20) : 1;
  const angles = cutAngles(scene, question.throughPeak ? question : null);
  const samples = [answer.samples.slice(0, angles[0].length), answer.samples.slice(angles[0].length)];
  return titlesOf(question).map((title, i) => ({ title, angles: angles[i], samples: samples[i], factor }));
}

/** `moved` is called when `peakNow` may have changed: the peak that the cuts follow, or undefined until that is known. */
export function patternCharts(app: Charted, moved?: () => void) {
  const [closeUp, around, over] = [closeUpChart(app), cutChart(app, 'phi'), cutChart(app, 'theta')];
  const polarization = h('dl', { class: 'figures', 'data-testid': 'polarization' });
  const element = h(
    'div',
    { class: 'stack', 'data-testid': 'pattern' },
    ...[closeUp.element, around.element, over.element],
    !app.watchOnly && h('section', { class: 'group' }, h('h3', {}, 'At the cuts’ highest point'), polarization),
  );
  closeUp.element.hidden = true;

  const { figure, note } = holdable(app, 'pattern', {
    element,
    draw(now: Pattern, held) {
      const [cuts, heldCuts] = [cutsOf(now, held), held && cutsOf(held, now)];
      const { scale } = now.question;
      [around, over].forEach((chart, i) => chart.draw(cuts[i], heldCuts?.[i] ?? null, scale));
      closeUp.draw(cuts, heldCuts, scale, closeUpReach(now.scene));
      fill(polarization, ...comparedRows(now, held, ({ answer }) => polarizationFigures(peakOf(answer.samples))));
    },
    detail: ({ question }) => titlesOf(question).join(' and ').replaceAll(', ', ',\u00a0'),
  });

  const beam = beamFigures(app, () =>
    // After the store's watchers: the cuts must have met a new scene before they are told to ask again.
    queueMicrotask(() => {
      askAgain();
      moved?.();
    }),
  );
  const peakFor = ({ scene, view }: Setup) => (view.cuts === 'peak' ? beam.peakOf(scene) : null);
  const askAgain = standingQuery(app, {
    ...figure,
    type: 'pattern',
    waitsWhile: ({ served, view }) => served !== null && peakFor({ scene: served.scene, view }) === undefined,
    question(subject) {
      if (subject.view.panel !== 'pattern') return null;
      const peak = peakFor(subject);
      // Until the peak is known the question is one that is never asked, so the figure waits as for any other.
      const directions = peak === undefined ? [] : directionsOf(subject, peak);
      return { ask: { directions }, ...subject.view.pattern, ...peak, throughPeak: !!peak };
    },
  });
  return {
    element: h('div', { class: 'stack' }, note, beam.element, element),
    peakNow: () => peakFor(app.store.state),
  };
}
