// NumPy's .npz: a zip of .npy files. They are stored, since floating-point fields hardly compress.
import { Zip, ZipPassThrough } from 'fflate';
import { CONVENTION, sceneJson } from '../../shared/results/file-notes.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { interleave, LAYERS, type Band } from './bands.ts';
import { centreOf, spansOf, type MapRequest } from './map-request.ts';
import { arrayShape, npyHeader } from './npy.ts';

interface Member {
  type: string;
  shape: number[];
  chunks: Iterable<Uint8Array>;
}

/** The earliest date that a zip can hold, so that equal maps give equal files. */
const FIXED_DATE = new Date(1980, 0, 1, 12);

const doubles = (values: number[], shape: number[]): Member => ({
  type: '<f8',
  shape,
  chunks: [new Uint8Array(Float64Array.from(values).buffer)],
});

function text(ascii: string): Member {
  const points = Uint32Array.from(ascii, (character) => character.charCodeAt(0));
  return { type: `<U${points.length}`, shape: [], chunks: [new Uint8Array(points.buffer)] };
}

function* zipped(members: Record<string, Member>): Generator<Uint8Array> {
  const output: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    output.push(chunk);
  });
  for (const [name, { type, shape, chunks }] of Object.entries(members)) {
    const file = new ZipPassThrough(`${name}.npy`);
    file.mtime = FIXED_DATE;
    zip.add(file);
    file.push(npyHeader(type, shape));
    for (const chunk of chunks) {
      file.push(chunk);
      yield* output.splice(0);
    }
    file.push(new Uint8Array(0), true);
  }
  zip.end();
  yield* output;
}

export function npzMap(scene: Scene, request: MapRequest, bands: readonly Band[]): Generator<Uint8Array> {
  const shape = arrayShape(request);
  const axes = Object.entries(spansOf(request)).map(([axis, span]): [string, Member] => {
    const centres = Array.from({ length: span.count }, (_, index) => centreOf(span, index));
    return [axis, doubles(centres, [span.count])];
  });
  return zipped({
    ...Object.fromEntries(axes),
    E: { type: '<c8', shape: [...shape, 3], chunks: interleave(bands, LAYERS.E) },
    H: { type: '<c8', shape: [...shape, 3], chunks: interleave(bands, LAYERS.H) },
    magnitude: { type: '<f4', shape, chunks: interleave(bands, LAYERS.magnitude) },
    ...(request.quantity === 'density' && {
      density: { type: '<f4', shape, chunks: interleave(bands, LAYERS.density) },
      duty: doubles([request.duty ?? 1], []),
    }),
    frequency: doubles([scene.frequency], []),
    units: text(scene.units),
    part: text(request.part),
    convention: text(`E in V/m and H in A/m; ${CONVENTION}`),
    scene: text(sceneJson(scene)),
  });
}
