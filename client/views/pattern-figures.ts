// The pattern's two cuts as polar charts, as a close-up of the beam, and as figures of polarization.
import { DEFINITIONS } from '../../shared/results/definitions.ts';
import type { Direction, PatternSample } from '../../shared/results/results.ts';
import { levelOf } from '../../shared/results/tables.ts';
import { lineChart } from '../charts/line-chart.ts';
import { FLOOR_DB, polarChart, type PolarCurve } from '../charts/polar-chart.ts';
import type { Point } from '../map/space.ts';
import type { Charted } from '../state/chart-state.ts';
import type { PanelSettings } from '../state/panel-settings.ts';
import { fixed, significant, withUnit } from '../ui/format.ts';
import { levelFigure, type NamedValue } from './figures.ts';
import { withHeld } from './hold.ts';
import { polarAngle } from './pattern-cuts.ts';

type Scale = PanelSettings['pattern']['scale'];

/** In dB under the gain. A weaker cross-polar part is round-off. */
const WEAKEST_PART = 100;

export interface Cut {
  title: string;
  /** Of the samples, around the chart. */
  angles: number[];
  samples: PatternSample[];
  /** What a sample's F is multiplied by, so that a held cut and a present one share a scale. */
  factor: number;
}

/** Of two lobes that are equal by symmetry, the first is taken. */
export const peakOf = (samples: PatternSample[]): PatternSample =>
  samples.reduce((a, b) => ((levelOf(b) ?? 0) > (levelOf(a) ?? 0) + 1e-6 ? b : a));

export const angleText = (degrees: number, decimals = 1): string =>
  `${significant(Number(degrees.toFixed(decimals)), 6, true)}°`;

const directionText = ({ theta, phi }: Direction, decimals: number): string =>
  `θ = ${angleText(theta, decimals)}, φ = ${angleText(phi, decimals)}`;

const partText = ({ gainDbi = 0 }: PatternSample, part = -Infinity): string =>
  part < gainDbi - WEAKEST_PART ? 'none' : withUnit(fixed(part, 2), 'dBi');

export function polarizationFigures(sample: PatternSample): NamedValue[] {
  const { gainDbi, coPolarDbi, crossPolarDbi, axialRatioDb, sense } = sample;
  const ellipse = sense === 'linear' ? 'linear' : `${withUnit(fixed(axialRatioDb, 1), 'dB')}, ${sense}`;
  const parts: NamedValue[] = [
    ['Co-polar', partText(sample, coPolarDbi), DEFINITIONS.coPolar],
    ['Cross-polar', partText(sample, crossPolarDbi), DEFINITIONS.crossPolar],
  ];
  return [...(gainDbi === undefined ? [] : parts), ['Axial ratio', ellipse, DEFINITIONS.axialRatio]];
}

function wholeCurve({ angles, samples, factor }: Cut, held: boolean): PolarCurve {
  return {
    name: samples[0].gainDbi === undefined ? 'RCS' : 'Gain',
    colour: 0,
    held,
    magnitudes: samples.map(({ normalized }, i) => [angles[i], normalized * factor]),
    text: (i) => levelFigure(samples[i])[1],
  };
}

/** None if it would not show. */
function crossPolarCurves({ angles, samples, factor }: Cut): PolarCurve[] {
  const magnitudes = samples.map(({ normalized, gainDbi = 0, crossPolarDbi = -Infinity }, i): Point => [
    angles[i],
    normalized * factor * 10 ** ((crossPolarDbi - gainDbi) / 20),
  ]);
  if (magnitudes.every(([, value]) => 20 * Math.log10(value) < FLOOR_DB)) return [];
  return [{ name: 'Cross-polar', colour: 3, magnitudes, text: (i) => partText(samples[i], samples[i].crossPolarDbi) }];
}

/** `along` is the angle that changes around the chart. */
export function cutChart(app: Charted, along: keyof Direction) {
  const description = along === 'phi' ? 'Pattern around the z axis' : 'Pattern over the poles';
  const chart = polarChart(app, { id: `along-${along}`, description, height: 236 });
  function draw(cut: Cut, held: Cut | null, scale: Scale): void {
    const best = peakOf(cut.samples);
    const curves = [...withHeld(cut, held, (one, held) => [wholeCurve(one, held)]), ...crossPolarCurves(cut)];
    const keys = curves.filter(({ held }) => !held);
    chart.draw({
      title: cut.title,
      aside: `${levelFigure(best)[1]} at ${along === 'phi' ? 'φ' : 'θ'}\u00a0=\u00a0${fixed(best[along], 0)}°`,
      keys: keys.length > 1 ? keys : [],
      curves,
      scale,
      angleLabel: (angle) => `${along === 'phi' ? angle : polarAngle(angle)}°`,
      describe(index) {
        const sample = cut.samples[index];
        const undrawn = polarizationFigures(sample).filter(([name]) => keys.every((key) => key.name !== name));
        const values = [['F', significant(sample.normalized, 3)], ...undrawn].map(([name, text]) => ({ name, text }));
        return { where: directionText(sample, 2), values };
      },
    });
  }
  return { element: chart.element, draw };
}

/** Both cuts near their peaks: on a polar chart, a narrow beam is only a needle. */
export function closeUpChart(app: Charted) {
  const chart = lineChart(app, { id: 'beam', description: 'Both cuts near their peaks', height: 165 });
  function draw(cuts: Cut[], held: Cut[] | null, scale: Scale, reach: number): void {
    chart.element.hidden = reach === 0;
    if (reach === 0) return;
    const level = (value: number): number => (scale === 'db' ? 20 * Math.log10(value) : value);
    const series = withHeld(cuts, held, (shown, held) =>
      shown.map(({ title, angles, samples, factor }, colour) => {
        const peak = angles[samples.indexOf(peakOf(samples))];
        // Rounded, so that both cuts stop the readout at the same angles.
        const offset = (angle: number): number => Number((((angle - peak + 540) % 360) - 180).toFixed(9));
        const points = samples.map(({ normalized }, i): Point => [offset(angles[i]), level(normalized * factor)]);
        const near = points.filter(([angle]) => Math.abs(angle) <= reach).sort(([a], [b]) => a - b);
        return { name: title, colour, held, points: near };
      }),
    );
    chart.draw({
      title: 'The beam',
      x: { name: 'From the peak', unit: '°', domain: [-reach, reach] },
      y: scale === 'db' ? { name: 'F', unit: 'dB', depth: -FLOOR_DB } : { name: 'F', unit: '' },
      series,
    });
  }
  return { element: chart.element, draw };
}
