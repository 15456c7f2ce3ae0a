// The far field in two polar cuts: around the z axis at one θ, and over the poles at one φ.
import { InputError } from '../../shared/errors.ts';
import { parseAngle } from '../../shared/text/quantities.ts';
import type { Direction, PatternSample } from '../../shared/results/results.ts';
import { levelOf } from '../../shared/results/tables.ts';
import { legendKey } from '../charts/chart.ts';
import { lineChart } from '../charts/line-chart.ts';
import { FLOOR_DB, polarChart } from '../charts/polar-chart.ts';
import type { Point } from '../map/space.ts';
import { downloadButton } from '../net/downloads.ts';
import { standingQuery } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import type { ViewSettings } from '../state/view-settings.ts';
import { segmented, textField } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { editable, fixed } from '../ui/format.ts';
import { levelFigure } from './figures.ts';
import { closeUpReach, cutAngles, directionsOf, polarAngle } from './pattern-cuts.ts';
import { SCALES } from './toolbar.ts';

type Scale = ViewSettings['pattern']['scale'];

interface Cut {
  title: string;
  /** Of the samples, around the chart. */
  angles: number[];
  samples: PatternSample[];
}

/** Of two lobes that are equal by symmetry, the first is taken. */
const peakOf = (samples: PatternSample[]): PatternSample =>
  samples.reduce((a, b) => ((levelOf(b) ?? 0) > (levelOf(a) ?? 0) + 1e-6 ? b : a));

function cutFigure(description: string, angleLabel: (angle: number) => string) {
  const chart = polarChart(description);
  const caption = h('figcaption');
  return {
    element: h('figure', { class: 'chart-figure' }, caption, chart.element),
    draw({ title, angles, samples }: Cut, scale: Scale, where: (best: Direction) => string): void {
      const best = peakOf(samples);
      fill(caption, h('strong', {}, title), h('span', {}, `${levelFigure(best)[1]} at ${where(best)}`));
      chart.draw({ magnitudes: samples.map(({ normalized }, i) => [angles[i], normalized]), scale, angleLabel });
    },
  };
}

/** Both cuts near their peaks: on a polar chart, a narrow beam is only a needle. */
function closeUpFigure() {
  const chart = lineChart('Both cuts near their peaks', 170);
  const caption = h('figcaption');
  const element = h('figure', { class: 'chart-figure close-up' }, caption, chart.element);
  function draw(cuts: Cut[], scale: Scale, reach: number): void {
    element.hidden = reach === 0;
    if (element.hidden) return;
    const level = (value: number): number => (scale === 'db' ? Math.max(FLOOR_DB, 20 * Math.log10(value)) : value);
    const series = cuts.map(({ angles, samples }, colour) => {
      const peak = angles[samples.indexOf(peakOf(samples))];
      const points = samples.map(({ normalized }, i): Point => [
        ((angles[i] - peak + 540) % 360) - 180,
        level(normalized),
      ]);
      return { colour, points: points.filter(([angle]) => Math.abs(angle) <= reach).sort(([a], [b]) => a - b) };
    });
    fill(
      caption,
      h('strong', {}, 'The beam'),
      h('span', { class: 'keys' }, ...cuts.map(({ title }, i) => legendKey(i, title))),
    );
    chart.draw(
      { name: 'From the peak', unit: '°', domain: [-reach, reach] },
      { name: 'F', unit: scale === 'db' ? 'dB' : 'of the peak' },
      series,
    );
  }
  return { element, draw };
}

export function patternCharts(app: App): HTMLElement {
  const closeUp = closeUpFigure();
  const around = cutFigure('Pattern around the z axis', (angle) => `${angle}°`);
  const over = cutFigure('Pattern over the poles', (angle) => `${polarAngle(angle)}°`);
  const element = h(
    'div',
    { class: 'pattern-charts', 'data-testid': 'pattern' },
    closeUp.element,
    around.element,
    over.element,
  );
  closeUp.element.hidden = true;
  standingQuery(app, {
    type: 'pattern',
    element,
    question: ({ scene, view }) =>
      view.panel === 'pattern' ? { ask: { directions: directionsOf({ scene, view }) }, ...view.pattern } : null,
    draw({ samples }, { theta, phi, scale }, scene) {
      const [first, second] = cutAngles(scene);
      const cuts = [
        { title: `F(${theta}°, φ)`, angles: first, samples: samples.slice(0, first.length) },
        { title: `F(θ, ${phi}°)`, angles: second, samples: samples.slice(first.length) },
      ];
      around.draw(cuts[0], scale, (best) => `φ = ${fixed(best.phi, 0)}°`);
      over.draw(cuts[1], scale, (best) => `θ = ${fixed(best.theta, 0)}°`);
      closeUp.draw(cuts, scale, closeUpReach(scene));
    },
  });
  return element;
}

export function patternPanel(app: Workbench): HTMLElement {
  const { store, editor } = app;
  const change = (patch: Partial<ViewSettings['pattern']>): void =>
    editor.look({ pattern: { ...store.state.view.pattern, ...patch } });
  const angleField = (key: 'theta' | 'phi', label: string, low: number, high: number) =>
    textField({
      label,
      unit: '°',
      className: 'cell',
      commit(text) {
        const angle = parseAngle(text);
        if (angle < low || angle > high)
          throw new InputError(`The angle is ${angle}°; it must be from ${low}° to ${high}°.`);
        change({ [key]: angle });
      },
    });
  const [theta, phi] = [angleField('theta', 'Cut at θ', 0, 180), angleField('phi', 'Cut at φ', -360, 360)];
  const scale = segmented('Radial scale', SCALES, (chosen) => change({ scale: chosen }));
  store.watch(
    ({ view }) => [view.pattern],
    ({ view: { pattern } }) => {
      theta.set(editable(pattern.theta));
      phi.set(editable(pattern.phi));
      scale.set(pattern.scale);
    },
  );
  const csv = downloadButton(app, 'Export CSV', () => ({ kind: 'pattern', directions: directionsOf(store.state) }));
  const controls = h('div', { class: 'cells pattern-controls' }, theta.element, phi.element, scale.element);
  return h('div', { class: 'stack' }, controls, patternCharts(app), h('div', { class: 'buttons' }, csv));
}
