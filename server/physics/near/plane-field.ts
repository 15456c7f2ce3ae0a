// A whole scene's field on one plane, with its large bodies taken by parts.
import { LRUCache } from 'lru-cache';
import { FieldByParts, type PartSeries } from './field-by-parts.ts';
import type { PlaneSettings } from './map-settings.ts';
import type { NearField } from './near-field.ts';

const MOST_BYTES = 96 * 2 ** 20;

interface Known {
  scene: NearField;
  settings: string;
  bodies: (FieldByParts | undefined)[];
}

/** What the parts of large bodies have learnt of the last planes in view. The very last stays, whatever its size. */
const recent = new LRUCache<Known, Known>({
  max: 8,
  maxSize: MOST_BYTES,
  sizeCalculation: ({ bodies }) =>
    Math.min(
      MOST_BYTES,
      bodies.reduce((sum, body) => sum + (body?.bytes ?? 0), 1),
    ),
});

/** For each radiator. */
export type SceneSeries = (PartSeries | undefined)[];

/** Runs `work` with the scene's large bodies, whose fields hold only on the plane, and only for these settings. */
export function withBodiesByParts<Result>(
  scene: NearField,
  settings: PlaneSettings,
  given: SceneSeries,
  checkpoint: () => void,
  work: (bodies: Known['bodies']) => Result,
): Result {
  const key = JSON.stringify(settings);
  const known = recent.find((each) => each.scene === scene && each.settings === key) ?? {
    scene,
    settings: key,
    bodies: scene.radiators.map((radiator) => FieldByParts.of(radiator, settings)),
  };
  // Its size is taken when it is put back.
  recent.delete(known);
  known.bodies.forEach((body, i) => body && Object.assign(body, { checkpoint, given: given.at(i) }));
  try {
    return work(known.bodies);
  } finally {
    for (const body of known.bodies) if (body) body.given = undefined;
    recent.set(known, known);
  }
}
