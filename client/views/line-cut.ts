// The map's quantity along a straight line between any two points.
import { range } from 'd3';
import { onScale } from '../../shared/results/colour-range.ts';
import { pointOnPlane } from '../../shared/results/grid.ts';
import type { Probe } from '../../shared/results/results.ts';
import { checkReach, parseVector, unitSymbol } from '../../shared/text/quantities.ts';
import type { Vector } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp } from '../../shared/vectors.ts';
import { lineChart } from '../charts/line-chart.ts';
import { inDecibels } from '../map/colouring.ts';
import { probeSymbol, quantityOf, readProbe, type Quantity } from '../map/quantity.ts';
import type { Point } from '../map/space.ts';
import { standingQuery } from '../net/queries.ts';
import type { Charted, ChartedWorkbench } from '../state/chart-state.ts';
import type { Setup, ViewSettings } from '../state/view-settings.ts';
import { button, textField } from '../ui/controls.ts';
import { h } from '../ui/dom.ts';
import { editable, lengthText, roundTo } from '../ui/format.ts';
import { holdable, lengthFactor, withHeld, type Answered } from './hold.ts';
import { probesExport, type ProbeAsk } from './probes-export.ts';

const SAMPLES = { perWavelength: 24, least: 200, most: 1200 };
/** The axis stops this far under its peak, so that a null on the metal does not flatten the rest. */
const DEPTH_DB = 60;

type LineCut = Answered<{ ask: ProbeAsk; length: number; quantity: Quantity }, { probes: Probe[] }>;

const lengthOf = ([a, b]: [Vector, Vector]): number => Math.hypot(...a.map((value, axis) => b[axis] - value));

function pointsAlong({ scene, view: { cut } }: Setup): Vector[] {
  if (!cut) return [];
  const [a, b] = cut;
  const wanted = Math.ceil((SAMPLES.perWavelength * lengthOf(cut)) / wavelengthInUnits(scene));
  const steps = clamp(wanted, SAMPLES.least, SAMPLES.most);
  return range(steps + 1).map((step) => a.map((value, axis) => value + ((b[axis] - value) * step) / steps) as Vector);
}

/** Up the view, a little beside its middle, where a feed is most likely to be. */
function cutAcross({ plane, centre: [u, v], span }: ViewSettings): [Vector, Vector] {
  const tidy = (value: number): number => roundTo(value, span / 100);
  const end = (side: number): Vector => pointOnPlane(plane, tidy(u + span / 12), tidy(v + 0.42 * side * span));
  return [end(-1), end(1)];
}

export function cutChart(app: Charted): HTMLElement {
  const chart = lineChart(app, { id: 'cut', description: 'The field along the cut', height: 230 });
  const csv = probesExport('cut');
  const element = h(
    'div',
    { class: 'stack', 'data-testid': 'cut-chart' },
    chart.element,
    !app.watchOnly && csv.element,
  );

  function draw(now: LineCut, held: LineCut | null): void {
    const { quantity } = now.question;
    const [name, decibels] = [probeSymbol(quantity), inDecibels(quantity.scale)];
    const series = withHeld(now, held, ({ answer: { probes }, question, scene }, held) => {
      const length = question.length * lengthFactor(scene, now.scene);
      const points = probes.map((probe, index): Point => [
        (length * index) / (probes.length - 1),
        onScale(readProbe(probe, quantity), quantity.scale),
      ]);
      return [{ name, points, colour: 0, held, length }];
    });
    chart.draw({
      x: {
        name: 'Distance from A',
        unit: unitSymbol(now.scene.units),
        domain: [0, Math.max(...series.map(({ length }) => length))],
      },
      y: decibels ? { name, unit: `dB re 1 ${quantity.unit}`, depth: DEPTH_DB } : { name, unit: quantity.unit },
      series,
    });
    csv.offer(now.scene, now.answer.probes, now.question.ask, quantity.duty);
  }

  const { figure, note } = holdable(app, 'cut', {
    element,
    draw,
    detail: ({ question, scene }) => `a cut of ${lengthText(question.length, scene.units)}`,
  });
  standingQuery(app, {
    ...figure,
    type: 'probe',
    question(subject) {
      const { panel, cut, part } = subject.view;
      if (panel !== 'cut' || !cut) return null;
      return { ask: { points: pointsAlong(subject), part }, length: lengthOf(cut), quantity: quantityOf(subject) };
    },
  });
  return h('div', { class: 'stack' }, note, element);
}

export function cutPanel(app: ChartedWorkbench): HTMLElement {
  const { store, editor } = app;
  const ends = ['From A', 'To B'].map((label, index) =>
    textField({
      label,
      commit(text) {
        const { scene, view } = store.state;
        const end = parseVector(text, scene);
        checkReach(end, scene);
        editor.edit({ view: { cut: (view.cut ?? cutAcross(view)).with(index, end) as [Vector, Vector] } });
      },
    }),
  );
  store.watch(
    ({ view, scene }) => [view.cut, view.panel, scene.units],
    ({ view, scene }) => {
      if (view.panel === 'cut' && !view.cut) editor.look({ cut: cutAcross(view) });
      view.cut?.forEach((end, index) =>
        ends[index].set(end.map((value) => editable(value)).join(', '), unitSymbol(scene.units)),
      );
    },
  );
  const reset = button(
    'Bring into view',
    () => editor.edit({ view: { cut: cutAcross(store.state.view) } }),
    'button small',
  );
  const fields = ends.map(({ element }) => element);
  return h('div', { class: 'stack' }, ...fields, h('div', { class: 'buttons trailing' }, reset), cutChart(app));
}
