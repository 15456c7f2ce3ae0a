// The map, as both pages show it. It takes no input; the workbench adds that in gestures.ts.
import type { Window } from '../../shared/results/grid.ts';
import { convertLength } from '../../shared/text/quantities.ts';
import { mapState, type App } from '../state/app.ts';
import { sameJson } from '../state/store.ts';
import { addText, createSvg, emptied, h } from '../ui/dom.ts';
import { oncePerFrame } from '../ui/timing.ts';
import {
  drawFlowArrows,
  drawHorns,
  drawLimit,
  drawMetal,
  drawPlaneWave,
  drawScaleBar,
  type Stage,
} from './annotations.ts';
import { drawAxes, drawLegend } from './frame.ts';
import { LegendKeeper, type Legend } from './legend.ts';
import { drawCutLine, drawMarkers, markersOf } from './markers.ts';
import { drawMirrorNames } from './names.ts';
import { Painter } from './painter.ts';
import { quantityOf } from './quantity.ts';
import { Reach } from './reach.ts';
import { Camera } from './space.ts';
import { TileStream, type Picture } from './tile-stream.ts';

const WAVE_PERIOD_MS = 1600;
/** A wave is coloured anew for every frame. It is smooth, so fewer samples serve, and the browser enlarges them. */
const MOST_PIXELS = { still: 6e6, moving: 0.45e6 };
const NARROW_EM = 52;

/** ωt in degrees. It follows the clock, so that the screens of a room move together. */
export const wavePhase = (): number => (360 * (Date.now() % WAVE_PERIOD_MS)) / WAVE_PERIOD_MS;

export class FieldMap {
  readonly painter = new Painter();
  readonly frame = createSvg('map-frame');
  readonly overlay = createSvg('map-overlay');
  readonly plot = h('div', { class: 'plot', 'data-testid': 'field-map' }, this.painter.canvas, this.overlay.element);
  readonly element = h('figure', { class: 'map' }, this.frame.element, this.plot);
  /** Each page finds a place for its note. */
  readonly reach: Reach;
  /** Called with each marker's element when it is made. */
  prepareMarker?: (element: SVGGElement) => void;

  private readonly app: App;
  private readonly stream: TileStream;
  private readonly origin = this.frame.svg.append('g');
  private readonly groups = {
    legend: this.origin.append('g'),
    axes: this.origin.append('g').attr('aria-hidden', 'true'),
    annotations: this.overlay.svg.append('g').attr('aria-hidden', 'true'),
    markers: this.overlay.svg.append('g'),
  };
  private readonly drawSoon = oncePerFrame(() => this.draw());
  private size = { width: 0, height: 0, em: 14, density: 1, narrow: false };
  private legend: Legend | null = null;
  private readonly legends = new LegendKeeper();
  private marksStale = true;

  constructor(app: App) {
    const { store } = app;
    this.app = app;
    this.stream = new TileStream(app, () => this.invalidate());
    this.reach = new Reach(app, () => this.invalidate());
    this.frame.svg.attr('role', 'group').attr('aria-label', 'Legend of the map');
    this.overlay.svg.attr('role', 'group').attr('aria-label', 'Marks on the map');
    new ResizeObserver(() => this.measure()).observe(this.element);
    // A window that moves to a screen of another density keeps its size.
    addEventListener('resize', () => this.measure());
    store.watch(
      ({ scene, view, ready }) => [scene, view, ready],
      () => this.request(),
    );
    store.watch(
      (state) => [mapState(state), state.map],
      (state) => {
        // What has arrived is reported once it is drawn; what has been lost, at once.
        const lost = mapState(state) !== 'complete' && this.plot.dataset.state === 'complete';
        if (lost || this.plot.dataset.state === undefined) this.report();
        this.drawSoon();
      },
    );
  }

  get stage(): Stage {
    const { scene, view } = this.app.store.state;
    const { width, height, em } = this.size;
    return { scene, plane: view.plane, camera: new Camera(view, Math.max(width, 1), Math.max(height, 1)), em };
  }

  private measure(): void {
    const em = parseFloat(getComputedStyle(this.element).fontSize);
    const narrow = this.element.clientWidth < NARROW_EM * em;
    this.element.classList.toggle('narrow', narrow);
    const [outer, inner] = [this.element.getBoundingClientRect(), this.plot.getBoundingClientRect()];
    // The browser paints the canvas on whole pixels, so the camera must count those.
    const snapped = (edge: number): number => Math.round(edge * devicePixelRatio) / devicePixelRatio;
    const [width, height] = [snapped(inner.right) - snapped(inner.left), snapped(inner.bottom) - snapped(inner.top)];
    this.size = { width, height, em, density: devicePixelRatio, narrow };
    this.origin.attr('transform', `translate(${inner.left - outer.left},${inner.top - outer.top})`);
    this.request();
  }

  private pixels(moving: boolean): { width: number; height: number } {
    const { width, height, density } = this.size;
    const factor = Math.min(density, Math.sqrt(MOST_PIXELS[moving ? 'moving' : 'still'] / (width * height)));
    return { width: Math.max(1, Math.round(width * factor)), height: Math.max(1, Math.round(height * factor)) };
  }

  private request(): void {
    const { state } = this.app.store;
    const { plane, part, show } = state.view;
    const slice = { plane, part, channels: quantityOf(state).channels };
    const visible = state.ready && this.size.width > 0 && this.size.height > 0;
    this.stream.show(visible ? { ...slice, window: this.stage.camera.window, ...this.pixels(show === 'wave') } : null);
    this.invalidate();
  }

  private invalidate(): void {
    this.marksStale = true;
    this.drawSoon();
  }

  private report(): void {
    const { state } = this.app.store;
    Object.assign(this.plot.dataset, {
      state: mapState(state),
      tiles: state.map.tiles,
      window: this.stage.camera.window.join(),
      range: this.legend?.colouring.range.join() ?? '',
    });
    this.plot.classList.toggle('outdated', state.withheld !== null || (state.ready && !this.stream.current));
  }

  private draw(): void {
    const { store } = this.app;
    const { picture } = this.stream;
    if (this.size.width === 0 || this.size.height === 0) return;
    if (this.marksStale) {
      this.legend = picture && this.legends.describe(picture, store.state, this.stream.current);
      const range = this.legend?.colouring.range ?? null;
      if (!sameJson(range, store.state.range)) store.set({ range });
      this.drawMarks(picture);
      this.marksStale = false;
    }
    if (this.legend?.vanishes) this.painter.clear();
    else if (picture && this.legend) this.drawPicture(picture, this.legend);
    this.report();
  }

  private drawPicture(picture: Picture, { quantity: { reading, duty = 1 }, colouring, plane }: Legend): void {
    const { scene, view, map } = this.app.store.state;
    const wave = reading === 'instant';
    const phase = wave ? ((view.pausedAt ?? wavePhase()) * Math.PI) / 180 : 0;
    const window = this.stage.camera.window.map((bound) => convertLength(bound, scene.units, picture.scene)) as Window;
    // A picture of another plane has no place under these axes, so it stands still until it is replaced.
    if (plane.axis !== view.plane.axis) return;
    const whole = map.total > 0 && map.tiles === map.total;
    this.painter.draw(picture, { ...colouring, reading, phase, gain: duty }, window, this.pixels(wave), whole);
    if (wave && view.pausedAt === null) this.drawSoon();
  }

  private drawMarks(picture: Picture | null): void {
    const { stage, legend, groups } = this;
    const { view, served, revision } = this.app.store.state;
    const { width, em, narrow } = this.size;
    // Until the server has answered, the page does not know which scene it is to show.
    if (!served && !picture && revision === 0) return;
    const legendKey = JSON.stringify([legend, this.size]);
    if (legend && groups.legend.property('drawn') !== legendKey) {
      drawLegend(groups.legend.property('drawn', legendKey), legend, width, em, narrow);
    }
    drawAxes(groups.axes, stage, narrow);

    const annotations = emptied(groups.annotations);
    if (picture && legend?.plane.axis === stage.plane.axis) {
      const { quantity, colouring, limit } = legend;
      if (quantity.channels[0] === 'Sx') drawFlowArrows(annotations, stage, picture, colouring);
      if (limit !== null) drawLimit(annotations, stage, picture, limit / (quantity.duty ?? 1));
    }
    for (const draw of [drawMetal, drawHorns, drawMirrorNames, drawPlaneWave, drawScaleBar]) draw(annotations, stage);
    if (legend?.vanishes) {
      addText(
        annotations,
        `${legend.quantity.symbol} is zero on this plane`,
        [width / 2, stage.camera.height / 4],
        'caption middle',
      );
    }
    this.reach.draw(annotations, stage);
    drawCutLine(annotations, stage, view);
    drawMarkers(groups.markers, stage, markersOf(stage, view), this.prepareMarker);
  }
}
