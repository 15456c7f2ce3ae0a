// Splits large requests into tasks, with only a few of them queued at a time.
import { type Grid, layerCount } from '../../shared/results/grid.ts';
import type { PixelBlock } from '../physics/near/map.ts';
import type { Work } from './shared-work.ts';

const BLOCK_SIDE = 256;

/** Runs `task` on every item, `lanes` at a time. The first failure stops the rest from starting. */
export async function inLanes<Item>(
  items: Item[],
  lanes: number,
  { onProgress }: Work,
  task: (item: Item, index: number) => Promise<void>,
): Promise<void> {
  let [next, done] = [0, 0];
  const lane = async (): Promise<void> => {
    try {
      while (next < items.length) {
        await task(items[next], next++);
        onProgress?.({ stage: 'field', fraction: ++done / items.length });
      }
    } finally {
      next = items.length;
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}

/** Maps a list through tasks of at most `size` items, keeping its order. */
export async function inBatches<Item, Result>(
  items: Item[],
  size: number,
  lanes: number,
  work: Work,
  task: (batch: Item[]) => Promise<Result[]>,
): Promise<Result[]> {
  const batches = Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
  const results: Result[][] = [];
  await inLanes(batches, lanes, work, async (batch, i) => {
    results[i] = await task(batch);
  });
  return results.flat();
}

/** Blocks of nearly equal size, one if it is enough. Large ones are cheaper, but each thread needs several to stay busy. */
export function blocksOf({ column, row, width, height }: PixelBlock, threads: number): PixelBlock[] {
  const tasks = (width * height) / BLOCK_SIDE ** 2;
  const side = tasks > 1 && tasks < 8 * threads ? BLOCK_SIDE / 2 : BLOCK_SIDE;
  const cuts = (start: number, length: number, most: number): number[] => {
    const count = Math.ceil(length / most);
    return Array.from({ length: count + 1 }, (_, i) => start + Math.round((i * length) / count));
  };
  const rows = cuts(row, height, side);
  // It is the number of pixels that a task must bound, so a thin grid gets long blocks.
  const columns = cuts(column, width, Math.min(4 * side, Math.floor(side ** 2 / Math.min(height, side))));
  return rows
    .slice(1)
    .flatMap((top, j) =>
      columns
        .slice(1)
        .map((right, i) => ({ column: columns[i], row: rows[j], width: right - columns[i], height: top - rows[j] })),
    );
}

export function pasteBlock(values: Float32Array, grid: Grid, block: PixelBlock, blockValues: Float32Array): void {
  for (let layer = 0, from = 0; layer < layerCount(grid.channels); layer++) {
    for (let row = block.row; row < block.row + block.height; row++) {
      values.set(
        blockValues.subarray(from, (from += block.width)),
        (layer * grid.height + row) * grid.width + block.column,
      );
    }
  }
}
