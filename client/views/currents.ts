// Current or charge on the mirror, seen from the front, and along each feed.
import { automaticRange } from '../../shared/results/colour-range.ts';
import { unitSymbol } from '../../shared/text/quantities.ts';
import type { Currents, MirrorCurrentSample } from '../../shared/results/results.ts';
import { mirrorShape } from '../../shared/scene/geometry.ts';
import type { Mirror, Scene } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp, minus } from '../../shared/vectors.ts';
import { CHART_WIDTH, createChart, legendKey } from '../charts/chart.ts';
import { lineChart } from '../charts/line-chart.ts';
import { axisTicks } from '../map/axis-ticks.ts';
import { drawColourBar } from '../map/colour-bar.ts';
import { colourSamples, type Colouring } from '../map/colouring.ts';
import { contextOf } from '../map/painter.ts';
import type { Point } from '../map/space.ts';
import { downloadButton } from '../net/downloads.ts';
import { standingQuery } from '../net/queries.ts';
import type { Workbench } from '../state/editor.ts';
import type { ViewSettings } from '../state/view-settings.ts';
import { dropdown, row } from '../ui/controls.ts';
import { addText, fill, h, type Svg } from '../ui/dom.ts';
import { modulus, prefixFor, vectorLength } from '../ui/format.ts';

const PICTURE = { left: 38, top: 40, width: 270, height: 220 };
const HEIGHT = PICTURE.top + PICTURE.height + 36;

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

function imageAddress(values: Float32Array, width: number, colouring: Colouring): string {
  const image = new ImageData(width, values.length / width);
  colourSamples(values, width, colouring, new Uint32Array(image.data.buffer));
  const canvas = h('canvas', { width, height: image.height });
  contextOf(canvas).putImageData(image, 0, 0);
  return canvas.toDataURL();
}

function drawMirror(group: Svg, mirror: Mirror, href: string, unit: string): void {
  const [low, high] = mirrorShape(mirror).bounds;
  const [wide, , tall] = minus(high, low);
  const zoom = Math.min(PICTURE.width / wide, PICTURE.height / tall);
  const [width, height] = [wide, tall].map((size) => Math.max(size * zoom, 60));
  const [left, bottom] = [PICTURE.left + (PICTURE.width - width) / 2, PICTURE.top + (PICTURE.height + height) / 2];
  const image = group.append('image').attr('href', href).attr('preserveAspectRatio', 'none');
  image
    .attr('x', left)
    .attr('y', bottom - height)
    .attr('width', width)
    .attr('height', height);

  const across = axisTicks('x', unit, [low[0], high[0]], Math.max(2, width / 50));
  const up = axisTicks('z', unit, [low[2], high[2]], Math.max(2, height / 50));
  for (const { value, label } of across.ticks) {
    addText(group, label, [left + (width * (value - low[0])) / wide, bottom + 15], 'tick-label middle');
  }
  for (const { value, label } of up.ticks) {
    addText(group, label, [left - 6, bottom - (height * (value - low[2])) / tall + 3.5], 'tick-label end');
  }
  addText(group, across.title, [left + width / 2, bottom + 31], 'axis-title middle');
  addText(group, up.title, [height / 2 - bottom, left - 29], 'axis-title middle').attr('transform', 'rotate(-90)');
}

export function currentsPanel(app: Workbench): HTMLElement {
  const { store, editor } = app;
  const options = Object.entries(KINDS).map(([kind, { name }]) => [kind as ViewSettings['current'], name] as const);
  const chooser = dropdown('Quantity on the metal', options, (current) => editor.look({ current }));
  const picture = createChart('The mirror from the front', HEIGHT);
  const curves = lineChart('Along the feeds', 160);
  const keys = h('p', { class: 'keys' });
  const mirrorFigure = h(
    'figure',
    { class: 'chart-figure' },
    h('figcaption', {}, h('strong', {}, 'On the mirror')),
    picture.element,
  );
  const feedFigure = h(
    'figure',
    { class: 'chart-figure' },
    h('figcaption', {}, h('strong', {}, 'Along each feed')),
    curves.element,
    keys,
  );
  const charts = h('div', { class: 'stack', 'data-testid': 'currents' }, mirrorFigure, feedFigure);

  function show({ mirror, feeds }: Currents, scene: Scene, kind: ViewSettings['current']): void {
    const charge = kind === 'charge';
    const unit = unitSymbol(scene.units);
    mirrorFigure.hidden = !mirror;
    if (mirror && scene.mirror) {
      const values = Float32Array.from(mirror.samples, KINDS[kind].read);
      const colouring: Colouring = { palette: 'inferno', scale: 'linear', range: automaticRange(values, 'linear') };
      const group = picture.clear();
      drawMirror(group, scene.mirror, imageAddress(values, mirror.columns, colouring), unit);
      drawColourBar(
        group.append('g').attr('transform', 'translate(63,4)'),
        colouring,
        charge ? 'C/m²' : 'A/m',
        CHART_WIDTH - 100,
        13,
      );
    }

    feedFigure.hidden = feeds.length === 0;
    const lines = feeds.map(({ samples }) =>
      samples.map((at): Point => [at.position[2], modulus(charge ? at.charge : at.current)]),
    );
    const { prefix, size } = prefixFor(Math.max(0, ...lines.flat().map(([, value]) => value)));
    curves.draw(
      { name: 'z', unit },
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
