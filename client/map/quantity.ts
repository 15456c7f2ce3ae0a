// What the map shows: which channels it needs, and how they become one number a sample.
import type { ColourScale } from '../../shared/results/colour-range.ts';
import { exposureLevels } from '../../shared/results/exposure.ts';
import type { Axis, Channel } from '../../shared/results/grid.ts';
import type { Complex, ComplexVector, Probe } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Setup, ViewSettings } from '../state/view-settings.ts';
import { degrees, modulus, vectorLength } from '../ui/format.ts';
import type { PaletteName } from './palettes.ts';

export interface Quantity {
  /** `length` is that of the vector of all layers; `instant` is Re(F·exp(jωt)); `angle` is in degrees. */
  reading: 'length' | 'instant' | 'angle';
  channels: Channel[];
  scale: ColourScale;
  palette: PaletteName;
  title: string;
  symbol: string;
  unit: string;
  /** Only for exposure: the duty cycle, by which the samples are multiplied. */
  duty?: number;
}

/** The axis along which the scene's first source has most of its E. */
function favouredAxis({ feeds, horns, planeWave }: Scene): Axis {
  const driven = feeds.find(({ voltage }) => voltage !== 0);
  if (!horns && feeds.length === 0) return planeWave?.polarization === 'phi' ? 'x' : 'z';
  const along = horns && !driven ? horns[0].polarization : (driven ?? feeds[0]).direction;
  const [x, y, z] = (along ?? [0, 0, 1]).map(Math.abs);
  return z >= Math.max(x, y) ? 'z' : x >= y ? 'x' : 'y';
}

/** A wave and a phase need one component. For a whole vector, take the one that the scene's source favours. */
export function componentOf(channel: ViewSettings['channel'], scene: Scene): ViewSettings['channel'] {
  if (channel === 'E') return `E${favouredAxis(scene)}`;
  if (channel === 'H') return favouredAxis(scene) === 'z' ? 'Hx' : 'Hz';
  return channel;
}

export function quantityOf({ scene, view: { show, channel, scale, duty } }: Setup): Quantity {
  const ofPower = {
    reading: 'length',
    scale: scale === 'db' ? 'db-power' : 'linear',
    palette: 'viridis',
    unit: 'W/m²',
  } as const;
  if (show === 'exposure') return { ...ofPower, channels: ['density'], title: 'Power density', symbol: 'S', duty };
  if (show === 'power') return { ...ofPower, channels: ['Sx', 'Sy', 'Sz'], title: 'Power flow', symbol: '|S|' };
  const [field, unit] = channel.startsWith('E') ? ['Electric', 'V/m'] : ['Magnetic', 'A/m'];
  if (show === 'strength') {
    const title = `${field} field strength`;
    return { reading: 'length', channels: [channel], scale, palette: 'inferno', title, symbol: `|${channel}|`, unit };
  }
  const symbol = componentOf(channel, scene);
  const common = { channels: [symbol], scale: 'signed' as const, symbol };
  return show === 'wave'
    ? { ...common, reading: 'instant', palette: 'diverging', title: 'Travelling wave', unit }
    : { ...common, reading: 'angle', palette: 'cyclic', title: 'Phase of', unit: '°' };
}

/** Fills `out` with one number for each of its samples. `values` holds that many in each layer; `phase` is ωt. */
export function readSamples(values: Float32Array, reading: Quantity['reading'], phase: number, out: Float32Array) {
  const count = out.length;
  if (reading === 'instant') {
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    for (let i = 0; i < count; i++) out[i] = values[i] * cos - values[count + i] * sin;
  } else if (reading === 'angle') {
    for (let i = 0; i < count; i++) out[i] = (Math.atan2(values[count + i], values[i]) * 180) / Math.PI;
  } else {
    for (let i = 0; i < count; i++) {
      let sum = 0;
      for (let at = i; at < values.length; at += count) sum += values[at] * values[at];
      out[i] = Math.sqrt(sum);
    }
  }
  return out;
}

/** ½ Re(E × H*). */
function powerFlow(E: ComplexVector, H: ComplexVector): number[] {
  const dot = (a: Complex, b: Complex): number => a[0] * b[0] + a[1] * b[1];
  return [0, 1, 2].map((i) => (dot(E[(i + 1) % 3], H[(i + 2) % 3]) - dot(E[(i + 2) % 3], H[(i + 1) % 3])) / 2);
}

/** The quantity at a probe, where a wave is read by its amplitude. NaN on an edge. */
export function readProbe({ E, H }: Probe, { reading, channels: [channel], duty }: Quantity): number {
  if (!E || !H) return NaN;
  if (channel === 'density') return exposureLevels({ E, H }, duty).density ?? NaN;
  if (channel.startsWith('S')) return Math.hypot(...powerFlow(E, H));
  const vector = channel.startsWith('E') ? E : H;
  if (channel.length === 1) return vectorLength(vector);
  const component = vector['xyz'.indexOf(channel[1])];
  return reading === 'angle' ? degrees(component) : modulus(component);
}

/** What `readProbe` gives, by name. */
export function probeSymbol({ reading, symbol }: Quantity): string {
  if (reading === 'length') return symbol;
  return reading === 'angle' ? `arg ${symbol}` : `|${symbol}|`;
}
