// Touchstone 1.1: S-parameters over frequency, as real and imaginary parts.
import { fileNotes } from './file-notes.ts';
import { REFERENCE_IMPEDANCE, scatteringMatrix } from './network.ts';
import type { SweepSample } from '../wire/protocol.ts';
import type { Complex } from './results.ts';
import type { Scene } from '../scene/scene.ts';

export interface TouchstoneOptions {
  /** Ohms. */
  reference?: number;
  /** Indices of the feeds that are ports; the others stay shorted. Default: every feed. */
  ports?: number[];
}

const PAIRS_PER_LINE = 4;

export const touchstoneEnding = (ports: number): string => `s${ports}p`;

/** Two ports share one line, column by column. Any other matrix goes row by row, each row on new lines. */
function matrixLines(s: Complex[][]): Complex[][] {
  if (s.length === 2) return [[s[0][0], s[1][0], s[0][1], s[1][1]]];
  return s.flatMap((row) =>
    Array.from({ length: Math.ceil(row.length / PAIRS_PER_LINE) }, (_, i) =>
      row.slice(i * PAIRS_PER_LINE, (i + 1) * PAIRS_PER_LINE),
    ),
  );
}

export function* touchstoneLines(
  scene: Scene,
  samples: readonly Pick<SweepSample, 'frequency' | 'admittance'>[],
  { reference = REFERENCE_IMPEDANCE, ports = scene.feeds.map((_, i) => i) }: TouchstoneOptions = {},
): Generator<string> {
  const contents = `S-parameters at a fixed physical size; the ports are ${ports.map((i) => `feeds[${i}]`).join(' ')}`;
  yield* fileNotes(scene, contents).map((note) => `! ${note}\n`);
  yield `# Hz S RI R ${reference}\n`;
  for (const { frequency, admittance } of samples.toSorted((a, b) => a.frequency - b.frequency)) {
    const atPorts = ports.map((i) => ports.map((j) => admittance[i][j]));
    const lines = matrixLines(scatteringMatrix(atPorts, reference)).map((pairs) => pairs.flat().join(' '));
    yield `${frequency} ${lines.join('\n  ')}\n`;
  }
}
