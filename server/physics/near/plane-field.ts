// A whole scene's field at many points of one plane.
import { LRUCache } from 'lru-cache';
import { type Address, heap, kernels, scratch, withScratch } from '../../kernels/wasm.ts';
import type { Target } from '../bodies/body.ts';
import { pointOnTraceAxes } from '../bodies/features.ts';
import { FieldByParts, type PlaneSettings } from './field-by-parts.ts';
import { type NearField, vectorLength } from './near-field.ts';
import type { PlanePoints } from './plane-points.ts';

/** What the parts of large bodies have learnt of the last planes in view. */
const recent = new WeakMap<NearField, LRUCache<string, (FieldByParts | undefined)[]>>();

/** A grid with fewer pixels does not repay the series of a large body's parts. */
const LEAST_PIXELS = 4000;

function partsOf(field: NearField, settings: PlaneSettings): (FieldByParts | undefined)[] {
  const planes = recent.get(field) ?? new LRUCache<string, (FieldByParts | undefined)[]>({ max: 3 });
  recent.set(field, planes);
  const key = JSON.stringify(settings);
  const parts = planes.get(key) ?? field.radiators.map((radiator) => FieldByParts.of(radiator, settings));
  planes.set(key, parts);
  return parts;
}

/** `density` is the points that will be wanted in a square wavelength, and `pixels` their count in the whole grid. */
export interface Sampling extends PlaneSettings {
  density: number;
  pixels: number;
  checkpoint: () => void;
}

/** The sampler writes `depth` numbers for each point, and returns the largest single radiator's E among them. */
export function planeSampler(field: NearField, sampling: Sampling): (points: PlanePoints, out: Address) => number {
  const { plane, depth, decay, parity, density, pixels, checkpoint } = sampling;
  const parts = pixels < LEAST_PIXELS ? [] : partsOf(field, { plane, depth, decay, parity });
  const whole = field.radiators.filter((_, i) => !parts[i]);
  return (points, out) => {
    const targets: (Target | undefined)[] = [];
    let strength = 0;
    points.s.forEach((s, column) => {
      checkpoint();
      for (let point = points.starts[column]; point < points.starts[column + 1]; point++) {
        const [x, y, z] = pointOnTraceAxes(plane, s, heap[points.t / 8 + point]);
        const target = { x, y, z, decay, magnetic: depth > 6, extent: undefined };
        targets.push(field.sum(target, whole).place === 'edge' ? undefined : target);
        strength = Math.max(strength, field.strength);
        for (let i = 0; i < depth; i++) heap[out / 8 + point * depth + i] = field.values[i];
      }
    });
    for (const body of parts) {
      withScratch(() => {
        if (!body) return;
        const own = scratch.zeros(targets.length * depth);
        body.write({ points, out: own, density, targetAt: (_, point) => targets[point], checkpoint });
        for (let i = 0; i < targets.length; i++) strength = Math.max(strength, vectorLength(heap, own / 8 + i * depth));
        kernels.addVectors(out, out, own, 1, targets.length * depth);
      });
    }
    return strength;
  };
}
