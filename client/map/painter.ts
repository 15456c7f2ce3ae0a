// Draws a picture. The tiles of a level are joined into one image before it is scaled, so no seam can show.
import { extent, groups } from 'd3';
import type { Window } from '../../shared/results/grid.ts';
import type { Frame } from '../../shared/wire/protocol.ts';
import { sameJson } from '../state/store.ts';
import { colourSamples, type Colouring } from './colouring.ts';
import { readSamples, type Quantity } from './quantity.ts';
import type { Picture } from './tile-stream.ts';

export interface Paint extends Colouring {
  reading: Quantity['reading'];
  /** ωt, in radians. */
  phase: number;
  /** Multiplies every sample. */
  gain: number;
}

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  return context;
}

/** Frames of one size on one lattice, side by side on a canvas. */
class Mosaic {
  readonly canvas = document.createElement('canvas');
  window: Window = [0, 0, 0, 0];
  private readonly context = contextOf(this.canvas);
  private drawn = new Set<Frame>();
  private paintKey = '';

  update(frames: Frame[], paintKey: string, imageOf: (frame: Frame) => ImageData): void {
    const [left = 0, right = 0] = extent(frames.flatMap(({ window }) => [window[0], window[1]]));
    const [bottom = 0, top = 0] = extent(frames.flatMap(({ window }) => [window[2], window[3]]));
    const [{ window: cell, width, height }] = frames;
    const across = (length: number): number => Math.round((length / (cell[1] - cell[0])) * width);
    const down = (length: number): number => Math.round((length / (cell[3] - cell[2])) * height);

    const window: Window = [left, right, bottom, top];
    const size = { width: across(right - left), height: down(top - bottom) };
    const kept = frames.filter((frame) => this.drawn.has(frame)).length === this.drawn.size;
    const reshaped = !kept || !sameJson(window, this.window);
    if (reshaped) Object.assign(this.canvas, size);
    if (reshaped || paintKey !== this.paintKey) this.drawn = new Set();
    this.window = window;
    this.paintKey = paintKey;

    for (const frame of frames) {
      if (this.drawn.has(frame)) continue;
      this.context.putImageData(imageOf(frame), across(frame.window[0] - left), down(top - frame.window[3]));
      this.drawn.add(frame);
    }
  }
}

export class Painter {
  readonly canvas = document.createElement('canvas');
  private readonly context = contextOf(this.canvas);
  private mosaics: Mosaic[] = [];
  private mosaicLevels: number[] = [];
  private images = new Map<Frame, { image: ImageData; paintKey: string }>();
  private samples = new Float32Array();

  clear(): void {
    this.context.clearRect(0, 0, this.canvas.width, this.canvas.height);
  }

  /** `window` is in the picture's own units. With `whole`, the tiles hide the cover. */
  draw(picture: Picture, paint: Paint, window: Window, size: { width: number; height: number }, whole: boolean): void {
    const { canvas, context } = this;
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    else this.clear();

    const levels: [number, Frame[]][] = groups(picture.tiles, ({ address }) => address.level).sort(([a], [b]) => a - b);
    if (!whole) levels.unshift([-Infinity, [picture.cover]]);
    this.mosaics = levels.map(([level]) => this.mosaics[this.mosaicLevels.indexOf(level)] ?? new Mosaic());
    this.mosaicLevels = levels.map(([level]) => level);
    const inUse = new Set(levels.flatMap(([, frames]) => frames));
    this.images = new Map([...this.images].filter(([frame]) => inUse.has(frame)));

    const paintKey = JSON.stringify(paint);
    const [perU, perV] = [size.width / (window[1] - window[0]), size.height / (window[3] - window[2])];
    levels.forEach(([, frames], index) => {
      const mosaic = this.mosaics[index];
      mosaic.update(frames, paintKey, (frame) => this.imageOf(frame, paint, paintKey));
      const [u0, u1, v0, v1] = mosaic.window;
      const [x, y] = [(u0 - window[0]) * perU, (window[3] - v1) * perV];
      context.drawImage(mosaic.canvas, x, y, (u1 - u0) * perU, (v1 - v0) * perV);
    });
  }

  private imageOf(frame: Frame, paint: Paint, paintKey: string): ImageData {
    const known = this.images.get(frame);
    if (known?.paintKey === paintKey) return known.image;
    const image = known?.image ?? new ImageData(frame.width, frame.height);
    const count = frame.width * frame.height;
    if (this.samples.length !== count) this.samples = new Float32Array(count);
    readSamples(frame.values, paint.reading, paint.phase, this.samples);
    if (paint.gain !== 1) for (let i = 0; i < count; i++) this.samples[i] *= paint.gain;
    colourSamples(this.samples, frame.width, paint, new Uint32Array(image.data.buffer));
    this.images.set(frame, { image, paintKey });
    return image;
  }
}
