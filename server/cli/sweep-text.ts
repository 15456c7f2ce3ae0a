// A sweep's samples for a reader: the table, and the warnings.
import { standingWaveRatio } from '../../shared/results/network.ts';
import { sweepLevels } from '../../shared/results/tables.ts';
import { placeText, type Sweep } from '../../shared/sweep/grid.ts';
import { sceneNumber } from '../../shared/sweep/numbers.ts';
import { isRefused, type Sample, solvedAmong, type SolvedSample } from '../../shared/sweep/sample.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import { frequencyWarning } from '../../shared/text/unit-slips.ts';
import { oneLine, rounded } from '../../shared/text/wording.ts';
import { aligned, figure, fixed, rectangular } from './output.ts';
import { bandsText } from './sweep-bands.ts';

type Column<Row> = [title: string, cell: (sample: Row) => string];

const SYMBOLS: Partial<Record<string, string>> = { wavelength: 'λ', deg: '°' };

function placeColumns({ scene, vary, frequencies }: Sweep): Column<Sample>[] {
  const frequency: Column<Sample> = ['frequency', (sample) => formatFrequency(sample.frequency)];
  const varied = vary.map(({ key }): Column<Sample> => {
    const { unit } = sceneNumber(scene, key);
    const title = unit ? `${key} (${SYMBOLS[unit] ?? unit})` : key;
    return key === 'frequency' ? frequency : [title, ({ values }) => rounded(values[key], 10)];
  });
  return frequencies ? [frequency, ...varied] : varied;
}

const BEAM_COLUMNS: Column<SolvedSample>[] = [
  ['realized (dBi)', ({ peak }) => fixed(peak?.realizedGainDbi, 2)],
  ['θ (°)', ({ peak }) => fixed(peak?.theta, 1)],
  ['φ (°)', ({ peak }) => fixed(peak?.phi, 1)],
  ['width θ (°)', ({ beam }) => fixed(beam?.widthTheta, 2)],
  ['width φ (°)', ({ beam }) => fixed(beam?.widthPhi, 2)],
  ['side lobe (dB)', ({ beam }) => fixed(beam?.sideLobeDb, 1)],
  ['F/B (dB)', ({ beam }) => fixed(beam?.frontToBackDb, 1)],
  ['aperture eff.', ({ beam }) => fixed(beam?.apertureEfficiency, 3)],
];

function figureColumns({ scene, vary, points, reference }: Sweep, samples: SolvedSample[]): Column<SolvedSample>[] {
  const driven = [...scene.feeds.keys()].filter((i) => samples.some(({ feeds }) => feeds[i].voltage.some(Boolean)));
  return [
    ...driven.flatMap((i): Column<SolvedSample>[] => [
      [`Z${i + 1} (Ω)`, ({ feeds }) => rectangular(feeds[i].impedance)],
      ['VSWR', ({ feeds }) => fixed(standingWaveRatio(feeds[i].impedance, reference), 2)],
    ]),
    ...sweepLevels(samples).map(({ key, name }): Column<SolvedSample> => [name, ({ peak }) => fixed(peak?.[key], 2)]),
    ...BEAM_COLUMNS.filter(([, cell]) => vary.length > 0 && samples.some((sample) => cell(sample) !== '-')),
    ...points.map((point, i): Column<SolvedSample> => [
      `|E| at ${point.map((part) => rounded(part, 6)).join(',')} (V/m)`,
      (sample) => figure(sample.points?.[i].magnitude),
    ]),
  ];
}

export function samplesText(sweep: Sweep, samples: readonly Sample[]): string {
  const [places, figures] = [placeColumns(sweep), figureColumns(sweep, solvedAmong(samples))];
  const header = [...[...places, ...figures].map(([title]) => title), ''];
  const rows = samples.map((sample) => [
    ...places.map(([, cell]) => cell(sample)),
    ...figures.map(([, cell]) => (isRefused(sample) ? '-' : cell(sample))),
    isRefused(sample) ? oneLine(sample.error) : '',
  ]);
  const tables = [aligned([header, ...rows], [header.length - 1]), bandsText(sweep, solvedAmong(samples))];
  return tables.filter(Boolean).join('\n\n');
}

/** Gives a sample's warnings, or its refusal, but each kind only where it first applies. */
export function freshWarnings(sweep: Sweep): (sample: Sample) => string[] {
  const kinds = new Set<string>();
  const kindOf = (warning: string): string => warning.replace(/-?(?<!\w\[\d*)\d[\d.,e+-]*/g, '');
  return (sample) => {
    const slip = frequencyWarning('frequency', sample.frequency);
    const warnings = isRefused(sample) ? [`Not solved: ${sample.error}`] : sample.warnings;
    const fresh = warnings.filter((warning) => warning !== slip && !kinds.has(kindOf(warning)));
    for (const warning of fresh) kinds.add(kindOf(warning));
    return fresh.map((warning) => `First at ${placeText(sweep, sample)}: ${warning}`);
  };
}
