// Storage of a complex symmetric matrix as the square tiles of its lower triangle, in memory that threads share.
// Tiles follow each other row by row; each is its real plane, then its imaginary plane.

export interface Tiling {
  size: number;
  /** Rows of one tile, a multiple of 4. */
  tile: number;
  /** Tiles along a side. Rows past `size` are those of the identity. */
  count: number;
}

export interface TiledMatrix extends Tiling {
  data: Float64Array;
}

/** Small tiles keep threads busy on a small matrix; large ones are copied less often. */
export function tiling(size: number): Tiling {
  const count = Math.max(1, Math.ceil(size / Math.min(252, Math.max(64, size / 12))));
  return { size, count, tile: 4 * Math.ceil(size / count / 4) };
}

/** The place of (i, j), j ≤ i, in a packed lower triangle. */
export const packedIndex = (i: number, j: number): number => (i * (i + 1)) / 2 + j;

export const tiledLength = ({ tile, count }: Tiling): number => 2 * tile * tile * packedIndex(count, 0);

/** The real part of the entry (row, column ≤ row) is at rowOffset + columnOffset. */
export const rowOffset = ({ tile }: Tiling, row: number): number =>
  2 * tile * tile * packedIndex(Math.floor(row / tile), 0) + (row % tile) * tile;

export const columnOffset = ({ tile }: Tiling, column: number): number =>
  2 * tile * tile * Math.floor(column / tile) + (column % tile);

export const sharedFloats = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

export function tiledMatrix(size: number, data = sharedFloats(tiledLength(tiling(size)))): TiledMatrix {
  const shape = tiling(size);
  for (let row = size; row < shape.tile * shape.count; row++)
    data[rowOffset(shape, row) + columnOffset(shape, row)] = 1;
  return { ...shape, data };
}

export function tileAt({ tile, data }: TiledMatrix, i: number, j: number): Float64Array {
  const start = 2 * tile * tile * packedIndex(i, j);
  return data.subarray(start, start + 2 * tile * tile);
}
