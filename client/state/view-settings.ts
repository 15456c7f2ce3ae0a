// Everything on show besides the scene. Links and rooms carry it, so keys may be added but never change meaning.
import * as z from 'zod/mini';
import { DENSITY_RANGE, LEAST_DUTY, LIMIT_NAMES } from '../../shared/results/exposure.ts';
import type { Plane, Window } from '../../shared/results/grid.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import { PRESETS, type Preset } from '../../shared/scene/presets.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp } from '../../shared/vectors.ts';
import { mirrorShape, sceneBounds } from '../../shared/scene/geometry.ts';
import { project, type Framing } from '../map/space.ts';
import { convertPanels, defaultPanels, limitPanels, PANEL_FIELDS } from './panel-settings.ts';
import { sameJson } from './store.ts';

export const MOST_PROBES = 500;
/** In wavelengths; inside the server's limits for any shape of screen. */
const CAMERA_LIMITS = { narrowest: 1e-7, widest: 400, farthest: 5000 };

const number = z.number();
const positive = number.check(z.positive());
const vector = z.tuple([number, number, number]);
const text = z.string().check(z.maxLength(REQUEST_LIMITS.nameLength));

const schema = z.object({
  version: z.literal(1),
  /** The preset that the scene began as. */
  preset: z.nullable(text),
  plane: z.object({ axis: z.enum(['x', 'y', 'z']), position: number }),
  centre: z.tuple([number, number]),
  /** The length across the map's shorter side. */
  span: positive,
  show: z.enum(['strength', 'wave', 'phase', 'power', 'exposure']),
  channel: z.enum(['E', 'Ex', 'Ey', 'Ez', 'H', 'Hx', 'Hy', 'Hz']),
  part: z.enum(['total', 'mirror']),
  scale: z.enum(['db', 'linear']),
  /** Null is automatic. */
  range: z.nullable(z.tuple([number, number]).check(z.refine(([low, high]) => low < high))),
  /** The ωt in degrees at which the wave is paused. */
  pausedAt: z.nullable(number),
  probes: z.array(z.object({ position: vector, name: z.optional(text) })).check(z.maxLength(MOST_PROBES)),
  cut: z.nullable(z.tuple([vector, vector])),
  /** For exposure: a table's name, or W/m². */
  limit: z.union([z.enum(LIMIT_NAMES), number.check(z.gte(DENSITY_RANGE[0]), z.lte(DENSITY_RANGE[1]))]),
  /** The share of the time for which the sources are on. */
  duty: number.check(z.gte(LEAST_DUTY), z.lte(1)),
  ...PANEL_FIELDS,
});

export type ViewSettings = z.infer<typeof schema>;

/** What a link, an undo step and a room each hold. */
export interface Setup {
  scene: Scene;
  view: ViewSettings;
}

export const presetOf = (scene: Scene): Preset | undefined => PRESETS.find((preset) => sameJson(preset.scene, scene));

const framingOf = ([u0, u1, v0, v1]: Window): Framing => ({
  centre: [(u0 + u1) / 2, (v0 + v1) / 2],
  span: Math.max(u1 - u0, v1 - v0),
});

/** The whole scene, with room for its field. */
export function wholeScene(scene: Scene, plane: Plane): Framing {
  const preset = presetOf(scene);
  if (preset?.plane.axis === plane.axis) return framingOf(preset.window);
  const [low, high] = sceneBounds(scene);
  // The beam leaves toward +y, so the view leans that way.
  const collimates = scene.mirror && mirrorShape(scene.mirror).foci.length === 1;
  const lean = collimates ? 0.35 * Math.max(high[0] - low[0], high[1] - low[1]) : 0;
  const [[u0, v0], [u1, v1]] = [low, high].map(([x, y, z]) => project(plane, [x, y + lean, z]));
  const { centre, span } = framingOf([u0, u1, v0, v1]);
  return { centre, span: Math.max(2.2 * span, Math.min(8 * span, 4 * wavelengthInUnits(scene))) };
}

export function defaultView(scene: Scene): ViewSettings {
  const preset = presetOf(scene);
  const plane = preset?.plane ?? { axis: 'z', position: scene.mirror?.position?.[2] ?? 0 };
  return {
    version: 1,
    preset: preset?.id ?? null,
    plane,
    ...wholeScene(scene, plane),
    show: 'strength',
    channel: 'E',
    part: 'total',
    // A feed's field falls off through decades; a plane wave's does not.
    scale: preset?.scale ?? (scene.planeWave ? 'linear' : 'db'),
    range: null,
    pausedAt: null,
    probes: [],
    cut: null,
    limit: 'fcc-public',
    duty: 1,
    ...defaultPanels(scene),
  };
}

export function limitSpan(span: number, scene: Scene): number {
  const wavelength = wavelengthInUnits(scene);
  return clamp(span, CAMERA_LIMITS.narrowest * wavelength, CAMERA_LIMITS.widest * wavelength);
}

/** The nearest view that the server can draw for this scene. */
export function limitView(view: ViewSettings, scene: Scene): ViewSettings {
  const reach = CAMERA_LIMITS.farthest * wavelengthInUnits(scene);
  const near = (value: number): number => clamp(value, -reach, reach);
  return {
    ...view,
    plane: { axis: view.plane.axis, position: near(view.plane.position) },
    centre: [near(view.centre[0]), near(view.centre[1])],
    span: limitSpan(view.span, scene),
    // No one is exposed to a part of the field.
    part: scene.mirror && view.show !== 'exposure' ? view.part : 'total',
    ...limitPanels(view, scene),
  };
}

/** Reads what a link or another page sent. A key that is missing or unreadable takes its default. */
export function readView(json: unknown, scene: Scene): ViewSettings {
  const given = z.looseObject({ version: z.literal(1) }).safeParse(json).data;
  const readable = Object.entries(schema.shape).flatMap(([key, field]) => {
    const parsed = field.safeParse(given?.[key]);
    return parsed.success ? [[key, parsed.data] as const] : [];
  });
  return limitView({ ...defaultView(scene), ...Object.fromEntries(readable) }, scene);
}

/** The same view, after a change of units. */
export function convertView(view: ViewSettings, convert: (length: number) => number): ViewSettings {
  const point = ([x, y, z]: Vector): Vector => [convert(x), convert(y), convert(z)];
  return {
    ...view,
    plane: { axis: view.plane.axis, position: convert(view.plane.position) },
    centre: [convert(view.centre[0]), convert(view.centre[1])],
    span: convert(view.span),
    probes: view.probes.map((probe) => ({ ...probe, position: point(probe.position) })),
    cut: view.cut && [point(view.cut[0]), point(view.cut[1])],
    ...convertPanels(view, convert),
  };
}
