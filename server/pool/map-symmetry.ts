// A scene that is its own image in x = 0 or z = 0, seen through a window centred there, needs only half of its map.
import { type Channel, type Grid, layerCount, PLANE_AXES } from '../../shared/results/grid.ts';
import type { Block } from '../physics/near/map.ts';
import { type Model, sheetsOf } from '../physics/model.ts';

/** The feeds' current along z is the same at both points, so the image in x keeps E as a vector and that in z negates it. */
const ODD: Record<'x' | 'z', Channel[]> = { x: ['Ex', 'Hy', 'Hz', 'Sx'], z: ['Ex', 'Ey', 'Hz', 'Sz'] };

function symmetricIn(axis: string, model: Model): axis is 'x' | 'z' {
  if (axis === 'y') return false;
  const { wave } = model;
  if (axis === 'x') return sheetsOf(model).every(({ centreX }) => centreX === 0) && !wave?.from[0] && !wave?.field[0];
  return sheetsOf(model).every(({ centreZ }) => centreZ === 0) && !wave?.from[2] && !wave?.field[0] && !wave?.field[1];
}

/** The pixels that must be computed: those from the centre on, along each axis of symmetry. */
export function independentPixels(model: Model, { plane, window, width, height }: Grid): Block {
  const [column, row] = [width, height].map((count, i) =>
    window[2 * i] === -window[2 * i + 1] && symmetricIn(PLANE_AXES[plane.axis][i], model) ? Math.floor(count / 2) : 0,
  );
  return { column, row, width: width - column, height: height - row };
}

/** Copies a finished block to its images outside `independent`. */
export function pasteImages(values: Float32Array, grid: Grid, independent: Block, block: Block): void {
  const { width, height } = grid;
  const layers = grid.channels.flatMap((channel) => Array<Channel>(layerCount([channel])).fill(channel));
  layers.forEach((channel, layer) => {
    // Only x can be an axis of symmetry along a row, and only z along a column.
    const [alongRow, alongColumn] = [ODD.x, ODD.z].map((odd) => (odd.includes(channel) ? -1 : 1));
    for (let row = block.row; row < block.row + block.height; row++) {
      const start = (layer * height + row) * width;
      const image = height - 1 - row < independent.row ? (layer * height + height - 1 - row) * width : -1;
      for (let column = block.column; column < block.column + block.width; column++) {
        const value = values[start + column];
        const mirrored = width - 1 - column < independent.column;
        if (mirrored) values[start + width - 1 - column] = alongRow * value;
        if (image < 0) continue;
        values[image + column] = alongColumn * value;
        if (mirrored) values[image + width - 1 - column] = alongRow * alongColumn * value;
      }
    }
  });
}
