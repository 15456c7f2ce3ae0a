// Current or charge on the mirrors, and along each feed.
import { unitSymbol } from '../../shared/text/quantities.ts';
import type { Currents, MirrorCurrentSample } from '../../shared/results/results.ts';
import { feedStrip, MIRROR_KEYS, mirrorShape, type MirrorKey } from '../../shared/scene/geometry.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { intoFrame } from '../../shared/scene/shapes/flat.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp, minus } from '../../shared/vectors.ts';
import { lineChart } from '../charts/line-chart.ts';
import { MIRROR_NAMES } from '../map/names.ts';
import type { Point } from '../map/space.ts';
import { downloadButton } from '../net/downloads.ts';
import { standingQuery } from '../net/queries.ts';
import type { Charted, ChartedWorkbench } from '../state/chart-state.ts';
import type { ViewSettings } from '../state/view-settings.ts';
import { dropdown, row } from '../ui/controls.ts';
import { h } from '../ui/dom.ts';
import { modulus, prefixFor, vectorLength } from '../ui/format.ts';
import { holdable, lengthFactor, withHeld, type Answered } from './hold.ts';
import { mirrorCurrentsChart, sharedColouring, type MirrorPicture } from './mirror-currents.ts';

type Kind = ViewSettings['current'];
type Shown = Answered<{ ask: { columns: number; rows: number }; kind: Kind }, { currents: Currents }>;

const KINDS: Record<Kind, { name: string; read: (sample: MirrorCurrentSample) => number }> = {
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

function pictureOf({ answer, scene }: Shown, key: MirrorKey): MirrorPicture | null {
  const [currents, mirror] = [answer.currents[key], scene[key]];
  return currents && mirror ? { currents, shape: mirrorShape(mirror), lengthUnit: unitSymbol(scene.units) } : null;
}

/** A picture cannot lie over another, so the held one follows the present one. */
function mirrorCharts(app: Charted, key: MirrorKey) {
  const name = MIRROR_NAMES[key].toLowerCase();
  const charts = [
    mirrorCurrentsChart(app, key, `On the ${name}`),
    mirrorCurrentsChart(app, `held-${key}`, `On the held ${name}`),
  ];
  function draw(now: Shown, held: Shown | null): void {
    const { kind } = now.question;
    const quantity = { ...KINDS[kind], unit: kind === 'charge' ? 'C/m²' : 'A/m' };
    const pictures = [pictureOf(now, key), held && pictureOf(held, key)];
    const given = pictures.filter((picture) => picture !== null);
    pictures.forEach((picture, index) => {
      charts[index].element.hidden = !picture;
      if (picture) charts[index].draw(picture, quantity, sharedColouring(given, quantity));
    });
  }
  return { elements: charts.map(({ element }) => element), draw };
}

function feedChart(app: Charted) {
  const chart = lineChart(app, { id: 'feeds', description: 'Along the feeds', height: 160 });
  function draw(now: Shown, held: Shown | null): void {
    const charge = now.question.kind === 'charge';
    const quantity = charge ? 'Charge' : 'Current';
    const turned = withHeld(now, held, ({ scene }) => scene.feeds).some(({ direction }) => direction);
    const lines = withHeld(now, held, ({ answer: { currents }, scene }, held) =>
      currents.feeds.map(({ samples }, colour) => {
        const strip = feedStrip(scene.feeds[colour]);
        const along = (point: Vector): number => (turned ? intoFrame(strip, minus(point, strip.origin)) : point)[2];
        const points = samples.map((at): Point => [
          along(at.position) * lengthFactor(scene, now.scene),
          modulus(charge ? at.charge : at.current),
        ]);
        return { name: currents.feeds.length > 1 ? `Feed ${colour + 1}` : quantity, colour, held, points };
      }),
    );
    chart.element.hidden = lines.length === 0;
    const { prefix, size } = prefixFor(Math.max(0, ...lines.flatMap(({ points }) => points.map(([, value]) => value))));
    chart.draw({
      title: 'Along each feed',
      x: { name: turned ? 'From the gap' : 'z', unit: unitSymbol(now.scene.units) },
      y: { name: quantity, unit: prefix + (charge ? 'C/m' : 'A') },
      series: lines.map((line) => ({ ...line, points: line.points.map(([z, value]) => [z, value / size]) })),
    });
  }
  return { elements: [chart.element], draw };
}

export function currentsCharts(app: Charted): HTMLElement {
  const parts = [...MIRROR_KEYS.map((key) => mirrorCharts(app, key)), feedChart(app)];
  const none = h('p', { class: 'hint' }, 'This scene has no metal to carry a current.');
  const element = h(
    'div',
    { class: 'stack', 'data-testid': 'currents' },
    ...parts.flatMap((one) => one.elements),
    none,
  );
  const { figure, note } = holdable(app, 'currents', {
    element,
    draw(now: Shown, held) {
      for (const part of parts) part.draw(now, held);
      none.hidden = now.answer.currents.mirror !== null || now.answer.currents.feeds.length > 0;
    },
  });
  standingQuery(app, {
    ...figure,
    type: 'currents',
    question: ({ view, scene }) =>
      view.panel === 'currents' ? { ask: sampleCounts(scene), kind: view.current } : null,
  });
  return h('div', { class: 'stack' }, note, element);
}

export function currentsPanel(app: ChartedWorkbench): HTMLElement {
  const { store, editor } = app;
  const options = Object.entries(KINDS).map(([kind, { name }]) => [kind as Kind, name] as const);
  const chooser = dropdown('Quantity on the metal', options, (current) => editor.look({ current }));
  store.watch(
    ({ view }) => [view.current],
    ({ view }) => chooser.set(view.current),
  );
  const csv = downloadButton(app, 'Export CSV', () => ({ kind: 'currents', ...sampleCounts(store.state.scene) }));
  const files = h('div', { class: 'buttons' }, csv);
  return h('div', { class: 'stack' }, row('Show', chooser.element), currentsCharts(app), files);
}
