// VTK's XML image data, for ParaView. Each array is appended in base64, after its length in bytes.
import { fileNotes } from '../../shared/results/file-notes.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { dutyNote, partName } from '../../shared/results/tables.ts';
import { interleave, LAYERS, type Band } from './bands.ts';
import { Base64Encoder } from './base64.ts';
import { centreOf, sampleCount, spansOf, type MapRequest } from './map-request.ts';

const LENGTH_BYTES = 8;

const everyOther = (layers: number[], parity: number): number[] => layers.filter((_, i) => i % 2 === parity);

const ARRAYS = Object.entries({
  magnitude: LAYERS.magnitude,
  E_re: everyOther(LAYERS.E, 0),
  E_im: everyOther(LAYERS.E, 1),
  H_re: everyOther(LAYERS.H, 0),
  H_im: everyOther(LAYERS.H, 1),
});

function* base64Block(byteCount: number, chunks: Iterable<Uint8Array>): Generator<string> {
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeBigUInt64LE(BigInt(byteCount));
  const encoder = new Base64Encoder();
  yield encoder.push(length);
  for (const chunk of chunks) yield encoder.push(chunk);
  yield encoder.end();
}

/** VTK spells a string as its character codes, each string ending in 0. */
function stringArray(name: string, strings: string[]): string {
  const codes = strings.flatMap((string) => [...Buffer.from(string), 0]).join(' ');
  return `<Array type="String" Name="${name}" NumberOfTuples="${strings.length}" format="ascii">${codes}</Array>`;
}

export function* vtiMap(scene: Scene, request: MapRequest, bands: readonly Band[]): Generator<string> {
  const spans = Object.values(spansOf(request));
  const extent = spans.map(({ count }) => `0 ${count - 1}`).join(' ');
  const origin = spans.map((span) => centreOf(span, 0)).join(' ');
  const steps = spans.map(({ from, to, count }) => (to - from) / count);
  const spacing = steps.map((step) => step || Math.max(...steps)).join(' ');
  const hasDensity = request.quantity === 'density';
  const arrays = hasDensity ? [...ARRAYS, ['density', LAYERS.density] as const] : ARRAYS;
  const density = hasDensity ? `; density in W/m^2${dutyNote(request.duty)}` : '';
  const notes = fileNotes(scene, `${partName(request.part)}; E and its magnitude in V/m and H in A/m${density}`);
  const byteCount = (layers: number[]): number => sampleCount(request) * layers.length * 4;

  yield `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
${notes.map((note) => `  <!-- ${note} -->`).join('\n')}
  <ImageData WholeExtent="${extent}" Origin="${origin}" Spacing="${spacing}">
    <FieldData>
      <DataArray type="Float64" Name="frequency" NumberOfTuples="1" format="ascii">${scene.frequency}</DataArray>
      ${stringArray('notes', notes)}
    </FieldData>
    <Piece Extent="${extent}">
      <PointData Scalars="magnitude" Vectors="E_re">\n`;
  let offset = 0;
  for (const [name, layers] of arrays) {
    yield `        <DataArray type="Float32" Name="${name}" NumberOfComponents="${layers.length}" format="appended" offset="${offset}"/>\n`;
    offset += 4 * Math.ceil((LENGTH_BYTES + byteCount(layers)) / 3);
  }
  yield '      </PointData>\n    </Piece>\n  </ImageData>\n  <AppendedData encoding="base64">\n   _';
  for (const [, layers] of arrays) yield* base64Block(byteCount(layers), interleave(bands, layers));
  yield '\n  </AppendedData>\n</VTKFile>\n';
}
