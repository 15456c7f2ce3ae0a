// The contents and names of the files that a client can download.
import { csvLines, type Table } from '../../shared/text/csv.ts';
import { InputError } from '../../shared/errors.ts';
import { solvedAmong } from '../../shared/sweep/sample.ts';
import { samplesTable } from '../../shared/sweep/table.ts';
import { checkReach } from '../../shared/text/quantities.ts';
import type { RequestOf } from '../../shared/wire/requests.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { currentsTable, patternTable, probeTable } from '../../shared/results/tables.ts';
import { touchstoneEnding, touchstoneLines } from '../../shared/results/touchstone.ts';
import { inChunks } from '../formats/chunks.ts';
import { mapFile } from '../formats/map-file.ts';
import type { Engine, Solution, WorkOptions } from '../pool/engine-api.ts';
import type { FileContent } from './downloads.ts';
import type { FinishedSweep } from './sweeps.ts';

type File = RequestOf<'download'>['file'];

/** Only letters and digits of the scene's name are kept, so that it is safe in a header and on any disk. */
function fileName(scene: Scene, kind: File['kind'], ending: string): string {
  const words = scene.name?.match(/[\p{L}\p{M}\p{N}]{1,16}/gu)?.slice(0, 4) ?? ['mirrorfield'];
  return `${[...words, kind].join('-')}.${ending}`;
}

const tableFile = (scene: Scene, kind: File['kind'], table: Table): FileContent => ({
  name: fileName(scene, kind, 'csv'),
  chunks: inChunks(csvLines(table)),
});

export function sweepFile(format: 'touchstone' | 'csv', finished: FinishedSweep | undefined): FileContent {
  if (!finished) throw new InputError('This connection has finished no sweep yet. Run one first.');
  const { sweep, samples } = finished;
  const { scene } = sweep;
  if (format === 'csv') return tableFile(scene, 'sweep', samplesTable(sweep, samples));
  if (sweep.vary.length > 0) {
    throw new InputError(
      `A Touchstone file holds one antenna, and this sweep varies ${sweep.vary[0].key}. Ask for a CSV.`,
    );
  }
  if (scene.feeds.length === 0)
    throw new InputError('A Touchstone file needs a feed, and the scene has none.', 'feeds');
  const name = fileName(scene, 'sweep', touchstoneEnding(scene.feeds.length));
  return { name, chunks: inChunks(touchstoneLines(scene, solvedAmong(samples))) };
}

/** `scene` is the solution's, under the name that the room gives it. */
export async function solutionFile(
  file: Exclude<File, { kind: 'sweep' }>,
  engine: Engine,
  solution: Solution,
  scene: Scene,
  work: WorkOptions,
): Promise<FileContent> {
  switch (file.kind) {
    case 'map':
      return { name: fileName(scene, 'map', file.format), chunks: mapFile(engine, solution, file, work) };
    case 'probes': {
      checkReach(file.points.flat(), scene);
      const probes = await engine.probe(solution, file.points, { ...work, part: file.part });
      return tableFile(scene, file.kind, probeTable(scene, probes, file));
    }
    case 'pattern':
      return tableFile(scene, file.kind, patternTable(scene, await engine.pattern(solution, file.directions, work)));
    case 'currents':
      return tableFile(scene, file.kind, currentsTable(scene, await engine.currents(solution, file, work)));
  }
}
