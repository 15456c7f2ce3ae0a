// One rendering of a chart, fitted to its box, with the readout under the pointer and the marker.
import { pointer } from 'd3';
import { clamp } from '../../shared/vectors.ts';
import type { Point } from '../map/space.ts';
import { iconButton } from '../ui/controls.ts';
import { createSvg, emptied, fill, h, type Child, type Svg } from '../ui/dom.ts';
import { drawReading, legendKey, readingText, type Key } from './readout.ts';
import { nearest, type Reading, type Track } from './track.ts';

/** A chart is drawn in units of which this many make its box's font size, so that CSS alone sets the size of its labels. */
export const EM = 13;
const FAR_STEPS = 10;
const TIP_GAP = 14;
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

export interface Size {
  width: number;
  height: number;
}

export interface Drawing {
  title?: string;
  /** A figure or a remark beside the title. */
  aside?: string;
  keys?: Key[];
  /** In place of the chart's own, for the same width. */
  height?: number;
  paint: (group: Svg, size: Size) => Track;
}

export interface SurfaceOptions {
  description: string;
  /** Until the box has a size of its own. */
  size: Size;
  /** Ends the caption. */
  action: Child;
  /** Null where the marker can only be watched. */
  moveMarker: ((place: number[] | null) => void) | null;
  choose?: (place: number[]) => void;
}

export class Surface {
  readonly element: HTMLElement;
  private readonly options: SurfaceOptions;
  private readonly svg = createSvg('chart');
  private readonly layers = { data: this.layer(''), marker: this.layer('at-marker'), hover: this.layer('at-pointer') };
  private readonly tip = h('div', { class: 'chart-tip', 'data-testid': 'readout' });
  private readonly box = h('div', { class: 'chart-box' }, this.svg.element, this.tip);
  private readonly heading = h('span', { class: 'chart-heading' });
  private readonly keys = h('p', { class: 'keys' });
  private readonly markerText = h('p', { 'data-testid': 'marker', 'aria-live': 'polite' });
  private readonly markerLine = h('div', { class: 'marker-line unset' }, this.markerText);
  private drawing: Drawing | null = null;
  private track: Track | null = null;
  private viewBox = '';
  private marker: number[] | null = null;
  private hover: PointerEvent | null = null;

  constructor(options: SurfaceOptions) {
    const { description, size, action, moveMarker } = (this.options = options);
    this.svg.svg.attr('role', 'img').attr('aria-label', description);
    this.shape(size.height);
    const caption = h('div', { class: 'chart-caption' }, this.heading, action);
    this.element = h('div', { class: 'chart-surface' }, caption, this.box, this.keys, this.markerLine);
    new ResizeObserver(() => this.paint(false)).observe(this.box);
    if (moveMarker) this.listen(moveMarker);
  }

  draw(drawing: Drawing): void {
    const { title, aside, keys = [], height } = (this.drawing = drawing);
    if (height) this.shape(height);
    fill(this.heading, !!title && h('strong', {}, title), !!aside && h('span', { class: 'aside' }, aside));
    fill(this.keys, ...keys.map(legendKey));
    this.paint(true);
  }

  mark(place: number[] | null): void {
    this.marker = place;
    const stop = this.markerStop();
    this.markerLine.classList.toggle('unset', stop < 0);
    this.read(stop, this.layers.marker, this.markerText);
  }

  focus(): void {
    this.svg.element.focus({ preventScroll: true });
  }

  private shape(height: number): void {
    this.box.style.setProperty('--shape', `${this.options.size.width} / ${height}`);
  }

  private layer(className: string): Svg {
    return this.svg.svg.append('g').attr('class', className);
  }

  private paint(changed: boolean): void {
    if (!this.drawing) return;
    const unit = parseFloat(getComputedStyle(this.box).fontSize) / EM;
    const [width, height] = [this.box.clientWidth / unit, this.box.clientHeight / unit];
    const placed = width > 0 && height > 0;
    // A box that is too small for the axes shrinks the labels too.
    const spread = Math.max(1, (12 * EM) / width, (8 * EM) / height);
    const size = placed ? { width: width * spread, height: height * spread } : this.options.size;
    const viewBox = `0 0 ${size.width} ${size.height}`;
    if (!changed && (!placed || viewBox === this.viewBox)) return;
    this.svg.svg.attr('viewBox', (this.viewBox = viewBox));
    this.track = this.drawing.paint(emptied(this.layers.data), size);
    this.mark(this.marker);
    this.point(this.hover);
  }

  private markerStop(): number {
    return this.marker && this.track ? nearest(this.track.places, this.marker) : -1;
  }

  private stopUnder(event: MouseEvent): number {
    return this.track?.places.length ? this.track.stopAt(pointer(event, this.svg.element)) : -1;
  }

  private read(stop: number, layer: Svg, text: HTMLElement): Reading | null {
    const reading = stop < 0 || !this.track ? null : this.track.read(stop);
    emptied(layer);
    if (reading) drawReading(layer, reading);
    const parts = reading ? readingText(reading) : [];
    // The same words are left alone, or a screen reader would say them again.
    if (parts.map(({ textContent }) => textContent).join('') !== text.textContent) fill(text, ...parts);
    return reading;
  }

  /** The tip lies diagonally off the point that it reads, toward the middle of the box. */
  private point(event: PointerEvent | null): void {
    const { tip, box } = this;
    this.hover = event;
    const reading = this.read(event ? this.stopUnder(event) : -1, this.layers.hover, tip);
    if (!event || !reading) return;
    const pixels = box.clientWidth / this.svg.element.viewBox.baseVal.width;
    const [x, y] = reading.values.at(0)?.at?.map((units) => units * pixels) ?? pointer(event, box);
    const beside = (at: number, length: number, room: number, slack: number): string =>
      `${clamp(at < room / 2 ? at + TIP_GAP : at - TIP_GAP - length, -slack, room - length + slack)}px`;
    tip.style.left = beside(x, tip.offsetWidth, box.clientWidth, 0);
    tip.style.top = beside(y, tip.offsetHeight, box.clientHeight, 2 * TIP_GAP);
  }

  private listen(moveMarker: (place: number[] | null) => void): void {
    const { element } = this.svg;
    const markAt = (stop: number): void => {
      if (this.track && stop in this.track.places) moveMarker(this.track.places[stop]);
    };
    const { choose } = this.options;
    const chooseAt = (stop: number): void => {
      if (this.track && stop in this.track.places) choose?.(this.track.places[stop]);
    };
    const remove = (): void => {
      moveMarker(null);
      this.focus();
    };
    this.markerLine.append(iconButton('close', 'Remove the marker', remove));
    element.tabIndex = 0;
    element.setAttribute(
      'aria-keyshortcuts',
      `${Object.keys(ARROWS).join(' ')} Home End Delete${choose ? ' Enter' : ''}`,
    );
    element.onpointermove = (event) => {
      const pressed = event.buttons === 1;
      if (pressed) markAt(this.stopUnder(event));
      this.point(pressed ? null : event);
    };
    element.onpointerleave = () => this.point(null);
    element.onclick = (event) => {
      markAt(this.stopUnder(event));
      chooseAt(this.stopUnder(event));
      // A finger gets no tip, so the marker's values must be in sight.
      if (matchMedia('(hover: none)').matches)
        requestAnimationFrame(() => this.markerLine.scrollIntoView({ block: 'nearest' }));
    };
    element.onkeydown = (event) => {
      if (event.altKey || event.ctrlKey || event.metaKey) return;
      const stop = this.stopAfter(event);
      if (stop !== null) markAt(stop);
      else if (event.key === 'Enter' && choose) chooseAt(this.markerStop());
      else if (event.key === 'Delete' || event.key === 'Backspace') remove();
      else return;
      event.preventDefault();
    };
  }

  /** Null for a key that does not move the marker. */
  private stopAfter({ key, shiftKey }: KeyboardEvent): number | null {
    if (!this.track) return null;
    const { places, step, start = places.length >> 1 } = this.track;
    if (key === 'Home' || key === 'End') return key === 'Home' ? 0 : places.length - 1;
    const [arrow, stop] = [ARROWS[key], this.markerStop()];
    if (!arrow) return null;
    if (stop < 0) return start;
    const [right, up] = arrow.map((steps) => steps * (shiftKey ? FAR_STEPS : 1));
    return step ? step(stop, right, up) : clamp(stop + right + up, 0, places.length - 1);
  }
}
