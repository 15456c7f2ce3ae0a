// The far field in two polar cuts: around the z axis at one θ, and over the poles at one φ.
import { range } from 'd3';
import { InputError } from '../../shared/errors.ts';
import { parseAngle } from '../../shared/text/quantities.ts';
import type { Direction, PatternSample } from '../../shared/results/results.ts';
import { levelOf } from '../../shared/results/tables.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp } from '../../shared/vectors.ts';
import { sceneBounds } from '../../shared/scene/geometry.ts';
import { polarChart } from '../charts/polar-chart.ts';
import { downloadButton } from '../net/downloads.ts';
import { standingQuery } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import type { Setup, ViewSettings } from '../state/view-settings.ts';
import { segmented, textField } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { editable, fixed } from '../ui/format.ts';
import { levelFigure } from './figures.ts';
import { SCALES } from './toolbar.ts';

/** θ on the circle through the poles, at an angle counted counter-clockwise from the horizon. */
const polarAngle = (angle: number): number => Math.abs(((angle + 90) % 360) - 180);

/** Lobes narrow as the antenna grows. */
function stepsPerDegree({ scene }: Setup): number {
  const [low, high] = sceneBounds(scene);
  return clamp(
    Math.ceil(Math.hypot(...high.map((end, axis) => end - low[axis])) / wavelengthInUnits(scene) / 10),
    1,
    5,
  );
}

/** Both cuts, one after the other. */
function directionsOf(setup: Setup): Direction[] {
  const { theta, phi } = setup.view.pattern;
  const steps = stepsPerDegree(setup);
  const angles = range(360 * steps).map((step) => step / steps);
  return [
    ...angles.map((angle) => ({ theta, phi: angle })),
    ...angles.map((angle) => ({ theta: polarAngle(angle), phi: angle > 90 && angle < 270 ? (phi + 180) % 360 : phi })),
  ];
}

function cutFigure(description: string, angleLabel: (angle: number) => string) {
  const chart = polarChart(description);
  const caption = h('figcaption');
  return {
    element: h('figure', { class: 'chart-figure' }, caption, chart.element),
    draw(title: string, samples: PatternSample[], scale: 'db' | 'linear', where: (best: Direction) => string): void {
      // Of two lobes that are equal by symmetry, the first is named.
      const best = samples.reduce((a, b) => ((levelOf(b) ?? 0) > (levelOf(a) ?? 0) + 1e-6 ? b : a));
      fill(caption, h('strong', {}, title), h('span', {}, `${levelFigure(best)[1]} at ${where(best)}`));
      chart.draw({ magnitudes: samples.map(({ normalized }) => normalized), scale, angleLabel });
    },
  };
}

export function patternCharts(app: App): HTMLElement {
  const around = cutFigure('Pattern around the z axis', (angle) => `${angle}°`);
  const over = cutFigure('Pattern over the poles', (angle) => `${polarAngle(angle)}°`);
  const element = h('div', { class: 'pattern-charts', 'data-testid': 'pattern' }, around.element, over.element);
  standingQuery(app, {
    type: 'pattern',
    element,
    question: ({ scene, view }) =>
      view.panel === 'pattern' ? { ask: { directions: directionsOf({ scene, view }) }, ...view.pattern } : null,
    draw({ samples }, { theta, phi, scale }) {
      const half = samples.length / 2;
      around.draw(`F(${theta}°, φ)`, samples.slice(0, half), scale, (best) => `φ = ${fixed(best.phi, 0)}°`);
      over.draw(`F(θ, ${phi}°)`, samples.slice(half), scale, (best) => `θ = ${fixed(best.theta, 0)}°`);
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
