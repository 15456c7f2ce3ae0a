// The files that `sweep --out` writes.
import { InputError } from '../../shared/errors.ts';
import { touchstoneEnding, touchstoneLines } from '../../shared/results/touchstone.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { placeAt, type Sweep, variedScene } from '../../shared/sweep/grid.ts';
import { type Sample, solvedAmong } from '../../shared/sweep/sample.ts';
import { samplesTable } from '../../shared/sweep/table.ts';
import { csvLines } from '../../shared/text/csv.ts';
import { inChunks } from '../formats/chunks.ts';
import { checkWritable, writeWhole } from '../formats/whole-file.ts';
import { formatOf, from } from './options.ts';

type Lines = (samples: readonly Sample[]) => Iterable<string>;

/** The one antenna whose S-parameters a sweep gives. */
function antennaOf(sweep: Sweep): Scene {
  if (sweep.scene.feeds.length === 0) {
    throw new InputError(
      'a Touchstone file holds the S-parameters of feeds, and this scene has no feed. Write a .csv for its gain or RCS.',
    );
  }
  const varied = sweep.vary.find(({ values }) => values.length > 1);
  if (!varied) return variedScene(sweep, placeAt(sweep, 0).values);
  const remedy = varied.key === 'frequency' ? 'use --frequency' : 'give it one value';
  throw new InputError(
    `a Touchstone file holds one antenna over frequency, and --vary ${varied.key} makes ${varied.values.length}. ` +
      `Write a .csv, or ${remedy}.`,
  );
}

/** A Touchstone file's ending may count every feed, or the driven ones. */
function linesFor(path: string, sweep: Sweep): Lines {
  const scene = /\.s\d+p$/i.test(path) ? from('--out', () => antennaOf(sweep)) : sweep.scene;
  const all = scene.feeds.map((_, i) => i);
  const choices = [all, all.filter((i) => scene.feeds[i].voltage !== 0)].filter((ports) => ports.length > 0);
  const endings = choices.map((ports) => touchstoneEnding(ports.length));
  const format = formatOf(path, [...new Set(endings), 'csv']);
  if (format === 'csv') return (samples) => csvLines(samplesTable(sweep, samples));
  const ports = choices[endings.indexOf(format)];
  return (samples) => touchstoneLines(scene, solvedAmong(samples), { reference: sweep.reference, ports });
}

/** Refuses now what could not be written later, and gives the function that writes it all. */
export function prepareFiles(
  paths: readonly string[],
  sweep: Sweep,
  input: string,
): (samples: readonly Sample[]) => Promise<void> {
  const files = paths.map((path) => ({ path, lines: linesFor(path, sweep) }));
  for (const path of paths) checkWritable(path, [input]);
  return async (samples) => {
    for (const { path, lines } of files) await writeWhole(path, inChunks(lines(samples)));
  };
}
