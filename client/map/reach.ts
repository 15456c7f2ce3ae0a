// How far an exposure limit reaches, in words and as a mark on the map.
import { EXPOSURE_CAVEAT } from '../../shared/results/definitions.ts';
import { EXPOSURE_LIMITS } from '../../shared/results/exposure.ts';
import type { Exposure } from '../../shared/results/results.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { metresPerUnit } from '../../shared/units.ts';
import { mapIsUnderWay, standingQuery } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import { limitFor, limitTitle } from '../state/exposure.ts';
import type { Setup } from '../state/view-settings.ts';
import { addText, fill, h, setText, type Svg } from '../ui/dom.ts';
import { lengthText, pointText, prefixed, roundTo } from '../ui/format.ts';
import { addCasedPath, onScreen, type Stage } from './annotations.ts';
import { depthOf } from './space.ts';

type Tip = NonNullable<Exposure['reach']>;

/** The tip is blunt, so its place across the beam is known only to about this share of its distance. */
const BLUR = 1e-3;

const rounded = ({ distance, position }: Tip): Vector =>
  position.map((part) => (distance > 0 ? roundTo(part, BLUR * distance) : part)) as Vector;

function distanceText(distance: number, scene: Scene): string {
  const metres = distance * metresPerUnit(scene);
  const inMetres = scene.units === 'wavelength' || (scene.units !== 'm' && metres >= 1);
  return lengthText(distance, scene.units, 4) + (inMetres ? ` (${prefixed(metres, 'm')})` : '');
}

function limitSentence({ scene, view: { limit } }: Setup): string {
  const { density, fault } = limitFor(limit, scene);
  if (density === null) return fault ?? '';
  const table = typeof limit === 'number' ? null : EXPOSURE_LIMITS[limit];
  const source = table ? `, over any ${table.minutes} minutes (${table.source})` : '';
  return `${limitTitle(limit)}: ${prefixed(density, 'W/m²', 4, true)}${source}.`;
}

export class Reach {
  private readonly limit = h('p', { 'data-testid': 'limit' });
  private readonly answer = h('p', { 'data-testid': 'reach' });
  readonly element = h(
    'div',
    { class: 'reach-note' },
    this.limit,
    this.answer,
    h('p', { class: 'hint' }, EXPOSURE_CAVEAT),
  );
  private found: Tip | null = null;

  /** `changed` is called when `tip` may have changed. */
  constructor(app: App, changed: () => void) {
    standingQuery(app, {
      type: 'exposure',
      element: this.answer,
      waitsWhile: mapIsUnderWay,
      question: ({ scene, view: { show, limit, duty } }) =>
        show === 'exposure' && limitFor(limit, scene).density !== null ? { ask: { limit, duty } } : null,
      draw: ({ exposure: { reach, note = '' } }, _, scene) => {
        this.found = reach && { distance: reach.distance, position: rounded(reach) };
        const place = this.found && pointText(this.found.position, scene.units);
        const distance = reach && h('strong', {}, distanceText(reach.distance, scene));
        fill(this.answer, ...(place ? ['It reaches ', distance, ` from the origin, at ${place}. `] : []), note);
        changed();
      },
      drawFault: (message) => {
        this.found = null;
        setText(this.answer, message);
        changed();
      },
    });
    app.store.watch(
      ({ scene, view }) => [scene.frequency, view.show, view.limit],
      (state) => {
        const refused = limitFor(state.view.limit, state.scene).fault !== null;
        this.element.hidden = state.view.show !== 'exposure';
        this.answer.hidden = refused;
        this.limit.className = refused ? 'fault' : '';
        setText(this.limit, limitSentence(state));
      },
    );
  }

  /** The farthest point, if it is known for the scene and the limit on show. */
  get tip(): Tip | null {
    return this.answer.dataset.answer === 'current' ? this.found : null;
  }

  /** What a saved picture must say. */
  get sentences(): string[] {
    if (this.element.hidden) return [];
    const reach = this.answer.dataset.answer === 'current' ? [this.answer.textContent] : [];
    return [this.limit.textContent, ...reach, EXPOSURE_CAVEAT];
  }

  draw(group: Svg, stage: Stage): void {
    const { tip } = this;
    const { scene, plane, camera, em } = stage;
    if (!tip) return;
    const [x, y] = onScreen(stage, tip.position);
    if (!camera.sees([x, y])) return;
    const inPlane = Math.abs(depthOf(plane, tip.position)) <= 2 * camera.pixel;
    const size = 0.45 * em;
    const diamond = `M${x - size},${y}l${size},${-size}l${size},${size}l${-size},${size}Z`;
    addCasedPath(group, diamond, inPlane ? 'limit tip' : 'limit');
    const lines = [`Reach ${lengthText(tip.distance, scene.units, 4)}`, ...(inPlane ? [] : ['off this plane'])];
    // In the middle the name goes to the left, clear of the zoom buttons.
    const [side, anchor] = x > camera.width / 2 - em ? [-1, 'name end'] : [1, 'name'];
    lines.forEach((line, row) => addText(group, line, [x + 0.8 * side * em, y + (1.1 * row - 0.5) * em], anchor));
  }
}
