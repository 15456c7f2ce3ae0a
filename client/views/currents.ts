// Current or charge on the mirrors, and along each feed.
import { unitSymbol } from '../../shared/text/quantities.ts';
import type { Currents, MirrorCurrentSample } from '../../shared/results/results.ts';
import { feedStrip, MIRROR_KEYS, mirrorShape } from '../../shared/scene/geometry.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { intoFrame } from '../../shared/scene/shapes/flat.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp, minus } from '../../shared/vectors.ts';
import { legendKey } from '../charts/chart.ts';
import { lineChart } from '../charts/line-chart.ts';
import { MIRROR_NAMES } from '../map/names.ts';
import type { Point } from '../map/space.ts';
import { downloadButton } from '../net/downloads.ts';
import { standingQuery } from '../net/queries.ts';
import type { Workbench } from '../state/editor.ts';
import type { ViewSettings } from '../state/view-settings.ts';
import { dropdown, row } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { modulus, prefixFor, vectorLength } from '../ui/format.ts';
import { mirrorCurrentsFigure } from './mirror-currents.ts';

const KINDS: Record<ViewSettings['current'], { name: string; read: (sample: MirrorCurrentSample) => number }> = {
  J: { name: 'Current', read: ({ J }) => vectorLength(J) },
  across: { name: 'Current across the width', read: ({ J }) => vectorLength(J.slice(0, 2)) },
  upright: { name: 'Current along z', read: ({ J }) => modulus(J[2]) },
  charge: { name: 'Charge', read: ({ charge }) => modulus(charge) },
};

function sampleCounts(scene: Scene): { columns: number; rows: number } {
  const count = (size = 0): number => clamp(Math.ceil((5 * size) / wavelengthInUnits(scene)), 60, 96);
  const [low, high] = scene.mirror ? mirrorShape(scene.mirror).bounds : [];
  const size = low && high && minus(high, low);
  return { columns: count(size?.[0]), rows: count(size?.[2]) };
}

export function currentsPanel(app: Workbench): HTMLElement {
  const { store, editor } = app;
  const options = Object.entries(KINDS).map(([kind, { name }]) => [kind as ViewSettings['current'], name] as const);
  const chooser = dropdown('Quantity on the metal', options, (current) => editor.look({ current }));
  const mirrorFigures = MIRROR_KEYS.map((key) => ({ key, ...mirrorCurrentsFigure(MIRROR_NAMES[key].toLowerCase()) }));
  const curves = lineChart('Along the feeds', 160);
  const keys = h('p', { class: 'keys' });
  const feedFigure = h(
    'figure',
    { class: 'chart-figure' },
    h('figcaption', {}, h('strong', {}, 'Along each feed')),
    curves.element,
    keys,
  );
  const charts = h(
    'div',
    { class: 'stack', 'data-testid': 'currents' },
    ...mirrorFigures.map(({ element }) => element),
    feedFigure,
  );

  function show(currents: Currents, scene: Scene, kind: ViewSettings['current']): void {
    const charge = kind === 'charge';
    const unit = unitSymbol(scene.units);
    for (const { key, element, draw } of mirrorFigures) {
      const [samples, mirror] = [currents[key], scene[key]];
      element.hidden = !samples;
      if (samples && mirror)
        draw(samples, mirrorShape(mirror), { ...KINDS[kind], unit: charge ? 'C/m²' : 'A/m' }, unit);
    }

    const { feeds } = currents;
    feedFigure.hidden = feeds.length === 0;
    const turned = scene.feeds.some(({ direction }) => direction);
    const along = (point: Vector, index: number): number => {
      const strip = feedStrip(scene.feeds[index]);
      return turned ? intoFrame(strip, minus(point, strip.origin))[2] : point[2];
    };
    const lines = feeds.map(({ samples }, index) =>
      samples.map((at): Point => [along(at.position, index), modulus(charge ? at.charge : at.current)]),
    );
    const { prefix, size } = prefixFor(Math.max(0, ...lines.flat().map(([, value]) => value)));
    curves.draw(
      { name: turned ? 'From the gap' : 'z', unit },
      charge ? { name: 'Charge', unit: `${prefix}C/m` } : { name: 'Current', unit: `${prefix}A` },
      lines.map((line, colour) => ({ colour, points: line.map(([z, value]) => [z, value / size]) })),
    );
    fill(keys, ...feeds.map((_, index) => feeds.length > 1 && legendKey(index, `Feed ${index + 1}`)));
  }

  standingQuery(app, {
    type: 'currents',
    element: charts,
    question: ({ view, scene }) =>
      view.panel === 'currents' ? { ask: sampleCounts(scene), kind: view.current } : null,
    draw: ({ currents }, { kind }, scene) => show(currents, scene, kind),
  });
  store.watch(
    ({ view }) => [view.current],
    ({ view }) => chooser.set(view.current),
  );
  const csv = downloadButton(app, 'Export CSV', () => ({ kind: 'currents', ...sampleCounts(store.state.scene) }));
  return h('div', { class: 'stack' }, row('Show', chooser.element), charts, h('div', { class: 'buttons' }, csv));
}
