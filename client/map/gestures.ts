// Pan, zoom, pinch, keys and clicks on the map, and the dragging of its markers.
import { drag, pointer, pointers, select, zoom, zoomIdentity, type D3DragEvent, type D3ZoomEvent } from 'd3';
import { pointOnPlane } from '../../shared/results/grid.ts';
import type { Vector } from '../../shared/scene/scene.ts';
import { AXIS_INDEX } from '../../shared/scene/shapes/shape.ts';
import { clamp } from '../../shared/vectors.ts';
import { notify } from '../state/app.ts';
import type { Change, Workbench } from '../state/editor.ts';
import { withValues } from '../state/scene-edits.ts';
import { limitSpan, wholeScene } from '../state/view-settings.ts';
import { attempt, iconButton } from '../ui/controls.ts';
import { h, setAria } from '../ui/dom.ts';
import { roundTo } from '../ui/format.ts';
import { pageWords } from '../ui/page-words.ts';
import { onScreen, type Stage } from './annotations.ts';
import { edgeNear } from './edges.ts';
import type { FieldMap } from './field-map.ts';
import { isSource, type Marker } from './markers.ts';
import { project, type Point } from './space.ts';

/** In CSS pixels. */
const REACH = { edge: 14, zero: 4, click: 4, pan: 60, nudge: 5 };
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The point of the plane under a point of the screen, with no more digits than a pixel warrants. */
export function pointUnder({ camera, plane }: Stage, screen: Point): Vector {
  const [u, v] = camera.toPlane(screen).map((value) => roundTo(value, camera.pixel));
  return pointOnPlane(plane, u, v);
}

/** Zooming about a pixel beside an edge would soon lose the edge, so an edge within reach is held instead. */
function anchorNear({ scene, plane, camera }: Stage, screen: Point): Point {
  const about = camera.toPlane(screen);
  const edge = edgeNear(scene, plane, { about, reach: REACH.edge * camera.pixel, pixel: camera.pixel });
  return edge ? project(plane, edge.point) : about;
}

/** Enlarges by `factor` about a point of the screen, and shifts that point. */
function move({ store, editor }: Workbench, { stage }: FieldMap, about: Point, factor: number, shift: Point = [0, 0]) {
  const anchor = factor > 1 ? anchorNear(stage, about) : stage.camera.toPlane(about);
  const [x, y] = stage.camera.toScreen(anchor);
  const span = limitSpan(store.state.view.span / factor, stage.scene);
  editor.look(stage.camera.placing(anchor, [x + shift[0], y + shift[1]], span));
}

function addZoom(app: Workbench, map: FieldMap): void {
  const plot = select<HTMLElement, unknown>(map.plot);
  let last = zoomIdentity;
  // The store owns the camera, so only the steps of d3's transform are used, and it is reset after each gesture.
  const behaviour = zoom<HTMLElement, unknown>()
    .clickDistance(REACH.click)
    .touchable(true)
    .wheelDelta((event: WheelEvent) => -event.deltaY * (event.deltaMode ? 0.08 : event.ctrlKey ? 0.02 : 0.004))
    .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
      const now = pointers(sourceEvent, map.plot).at(0) ?? [0, 0];
      const before = last.apply(transform.invert(now));
      move(app, map, before, transform.k / last.k, [now[0] - before[0], now[1] - before[1]]);
      last = transform;
    })
    .on('end', () => plot.property('__zoom', (last = zoomIdentity)));
  plot.call(behaviour).on('dblclick.zoom', null);
}

function moved({ store }: Workbench, { kind, index }: Marker, position: Vector): Change {
  const { scene, view } = store.state;
  if (kind === 'feed' || kind === 'horn')
    return { scene: withValues(scene, [[`${kind}s[${index}].position`, position]]) };
  if (kind === 'probe') return { view: { probes: view.probes.with(index, { ...view.probes[index], position }) } };
  return { view: { cut: view.cut && (view.cut.with(index, position) as [Vector, Vector]) } };
}

/** The marker keeps its depth. It stays where it was if the new place is not allowed. */
function place(app: Workbench, { stage }: FieldMap, marker: Marker, [x, y]: Point): void {
  const { camera, plane } = stage;
  if (marker.kind === 'rim' || (isSource(marker) && !app.store.state.control)) return;
  const inside: Point = [clamp(x, 0, camera.width), clamp(y, 0, camera.height)];
  const position = pointUnder(stage, inside).map((value) => (Math.abs(value) < REACH.zero * camera.pixel ? 0 : value));
  position[AXIS_INDEX[plane.axis]] = marker.position[AXIS_INDEX[plane.axis]];
  attempt(
    () => app.editor.edit(moved(app, marker, position as Vector), marker.description),
    ({ message }) => notify(app, pageWords(message)),
  );
}

function prepareMarker(app: Workbench, map: FieldMap, element: SVGGElement): void {
  const { store, editor } = app;
  const body = select<SVGGElement, Marker>(element).attr('tabindex', 0).attr('role', 'button');
  const choose = (): void => {
    const marker = body.datum();
    if (marker.edge) editor.look(marker.edge);
    if (marker.kind === 'feed') store.set({ selectedFeed: marker.index });
    if (marker.kind === 'horn') store.set({ selectedHorn: marker.index });
  };
  const behaviour = drag<SVGGElement, Marker>()
    .container(map.plot)
    .touchable(true)
    .subject(() => {
      const [x, y] = onScreen(map.stage, body.datum().position);
      return { x, y };
    })
    .on('start', choose)
    .on('drag', ({ x, y }: D3DragEvent<SVGGElement, Marker, unknown>) => place(app, map, body.datum(), [x, y]))
    .on('end', () => editor.endGesture());

  body.call(behaviour).on('click', (event: Event) => event.stopPropagation());
  body.on('keyup', () => editor.endGesture());
  body.on('keydown', (event: KeyboardEvent, marker) => {
    const arrow = ARROWS[event.key];
    const step = REACH.nudge * (event.shiftKey ? 5 : 1);
    const [x, y] = onScreen(map.stage, marker.position);
    if (arrow) place(app, map, marker, [x + step * arrow[0], y + step * arrow[1]]);
    else if (event.key === 'Enter' || event.key === ' ') choose();
    else if (event.key === 'Delete' && marker.kind === 'probe') {
      editor.edit({ view: { probes: store.state.view.probes.toSpliced(marker.index, 1) } });
      map.plot.focus();
    } else return;
    event.preventDefault();
  });
}

/** Makes the map take input, and returns its zoom buttons. */
export function addGestures(app: Workbench, map: FieldMap): HTMLElement {
  const { store, editor } = app;
  const middle = (): Point => [map.stage.camera.width / 2, map.stage.camera.height / 2];
  const zoomBy = (factor: number) => (): void => move(app, map, middle(), factor);
  const showAll = (): void => editor.look(wholeScene(store.state.scene, store.state.view.plane));

  let nextEnd = 0;
  const pick = (screen: Point): void => {
    const { panel, cut } = store.state.view;
    const position = pointUnder(map.stage, screen);
    if (panel === 'cut' && cut) {
      editor.edit({ view: { cut: cut.with(nextEnd, position) as [Vector, Vector] } });
      nextEnd = 1 - nextEnd;
      return;
    }
    attempt(
      () => editor.pin([{ position }]),
      ({ message }) => notify(app, message),
    );
  };
  store.watch(
    ({ view }) => [view.panel],
    () => (nextEnd = 0),
  );

  const keys: Partial<Record<string, () => void>> = {
    '+': zoomBy(2),
    '=': zoomBy(2),
    '-': zoomBy(0.5),
    '0': showAll,
    Enter: () => pick(middle()),
  };
  map.plot.onkeydown = (event) => {
    const [arrow, action] = [ARROWS[event.key], keys[event.key]];
    if (event.target !== map.plot || event.ctrlKey || event.metaKey || event.altKey || !(arrow ?? action)) return;
    event.preventDefault();
    if (arrow) move(app, map, middle(), 1, [-REACH.pan * arrow[0], -REACH.pan * arrow[1]]);
    action?.();
  };
  map.plot.onclick = (event) => pick(pointer(event, map.plot));
  map.plot.tabIndex = 0;
  map.plot.setAttribute('role', 'application');
  setAria(
    map.plot,
    'label',
    'Field map. Arrow keys pan, plus and minus zoom, 0 shows all, Enter pins a probe at the centre.',
  );
  map.prepareMarker = (element) => prepareMarker(app, map, element);
  addZoom(app, map);

  return h(
    'div',
    { class: 'zoom-buttons' },
    iconButton('plus', 'Zoom in', zoomBy(2)),
    iconButton('minus', 'Zoom out', zoomBy(0.5)),
    iconButton('fit', 'Show the whole scene', showAll),
  );
}
