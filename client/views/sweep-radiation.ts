// What is radiated over a sweep: the pattern's peak, the field at the probes, and the beam's figures.
import { extent } from 'd3';
import type { Beam } from '../../shared/results/results.ts';
import { lineChart, type Series } from '../charts/line-chart.ts';
import type { Key } from '../charts/readout.ts';
import type { Point } from '../map/space.ts';
import type { Charted } from '../state/chart-state.ts';
import { sameJson } from '../state/store.ts';
import { h } from '../ui/dom.ts';
import { withHeld } from './hold.ts';
import type { SharedOptions, Sweep, SweptAxis } from './sweep-axis.ts';
import { LEVELS } from './sweep-figures.ts';

/** Fields that differ by more than this factor get a logarithmic axis. */
const WIDEST_LINEAR = 100;

const BEAM_CHARTS: { id: string; name: string; unit: string; names: Partial<Record<keyof Beam, string>> }[] = [
  { id: 'beamwidth', name: 'Beamwidth', unit: '°', names: { widthTheta: 'In θ', widthPhi: 'In φ' } },
  { id: 'side-lobe', name: 'Side lobe', unit: 'dB', names: { sideLobeDb: 'Side lobe' } },
  { id: 'front-to-back', name: 'Front to back', unit: 'dB', names: { frontToBackDb: 'Front to back' } },
  { id: 'efficiency', name: 'Aperture efficiency', unit: '%', names: { apertureEfficiency: 'Efficiency' } },
];

type Curve = Key & { values: (number | null)[] };

const isBlank = (series: Series[]): boolean =>
  series.every(({ points }) => points.every(([, value]) => Number.isNaN(value)));

/** Of the probes that are pinned, those that were swept, under their present numbers. */
const probeCurves = ({ question, answer }: Sweep): Curve[] =>
  question.probes.flatMap(({ position, name }, index) => {
    const swept = answer.probes?.find((probe) => sameJson(probe.position, position));
    return swept ? [{ name: name ?? `Probe ${index + 1}`, colour: index, values: swept.values }] : [];
  });

export function radiationCharts(app: Charted, shared: SharedOptions) {
  const level = lineChart(app, { ...shared, id: 'level', description: 'The pattern’s peak over the sweep' });
  const field = lineChart(app, { ...shared, id: 'probes', description: 'The field at the probes over the sweep' });
  const beams = BEAM_CHARTS.map(({ id, name }) =>
    lineChart(app, { ...shared, id, description: `${name} over the sweep` }),
  );
  const meanings = h(
    'p',
    { class: 'hint' },
    'Gain leaves the mismatch with the line out, and realized gain counts it.',
  );
  const unswept = h('p', { class: 'hint' }, 'Run the sweep again for the field at the new probes.');

  function draw(now: Sweep, held: Sweep | null, { lines, placeOf }: SweptAxis): void {
    const seriesOf = (curvesOf: (sweep: Sweep) => Curve[], factor = 1): Series[] =>
      withHeld(now, held, (sweep, held) =>
        curvesOf(sweep).map(({ values, ...look }) => ({
          ...look,
          held,
          points: values.map((value, step): Point => [
            placeOf(sweep, sweep.answer.values[step]),
            factor * (value ?? NaN),
          ]),
        })),
      );

    const { name, unit } = LEVELS[now.answer.levels.at(0)?.kind ?? 'gainDbi'];
    const levels = seriesOf(({ answer }) =>
      answer.levels.map(({ kind, values }) => ({ ...LEVELS[kind], values })).filter((one) => one.unit === unit),
    );
    level.draw({ ...lines, y: { name: `${name} at the peak`, unit }, series: levels });
    level.element.hidden = isBlank(levels);
    meanings.hidden = level.element.hidden || now.answer.levels.length < 2;

    const fields = seriesOf(probeCurves);
    const [least = 0, most = 0] = extent(fields.flatMap(({ points }) => points.map(([, value]) => value)));
    const log = least > 0 && most > WIDEST_LINEAR * least;
    field.element.hidden = isBlank(fields);
    field.draw({ ...lines, y: { name: '|E|', unit: 'V/m', log }, series: fields, keys: probeCurves(now) });
    unswept.hidden = probeCurves(now).length === now.question.probes.length;

    BEAM_CHARTS.forEach(({ name, unit, names }, i) => {
      const curvesOf = ({ answer }: Sweep): Curve[] =>
        Object.entries(names).flatMap(([figure, label], colour) =>
          (answer.beam ?? [])
            .filter(({ kind }) => kind === figure)
            .map(({ values }) => ({ name: label, colour, values })),
        );
      const series = seriesOf(curvesOf, unit === '%' ? 100 : 1);
      beams[i].element.hidden = isBlank(series);
      beams[i].draw({ ...lines, y: { name, unit }, series });
    });
  }
  return {
    strengths: [level.element, meanings, field.element, unswept],
    beam: beams.map(({ element }) => element),
    draw,
  };
}
