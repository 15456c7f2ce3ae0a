// What a display shows beside the map, in large type.
import { range } from 'd3';
import { roomAddress } from '../state/address-bar.ts';
import type { App } from '../state/app.ts';
import type { Panel } from '../state/panel-settings.ts';
import { withPresentersCharts, type Charted } from '../state/chart-state.ts';
import { fill, h, setText } from '../ui/dom.ts';
import { pointText } from '../ui/format.ts';
import { currentsCharts } from './currents.ts';
import { edgeChart } from './edge.ts';
import { keyFigures } from './figures.ts';
import { cutChart } from './line-cut.ts';
import { matchCharts } from './match.ts';
import { sceneTitle } from './naming.ts';
import { patternCharts } from './pattern-charts.ts';
import { followProbes, magnitudeText } from './probes.ts';
import { qrCode } from './qr-code.ts';
import { sketch } from './sketch.ts';
import { progress, warnings } from './status.ts';
import { sweepCharts } from './sweep-charts.ts';

const MOST_LISTED = 5;

export function heading({ store }: App): HTMLElement {
  const [title, lesson] = [h('h1', { 'data-testid': 'scene-title' }), h('p', { class: 'lesson' })];
  const steps = h('span', { class: 'tour-steps' });
  const tour = h('p', { class: 'tour', 'data-testid': 'tour' }, 'Tour', steps);
  store.watch(
    ({ scene, view, tour, served }) => [scene, view.preset, tour, served === null],
    (state) => {
      tour.hidden = !state.tour;
      fill(
        steps,
        ...range(state.tour?.count ?? 0).map((index) => h('i', { class: index === state.tour?.index ? 'now' : '' })),
      );
      if (!state.served) return;
      const named = sceneTitle(state);
      setText(title, named.title);
      setText(lesson, named.lesson);
      document.title = `${named.title} · mirrorfield display`;
    },
  );
  return h('header', { class: 'heading' }, tour, title, lesson);
}

function probeList(app: App): HTMLElement {
  const list = h('ol', { class: 'display-probes' });
  followProbes(
    app,
    list,
    () => true,
    (probes, names, scene) => {
      const items = probes.map((probe, index) =>
        h(
          'li',
          { 'data-testid': 'probe' },
          h('span', { class: 'badge' }, String(index + 1)),
          h('span', { class: 'probe-title' }, names[index] ?? pointText(probe.position, scene.units)),
          h('strong', {}, magnitudeText(probe)),
        ),
      );
      fill(list, ...items.slice(-MOST_LISTED));
    },
  );
  return list;
}

/** The presenter's open charts, or if there are none, the sketch. */
function illustration(app: Charted): HTMLElement {
  const charts: Partial<Record<Panel, Element>> = {
    edge: edgeChart(app),
    cut: cutChart(app),
    pattern: patternCharts(app).element,
    currents: currentsCharts(app),
    match: matchCharts(app),
    sweep: sweepCharts(app),
  };
  const drawing = sketch(app);
  const element = h('div', { class: 'illustration' });
  app.store.watch(
    ({ view, scene }) => [view.panel, scene.mirror === null, scene.feeds.length === 0],
    ({ view: { panel }, scene }) => {
      const empty = (panel === 'edge' && !scene.mirror) || (panel === 'match' && scene.feeds.length === 0);
      const chart = panel && !empty ? charts[panel] : undefined;
      fill(element, chart ?? drawing);
      document.body.classList.toggle('charted', chart !== undefined);
      document.body.dataset.panel = panel ?? '';
    },
  );
  return element;
}

export function column(app: App): HTMLElement {
  const explore = h('a', { class: 'button explore' }, 'Zoom and probe it yourself');
  app.store.watch(
    ({ room }) => [room],
    ({ room }) => (explore.href = roomAddress('/', room)),
  );
  const footer = h(
    'footer',
    {},
    h('span', { class: 'brand' }, h('img', { src: 'icon.svg', alt: '' }), 'mirrorfield'),
    progress(app),
  );
  return h(
    'aside',
    { class: 'column' },
    keyFigures(app),
    probeList(app),
    warnings(app),
    illustration(withPresentersCharts(app)),
    explore,
    qrCode(app),
    footer,
  );
}
