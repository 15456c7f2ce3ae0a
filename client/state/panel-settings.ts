// The analysis panels' part of the view settings. Links and rooms carry it, so keys may be added but never change meaning.
import * as z from 'zod/mini';
import { REFERENCE_IMPEDANCE } from '../../shared/results/network.ts';
import { MIRROR_KEYS, mirrorShape, resizedScene } from '../../shared/scene/geometry.ts';
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { isLengthKey } from '../../shared/sweep/numbers.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import { sameJson } from './store.ts';
import { SWEPT } from './swept.ts';

export const PANELS = ['scene', 'probes', 'edge', 'cut', 'pattern', 'currents', 'match', 'sweep'] as const;
export type Panel = (typeof PANELS)[number];

const number = z.number();
const positive = number.check(z.positive());
const between = (low: number, high: number) => number.check(z.gte(low), z.lte(high));

/** `scene` is a fingerprint. A page that has that scene's answer keeps it for as long as the `id` stands. */
const hold = z.object({ id: number, scene: z.string(), title: z.string() });

const charts = z.object({
  /** By chart, the place of its marker in the chart's own quantities. */
  markers: z.record(z.string(), z.array(number)),
  /** The chart that covers the map. */
  enlarged: z.nullable(z.string()),
  held: z.partialRecord(z.enum(PANELS), z.optional(hold)),
  swept: z.nullable(SWEPT),
});

export type ChartSettings = z.infer<typeof charts>;

const count = z.int().check(z.gte(2), z.lte(REQUEST_LIMITS.frequencies));
/** A number of the scene by its key, and a range in its own unit. */
const varied = z.object({ key: z.string(), from: number, to: number, count });

export type Varied = z.infer<typeof varied>;

/** Each is read by itself: one that a link lacks or spoils takes its default. */
export const PANEL_FIELDS = {
  /** A point on the mirror's rim: its place across the width and the height, each from −1 to 1. */
  edge: z.tuple([between(-1, 1), between(-1, 1)]).check(z.refine((place) => place.some((t) => Math.abs(t) === 1))),
  /** Whose rim that is. */
  edgeOf: z.enum(MIRROR_KEYS),
  panel: z.nullable(z.enum(PANELS)),
  pattern: z.object({ theta: between(0, 180), phi: number, scale: z.enum(['db', 'linear']) }),
  /** Whether the cuts go through the peak, or lie at `pattern`'s angles, as in a link that does not say. */
  cuts: z._default(z.enum(['peak', 'angles']), 'angles'),
  current: z.enum(['J', 'across', 'upright', 'charge']),
  referenceOhms: positive,
  /** Hertz. Null is a band around the scene's frequency. */
  sweep: z.nullable(z.object({ from: positive, to: positive, count })),
  /** What is swept in place of the frequency, while the scene has that number. */
  vary: z.nullable(varied),
  charts,
};

export type PanelSettings = z.infer<z.ZodMiniObject<typeof PANEL_FIELDS>>;

/** A dish's or a horn's side lobes show only in decibels. The angles are the paper's, or else those of the axis. */
function usualPattern({ mirror, horns }: Scene): PanelSettings['pattern'] {
  const pencil = horns ?? (mirror && !mirrorShape(mirror).cornered);
  return pencil ? { theta: 90, phi: 90, scale: 'db' } : { theta: 110, phi: 90, scale: 'linear' };
}

/** What decides a scene's pattern: its metal and its sources, in wavelengths. */
function antennaOf(scene: Scene): unknown {
  const inWavelengths = (length: number): number => Number((length / wavelengthInUnits(scene)).toPrecision(9));
  const { mirror, subreflector, feeds, horns, planeWave } = resizedScene(scene, inWavelengths);
  return [mirror, subreflector, feeds, horns, planeWave];
}

/** The paper's antenna keeps the paper's cuts, in any units and at any power. */
const usualCuts = (scene: Scene): PanelSettings['cuts'] =>
  sameJson(antennaOf(scene), antennaOf(DEFAULT_PRESET.scene)) ? 'angles' : 'peak';

export const defaultPanels = (scene: Scene): PanelSettings => ({
  edge: [0, 1],
  edgeOf: 'mirror',
  panel: 'scene',
  pattern: usualPattern(scene),
  cuts: usualCuts(scene),
  current: 'J',
  referenceOhms: REFERENCE_IMPEDANCE,
  sweep: null,
  vary: null,
  charts: { markers: {}, enlarged: null, held: {}, swept: null },
});

/** What stays when another scene is opened. The rest takes its default. */
export function lastingPanels({ panel, pattern, cuts, referenceOhms, charts }: PanelSettings): Partial<PanelSettings> {
  return { panel, pattern, cuts, referenceOhms, charts };
}

/** What must change for the settings to make sense with this scene. */
export const limitPanels = ({ edgeOf }: PanelSettings, scene: Scene): Partial<PanelSettings> => ({
  edgeOf: scene.subreflector ? edgeOf : 'mirror',
});

/** What changes with the unit of length. */
export function convertPanels({ vary }: PanelSettings, convert: (length: number) => number): Partial<PanelSettings> {
  return vary && isLengthKey(vary.key) ? { vary: { ...vary, from: convert(vary.from), to: convert(vary.to) } } : {};
}

interface Shown {
  scene: Scene;
  view: PanelSettings;
}

/** What else changes with an edit. Cuts that the user has left alone follow the kind of antenna. */
export function panelsAfterEdit(before: Shown, after: Shown): Partial<PanelSettings> {
  const former = defaultPanels(before.scene);
  const untouched = (read: (view: PanelSettings) => unknown): boolean =>
    [before, after].every(({ view }) => sameJson(read(view), read(former)));
  const usual = defaultPanels(after.scene);
  const angles = untouched(({ pattern }) => [pattern.theta, pattern.phi]);
  const { theta, phi } = (angles ? usual : after.view).pattern;
  const { scale } = (untouched(({ pattern }) => pattern.scale) ? usual : after.view).pattern;
  return { pattern: { theta, phi, scale }, cuts: (angles && untouched(({ cuts }) => cuts) ? usual : after.view).cuts };
}
