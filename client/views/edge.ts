// The edge tool: how the field grows toward an edge or a corner of a mirror.
import type { Plane } from '../../shared/results/grid.ts';
import { unitSymbol } from '../../shared/text/quantities.ts';
import type { Probe } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { FREE_SPACE_IMPEDANCE, wavelengthInUnits } from '../../shared/units.ts';
import { AXIS_INDEX } from '../../shared/scene/shapes/shape.ts';
import { legendKey } from '../charts/chart.ts';
import { lineChart, type Series } from '../charts/line-chart.ts';
import { project, type Point } from '../map/space.ts';
import { downloadButton } from '../net/downloads.ts';
import { standingQuery } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import type { Setup } from '../state/view-settings.ts';
import { button, row } from '../ui/controls.ts';
import { fill, h, setText } from '../ui/dom.ts';
import { fixed, lengthText, vectorLength } from '../ui/format.ts';
import { chosenShape, edgeChooser } from './edge-chooser.ts';
import { approach, fitPowerLaw } from './edge-fit.ts';

/** A point whose estimated error is over this share of its value is left out of the fit. */
const MOST_ERROR = 0.05;

function approachOf({ scene, view }: Setup) {
  const shape = chosenShape({ scene, view });
  if (!shape) return null;
  const [low, high] = shape.bounds;
  const smallest = Math.min(high[0] - low[0], high[2] - low[2]) / wavelengthInUnits(scene);
  const reach = wavelengthInUnits(scene) * Math.min(1, 10 ** Math.ceil(Math.log10(smallest)));
  return {
    ...approach(shape, view.edge, reach),
    atCorner: shape.cornered && Math.abs(view.edge[0] * view.edge[1]) === 1,
  };
}

function theory(atCorner: boolean, exponent: number): string {
  if (atCorner) return 'At a square corner, theory gives −0.7034 for E.';
  if (exponent < 0) return 'At an edge, theory gives −1/2.';
  return 'Here E runs along the edge, so it fades as the power +1/2, while H grows as the power −1/2.';
}

export function edgeChart(app: App): HTMLElement {
  const chart = lineChart('The field against the distance from the edge, on logarithmic axes', 250);
  const exponents = h('dl', { class: 'exponents', 'data-testid': 'exponents' });
  const remark = h('p', { class: 'hint' });
  const element = h('div', { class: 'stack' }, exponents, chart.element, remark);

  function show(probes: Probe[], distances: number[], atCorner: boolean, { units }: Scene): void {
    const curves = [
      probes.map(({ magnitude }, index): Point => [distances[index], magnitude ?? NaN]),
      probes.map(({ H }, index): Point => [distances[index], H ? FREE_SPACE_IMPEDANCE * vectorLength(H) : NaN]),
    ];
    const trusted = probes.map(({ error, magnitude }) => error !== null && error <= MOST_ERROR * (magnitude ?? 0));
    const fits = curves.map((points) => fitPowerLaw(points.filter((_, index) => trusted[index])));
    const series = curves.flatMap((points, colour): Series[] => {
      const fit = fits[colour];
      const line = fit
        ? [fit.from, Math.min(1e4 * fit.from, distances[distances.length - 1])].map((r): Point => [r, fit.at(r)])
        : [];
      return [
        { points, colour, mark: 'dots' },
        { points: line, colour, mark: 'hairline' },
      ];
    });
    chart.draw(
      { name: 'Distance r', unit: unitSymbol(units), log: true },
      { name: 'Field', unit: 'V/m', log: true },
      series,
    );

    const figures = ['Exponent of |E|', 'Exponent of η|H|'].map((name, colour) => {
      const fit = fits[colour];
      return h('div', {}, h('dt', {}, legendKey(colour, name)), h('dd', {}, fit ? fixed(fit.exponent, 3) : 'no fit'));
    });
    fill(exponents, ...figures);
    const [fit] = fits;
    const fitted =
      fit &&
      `Fitted from ${lengthText(fit.from, units, 2)} to ${lengthText(fit.to, units, 2)}, outward in the plane of the metal.`;
    setText(
      remark,
      fit
        ? `${fitted ?? ''} ${theory(atCorner, fit.exponent)}`
        : 'The error estimates are too large for a fit. Try a finer accuracy.',
    );
  }

  standingQuery(app, {
    type: 'probe',
    element,
    question({ scene, view }) {
      const path = view.panel === 'edge' ? approachOf({ scene, view }) : null;
      return (
        path && { ask: { points: path.points, part: view.part }, distances: path.distances, atCorner: path.atCorner }
      );
    },
    draw: ({ probes }, { distances, atCorner }, scene) => show(probes, distances, atCorner, scene),
  });
  return element;
}

export function edgePanel(app: Workbench): HTMLElement {
  const { store, editor } = app;

  /** Cuts across the chosen edge, and puts it in the middle of the map. */
  const zoomTo = (wavelengths: number) => (): void => {
    const { scene, view } = store.state;
    const point = chosenShape({ scene, view })?.pointAt(view.edge);
    if (!point) return;
    const axis = Math.abs(view.edge[0]) === 1 ? 'z' : 'x';
    const plane: Plane = { axis, position: point[AXIS_INDEX[axis]] };
    editor.look({ plane, centre: project(plane, point), span: wavelengths * wavelengthInUnits(scene) });
  };
  const zooms = [1, 0.01, 1e-5].map((span) => button(lengthText(span, 'wavelength'), zoomTo(span), 'button grow'));
  const csv = downloadButton(app, 'Export CSV', () => {
    const points = approachOf(store.state)?.points;
    return points ? { kind: 'probes', points, part: store.state.view.part } : null;
  });

  const tool = h(
    'div',
    { class: 'stack' },
    edgeChooser(app),
    row('Zoom map to', h('div', { class: 'buttons' }, ...zooms)),
    edgeChart(app),
    h('div', { class: 'buttons' }, csv),
  );
  const none = h('p', { class: 'note' }, 'This scene has no mirror.');
  store.watch(
    ({ scene }) => [scene.mirror === null],
    ({ scene }) => {
      tool.hidden = !scene.mirror;
      none.hidden = !tool.hidden;
    },
  );
  return h('div', {}, tool, none);
}
