// A scene that is its own image in x = 0 or z = 0, seen through a window centred there, needs only half of its map.
import { type Channel, type Grid, layerCount, PLANE_AXES } from '../../shared/results/grid.ts';
import type { Model } from '../physics/model.ts';
import type { PixelBlock } from '../physics/near/map.ts';
import { parityAbout, signOfImage } from '../physics/near/symmetry.ts';

/** The pixels that must be computed, and the parity of the field along a row and along a column, where it has one. */
export interface Independent extends PixelBlock {
  parities: (number | undefined)[];
}

/** Those from the centre on, along each axis of symmetry. */
export function independentPixels(model: Model, { plane, window, width, height }: Grid): Independent {
  const parities = PLANE_AXES[plane.axis].map((axis, i) =>
    window[2 * i] === -window[2 * i + 1] ? parityAbout(model, { axis, position: 0 }) : undefined,
  );
  const [column, row] = [width, height].map((count, i) => (parities[i] === undefined ? 0 : Math.floor(count / 2)));
  return { column, row, width: width - column, height: height - row, parities };
}

/** Copies a finished block to its images outside `independent`. */
export function pasteImages(values: Float32Array, grid: Grid, independent: Independent, block: PixelBlock): void {
  const { width, height } = grid;
  const layers = grid.channels.flatMap((channel) => Array<Channel>(layerCount([channel])).fill(channel));
  layers.forEach((channel, layer) => {
    const [alongRow, alongColumn] = PLANE_AXES[grid.plane.axis].map((axis, i) =>
      channel === 'density' ? 1 : signOfImage(channel, axis, independent.parities[i]),
    );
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
