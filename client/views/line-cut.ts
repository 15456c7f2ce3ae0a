// The map's quantity along a straight line between any two points.
import { range } from 'd3';
import { onScale } from '../../shared/results/colour-range.ts';
import { pointOnPlane } from '../../shared/results/grid.ts';
import { checkReach, parseVector, unitSymbol } from '../../shared/text/quantities.ts';
import type { Vector } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp } from '../../shared/vectors.ts';
import { lineChart } from '../charts/line-chart.ts';
import { inDecibels } from '../map/colouring.ts';
import { probeSymbol, quantityOf, readProbe } from '../map/quantity.ts';
import type { Point } from '../map/space.ts';
import { downloadButton } from '../net/downloads.ts';
import { standingQuery } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import type { Setup, ViewSettings } from '../state/view-settings.ts';
import { button, textField } from '../ui/controls.ts';
import { h } from '../ui/dom.ts';
import { editable, roundTo } from '../ui/format.ts';

const SAMPLES = { perWavelength: 24, least: 200, most: 1200 };
/** The curve stops this far under its peak, so that a null on the metal does not flatten the rest. */
const DEPTH_DB = 60;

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

export function cutChart(app: App): HTMLElement {
  const chart = lineChart('The field along the cut', 240);
  const element = h('div', { 'data-testid': 'cut-chart' }, chart.element);
  standingQuery(app, {
    type: 'probe',
    element,
    question(subject) {
      const { panel, cut, part } = subject.view;
      if (panel !== 'cut' || !cut) return null;
      return { ask: { points: pointsAlong(subject), part }, length: lengthOf(cut), quantity: quantityOf(subject) };
    },
    draw({ probes }, { length, quantity }, { units }) {
      const decibels = inDecibels(quantity.scale);
      const values = probes.map((probe) => onScale(readProbe(probe, quantity), quantity.scale));
      const floor = decibels ? Math.max(...values.filter(Number.isFinite)) - DEPTH_DB : -Infinity;
      const points = values.map((value, index): Point => [
        (length * index) / (values.length - 1),
        Math.max(value, floor),
      ]);
      chart.draw(
        { name: 'Distance from A', unit: unitSymbol(units), domain: [0, length] },
        { name: probeSymbol(quantity), unit: decibels ? `dB re 1 ${quantity.unit}` : quantity.unit },
        [{ points, colour: 0 }],
      );
    },
  });
  return element;
}

export function cutPanel(app: Workbench): HTMLElement {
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
  const reset = button('Bring into view', () => editor.edit({ view: { cut: cutAcross(store.state.view) } }));
  const csv = downloadButton(app, 'Export CSV', () => ({
    kind: 'probes',
    points: pointsAlong(store.state),
    part: store.state.view.part,
  }));
  return h(
    'div',
    { class: 'stack' },
    ...ends.map(({ element }) => element),
    cutChart(app),
    h('div', { class: 'buttons' }, csv, reset),
  );
}
