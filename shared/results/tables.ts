// Results as tables for `csvLines`, the same from the command line and from the page.
import type { Cell, Table } from '../text/csv.ts';
import { exposureLevels } from './exposure.ts';
import { fileNotes } from './file-notes.ts';
import type { FieldPart } from './grid.ts';
import { REFERENCE_IMPEDANCE, standingWaveRatio } from './network.ts';
import type { SweepSample } from '../wire/protocol.ts';
import type {
  ComplexVector,
  Currents,
  Level,
  MirrorCurrents,
  MirrorCurrentSample,
  PatternSample,
  Probe,
} from './results.ts';
import { MIRROR_KEYS } from '../scene/geometry.ts';
import type { Scene } from '../scene/scene.ts';

const AXES = ['x', 'y', 'z'];

const complexColumns = (name: string, unit: string): string[] => [`${name}_re (${unit})`, `${name}_im (${unit})`];
const vectorColumns = (name: string, unit: string): string[] =>
  AXES.flatMap((axis) => complexColumns(name + axis, unit));
export const positionColumns = ({ units }: Scene): string[] => AXES.map((axis) => `${axis} (${units})`);
export const FIELD_COLUMNS = [...vectorColumns('E', 'V/m'), ...vectorColumns('H', 'A/m'), 'magnitude (V/m)'];
export const DENSITY_COLUMN = 'density (W/m^2)';

const blank = (count: number): Cell[] => Array<Cell>(count).fill(null);
const vectorCells = (vector: ComplexVector | null): Cell[] => vector?.flat() ?? blank(6);

export const partName = (part: FieldPart): string =>
  part === 'total' ? 'total field' : "field of the mirror's currents";

export const levelName = (level: Level | undefined): string =>
  level?.rcsDbsm === undefined ? 'gain (dBi)' : 'RCS (dBsm)';
export const levelOf = (level: Level): number | undefined => level.gainDbi ?? level.rcsDbsm;

/** The kinds of level in a sweep, the first one first. With a feed and a plane wave both on, it can have both. */
export function sweepLevels(samples: readonly SweepSample[]): { key: keyof Level; name: string }[] {
  const keys = new Set(
    samples.flatMap(({ peak }) => (peak ? ([peak.gainDbi === undefined ? 'rcsDbsm' : 'gainDbi'] as const) : [])),
  );
  return [...(keys.size > 0 ? keys : ['gainDbi' as const])].map((key) => ({
    key,
    name: `peak ${levelName({ [key]: 0 })}`,
  }));
}

function* mapped<Item>(items: readonly Item[], row: (item: Item, index: number) => Cell[]): Generator<Cell[]> {
  for (const [index, item] of items.entries()) yield row(item, index);
}

export const dutyNote = (duty = 1): string => (duty === 1 ? '' : `; duty cycle ${duty}`);

interface ProbeTableOptions {
  names?: readonly (string | undefined)[];
  part?: FieldPart;
  /** For the RMS values and the density. */
  duty?: number;
}

export function probeTable(
  scene: Scene,
  probes: readonly Probe[],
  { names = [], part = 'total', duty = 1 }: ProbeTableOptions = {},
): Table {
  return {
    notes: fileNotes(scene, `${partName(part)} at probes${dutyNote(duty)}`),
    columns: [
      ...[...positionColumns(scene), ...FIELD_COLUMNS, 'error (V/m)', `distance (${scene.units})`, 'name', 'note'],
      ...['errorH (A/m)', 'rmsE (V/m)', 'rmsH (A/m)', DENSITY_COLUMN],
    ],
    rows: mapped(probes, ({ position, E, H, magnitude, error, errorH, distance, note }, i) => {
      const { rmsE, rmsH, density } = exposureLevels({ E, H }, duty);
      return [
        ...[...position, ...vectorCells(E), ...vectorCells(H)],
        ...[magnitude, error, distance, names.at(i), note],
        ...[errorH, rmsE, rmsH, density],
      ];
    }),
  };
}

/** A sample of a cut through the peak also has its `angle` from there. */
export type CutSample = PatternSample & { angle?: number };

export function patternTable(scene: Scene, samples: readonly CutSample[], { monostatic = false } = {}): Table {
  const optional = [
    ['coPolarDbi', 'co-polar gain (dBi)'],
    ['crossPolarDbi', 'cross-polar gain (dBi)'],
    ['axialRatioDb', 'axial ratio (dB)'],
    ['angle', 'angle from the peak (deg)'],
  ] as const;
  const present = optional.filter(([key]) => samples.at(0)?.[key] !== undefined);
  return {
    notes: fileNotes(scene, `${monostatic ? 'monostatic ' : ''}far field r exp(+jkr) E`),
    columns: [
      ...['theta (deg)', 'phi (deg)'],
      ...complexColumns('Etheta', 'V'),
      ...complexColumns('Ephi', 'V'),
      ...['normalized', levelName(samples.at(0)), ...present.map(([, title]) => title)],
    ],
    rows: mapped(samples, (sample) => [
      sample.theta,
      sample.phi,
      ...sample.E.flat(),
      sample.normalized,
      levelOf(sample),
      ...present.map(([key]) => sample[key]),
    ]),
  };
}

/** The cells beyond a round rim are no part of a table. */
export const samplesOnMetal = (currents?: MirrorCurrents | null): MirrorCurrentSample[] =>
  currents?.samples.filter(({ outside }) => !outside) ?? [];

/** The mirrors' rows fill the surface columns, and the feeds' rows the line columns. */
export function currentsTable(scene: Scene, currents: Currents): Table {
  const surface = [...vectorColumns('J', 'A/m'), ...complexColumns('surface_charge', 'C/m^2')];
  const line = [...complexColumns('I', 'A'), ...complexColumns('line_charge', 'C/m')];
  function* rows(): Generator<Cell[]> {
    for (const key of MIRROR_KEYS) {
      yield* mapped(samplesOnMetal(currents[key]), ({ position, J, charge }) => [
        ...[key, ...position],
        ...[...J.flat(), ...charge, ...blank(line.length)],
      ]);
    }
    for (const [index, { samples }] of currents.feeds.entries()) {
      yield* mapped(samples, ({ position, current, charge }) => [
        ...[`feeds[${index}]`, ...position],
        ...[...blank(surface.length), ...current, ...charge],
      ]);
    }
  }
  return {
    notes: fileNotes(scene, 'current and charge; both faces together'),
    columns: ['part', ...positionColumns(scene), ...surface, ...line],
    rows: rows(),
  };
}

export function sweepTable(
  scene: Scene,
  samples: readonly SweepSample[],
  { reference = REFERENCE_IMPEDANCE } = {},
): Table {
  const [level, ...otherLevels] = sweepLevels(samples);
  return {
    notes: fileNotes(scene, `sweep at a fixed physical size; every source on; VSWR against ${reference} ohm`),
    columns: [
      'frequency (Hz)',
      ...scene.feeds.flatMap((_, i) => [...complexColumns(`Z${i + 1}`, 'ohm'), `VSWR${i + 1}`]),
      ...[level.name, 'peak theta (deg)', 'peak phi (deg)', ...otherLevels.map(({ name }) => name)],
    ],
    rows: mapped(samples, ({ frequency, feeds, peak }) => [
      frequency,
      ...feeds.flatMap(({ impedance }) => [...impedance, standingWaveRatio(impedance, reference)]),
      ...[peak?.[level.key], peak?.theta, peak?.phi, ...otherLevels.map(({ key }) => peak?.[key])],
    ]),
  };
}
