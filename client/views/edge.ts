// The edge tool: how the field grows toward an edge or a corner of a mirror.
import type { Plane } from '../../shared/results/grid.ts';
import { unitSymbol } from '../../shared/text/quantities.ts';
import type { Probe } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { FREE_SPACE_IMPEDANCE, wavelengthInUnits } from '../../shared/units.ts';
import { AXIS_INDEX } from '../../shared/scene/shapes/shape.ts';
import { lineChart, type Series } from '../charts/line-chart.ts';
import { legendKey } from '../charts/readout.ts';
import { project, type Point } from '../map/space.ts';
import { standingQuery } from '../net/queries.ts';
import type { Charted, ChartedWorkbench } from '../state/chart-state.ts';
import type { Setup } from '../state/view-settings.ts';
import { button, row } from '../ui/controls.ts';
import { fill, h, setText } from '../ui/dom.ts';
import { fixed, lengthText, vectorLength } from '../ui/format.ts';
import { chosenShape, edgeChooser } from './edge-chooser.ts';
import { approach, fitPowerLaw } from './edge-fit.ts';
import { edgeRemark } from './edge-remark.ts';
import { holdable, lengthFactor, withHeld, type Answered } from './hold.ts';
import { probesExport, type ProbeAsk } from './probes-export.ts';

/** A point whose estimated error is over this share of its value is left out of the fit. */
const MOST_ERROR = 0.05;
const FIELDS = ['|E|', 'η|H|'];

interface EdgeQuestion {
  ask: ProbeAsk;
  distances: number[];
  atCorner: boolean;
}

type Approach = Answered<EdgeQuestion, { probes: Probe[] }>;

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

/** Both fields along the way, and their power laws, with lengths in the units of `scene`. */
function fieldsAlong({ answer: { probes }, question, scene: own }: Approach, scene: Scene) {
  const distances = question.distances.map((distance) => distance * lengthFactor(own, scene));
  const curves = [
    probes.map(({ magnitude }, index): Point => [distances[index], magnitude ?? NaN]),
    probes.map(({ H }, index): Point => [distances[index], H ? FREE_SPACE_IMPEDANCE * vectorLength(H) : NaN]),
  ];
  const errors = [
    probes.map(({ error }) => error ?? NaN),
    probes.map(({ errorH }) => FREE_SPACE_IMPEDANCE * (errorH ?? NaN)),
  ];
  return curves.map((points, field) => ({
    points,
    fit: fitPowerLaw(points.filter(([, value], index) => errors[field][index] <= MOST_ERROR * value)),
  }));
}

export function edgeChart(app: Charted): HTMLElement {
  const chart = lineChart(app, { id: 'edge', description: 'The field against the distance from the rim', height: 240 });
  const exponents = h('dl', { class: 'exponents', 'data-testid': 'exponents' });
  const remark = h('p', { class: 'hint', 'data-testid': 'edge-remark' });
  const csv = probesExport('edge');
  const element = h('div', { class: 'stack' }, exponents, chart.element, remark, !app.watchOnly && csv.element);

  function draw(now: Approach, held: Approach | null): void {
    const { scene, question } = now;
    const [fields, heldFields] = [fieldsAlong(now, scene), held && fieldsAlong(held, scene)];
    const series = withHeld(fields, heldFields, (shown, held) =>
      shown.flatMap(({ points, fit }, colour): Series[] => {
        const name = FIELDS[colour];
        if (held) return [{ name, points, colour, held }];
        const ends = fit ? [fit.from, Math.min(1e4 * fit.from, points[points.length - 1][0])] : [];
        return [
          { name, points, colour, mark: 'dots' },
          { points: ends.map((r) => [r, fit?.at(r) ?? NaN]), colour, mark: 'hairline' },
        ];
      }),
    );
    const x = { name: 'Distance r', unit: unitSymbol(scene.units), log: true };
    chart.draw({ x, y: { name: 'Field', unit: 'V/m', log: true }, series, keys: [] });

    const figures = FIELDS.map((field, colour) => {
      const values = withHeld(fields, heldFields, (shown, held) => {
        const { fit } = shown[colour];
        return [h('dd', { class: held ? 'held' : undefined }, fit ? fixed(fit.exponent, 3) : 'no fit')];
      });
      return h('div', {}, h('dt', {}, legendKey({ colour, name: `Exponent of ${field}` })), ...values);
    });
    fill(exponents, ...figures);
    const [electric, magnetic] = fields.map(({ fit }) => fit);
    setText(remark, edgeRemark(electric, magnetic, question.atCorner, scene.units));
    csv.offer(scene, now.answer.probes, question.ask);
  }

  const { figure, note } = holdable(app, 'edge', {
    element,
    draw,
    detail: ({ question }) => (question.atCorner ? 'a corner' : 'an edge'),
  });
  standingQuery(app, {
    ...figure,
    type: 'probe',
    question({ scene, view }) {
      const path = view.panel === 'edge' ? approachOf({ scene, view }) : null;
      return (
        path && { ask: { points: path.points, part: view.part }, distances: path.distances, atCorner: path.atCorner }
      );
    },
  });
  return h('div', { class: 'stack' }, note, element);
}

export function edgePanel(app: ChartedWorkbench): HTMLElement {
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

  const tool = h(
    'div',
    { class: 'stack' },
    edgeChooser(app),
    row('Zoom map to', h('div', { class: 'buttons' }, ...zooms)),
    edgeChart(app),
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
