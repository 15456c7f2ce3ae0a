// A map as CSV: one row a sample, with x running fastest.
import { csvText } from '../../shared/text/csv.ts';
import { fileNotes } from '../../shared/results/file-notes.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { DENSITY_COLUMN, dutyNote, FIELD_COLUMNS, partName, positionColumns } from '../../shared/results/tables.ts';
import type { Band } from './bands.ts';
import { centreOf, spansOf, type MapRequest } from './map-request.ts';

const ROWS_PER_CHUNK = 256;

/** Seven digits hold all that is known of a sample. */
const brief = (value: number): string => (Number.isFinite(value) ? value.toPrecision(7) : 'NaN');

export async function* csvMap(scene: Scene, request: MapRequest, bands: AsyncIterable<Band>): AsyncGenerator<string> {
  yield csvText({
    notes: fileNotes(scene, `map of the ${partName(request.part)}${dutyNote(request.duty)}`),
    columns: [...positionColumns(scene), ...FIELD_COLUMNS, ...(request.quantity === 'density' ? [DENSITY_COLUMN] : [])],
    rows: [],
  });
  const [xs, ys, zs] = Object.values(spansOf(request)).map((span) =>
    Array.from({ length: span.count }, (_, index) => String(Number(centreOf(span, index).toPrecision(15)))),
  );
  let sample = 0;
  let chunk = '';
  for await (const band of bands) {
    for (let i = 0; i < band[0].length; i++) {
      const row = Math.floor(sample / xs.length);
      chunk += `${xs[sample % xs.length]},${ys[row % ys.length]},${zs[Math.floor(row / ys.length)]}`;
      for (const layer of band) chunk += `,${brief(layer[i])}`;
      chunk += '\n';
      if (++sample % ROWS_PER_CHUNK > 0) continue;
      yield chunk;
      chunk = '';
    }
  }
  yield chunk;
}
