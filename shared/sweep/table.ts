// Any sweep as a table for `csvLines`: the varied numbers, the feeds and the peak, the beam, then the points.
import { fileNotes } from '../results/file-notes.ts';
import type { Probe } from '../results/results.ts';
import { DENSITY_COLUMN, FIELD_COLUMNS, sweepTable } from '../results/tables.ts';
import type { Cell, Table } from '../text/csv.ts';
import type { Sweep } from './grid.ts';
import { sceneNumber } from './numbers.ts';
import { isRefused, type Sample, solvedAmong, type SolvedSample } from './sample.ts';

const BEAM_COLUMNS: [title: string, cell: (sample: SolvedSample) => Cell][] = [
  ['realized gain (dBi)', ({ peak }) => peak?.realizedGainDbi],
  ['beamwidth theta (deg)', ({ beam }) => beam?.widthTheta],
  ['beamwidth phi (deg)', ({ beam }) => beam?.widthPhi],
  ['side lobe (dB)', ({ beam }) => beam?.sideLobeDb],
  ['front-to-back (dB)', ({ beam }) => beam?.frontToBackDb],
  ['aperture efficiency', ({ beam }) => beam?.apertureEfficiency],
];
const POINT_COLUMNS = [...FIELD_COLUMNS, 'error (V/m)', DENSITY_COLUMN];

const blank = (count: number): Cell[] => Array<Cell>(count).fill(null);

const pointCells = ({ E, H, magnitude, error, density }: Probe): Cell[] =>
  E && H ? [...E.flat(), ...H.flat(), magnitude, error, density] : blank(POINT_COLUMNS.length);

function contentsOf({ vary, frequencies, points, reference }: Sweep): string {
  const swept = [...(frequencies ? ['the frequency at a fixed physical size'] : []), ...vary.map(({ key }) => key)];
  const places = points.map((point, i) => `; P${i + 1} is at (${point.join(' ')})`);
  return `sweep of ${swept.join(' and ')}; every source on; VSWR against ${reference} ohm${places.join('')}`;
}

export function samplesTable(sweep: Sweep, samples: readonly Sample[]): Table {
  const { scene, vary, points, reference } = sweep;
  const ports = sweepTable(scene, solvedAmong(samples), { reference });
  const columns = [
    ...ports.columns,
    ...BEAM_COLUMNS.map(([title]) => title),
    ...points.flatMap((_, i) => POINT_COLUMNS.map((name) => `P${i + 1} ${name}`)),
  ];
  // The frequency has its column already, the first of those.
  const numbers = vary.filter(({ key }) => key !== 'frequency').map(({ key }) => sceneNumber(scene, key));
  function* rows(): Generator<Cell[]> {
    const portRows = [...ports.rows];
    let solved = 0;
    for (const sample of samples) {
      const values = numbers.map(({ key }) => sample.values[key]);
      if (isRefused(sample)) yield [...values, sample.frequency, ...blank(columns.length - 1), sample.error];
      else {
        const fields = sample.points?.flatMap(pointCells) ?? [];
        yield [...values, ...portRows[solved++], ...BEAM_COLUMNS.map(([, cell]) => cell(sample)), ...fields, null];
      }
    }
  }
  return {
    notes: vary.length + points.length > 0 ? fileNotes(scene, contentsOf(sweep)) : ports.notes,
    columns: [...numbers.map(({ key, unit }) => (unit ? `${key} (${unit})` : key)), ...columns, 'error'],
    rows: rows(),
  };
}
