// A whole scene's field on one plane, with its large bodies taken by parts.
import { LRUCache } from 'lru-cache';
import { FieldByParts, type PlaneSettings } from './field-by-parts.ts';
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

/** Runs `work` with a field that holds only on the plane, and only for these settings. */
export function withPlaneField(
  scene: NearField,
  settings: PlaneSettings,
  checkpoint: () => void,
  work: (field: NearField) => void,
): void {
  const key = JSON.stringify(settings);
  const known = recent.find((each) => each.scene === scene && each.settings === key) ?? {
    scene,
    settings: key,
    bodies: scene.radiators.map((radiator) => FieldByParts.of(radiator, settings)),
  };
  if (!known.bodies.some(Boolean)) {
    work(scene);
    return;
  }
  // Its size is taken when it is put back.
  recent.delete(known);
  for (const body of known.bodies) if (body) body.checkpoint = checkpoint;
  try {
    work(scene.withFields(known.bodies.map((body) => body?.field)));
  } finally {
    recent.set(known, known);
  }
}
