// What the picture on screen means. While a change is on its way, that is still the last scene or quantity.
import type { ColourRange } from '../../shared/results/colour-range.ts';
import type { Plane } from '../../shared/results/grid.ts';
import type { Frame } from '../../shared/wire/protocol.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { limitFor } from '../state/exposure.ts';
import { sameJson } from '../state/store.ts';
import type { Setup } from '../state/view-settings.ts';
import { idealRange, steadyRange, vanishes, type Colouring } from './colouring.ts';
import { quantityOf, type Quantity } from './quantity.ts';
import type { Picture } from './tile-stream.ts';

export interface Legend {
  scene: Scene;
  plane: Plane;
  mirrorOnly: boolean;
  quantity: Quantity;
  colouring: Colouring;
  /** The component is zero on this plane, and its samples are rounding noise. */
  vanishes: boolean;
  /** For exposure: the limit in W/m², if its table has one at this frequency. */
  limit: number | null;
}

export class LegendKeeper {
  private last: Legend | null = null;
  /** It comes from the cover alone, so the tiles that follow cannot move the colours. */
  private automatic: { subject: string; cover: Frame; range: ColourRange; vanishes: boolean } | null = null;

  /** `current` says that the picture is of the scene and slice that `setup` asks for. Null if it cannot be read. */
  describe({ cover, scene }: Picture, setup: Setup, current: boolean): Legend | null {
    const quantity = quantityOf(setup);
    if (!sameJson(cover.channels, quantity.channels)) {
      return sameJson(cover.channels, this.last?.quantity.channels) ? this.last : null;
    }
    // Ranges of different subjects have nothing to do with each other.
    const subject = JSON.stringify([quantity, cover.part, cover.plane.axis, setup.view.preset]);
    if (this.automatic?.cover !== cover || (this.automatic.subject !== subject && current)) {
      const inUse = this.automatic?.subject === subject ? this.automatic.range : null;
      const range = steadyRange(inUse, idealRange(cover, quantity), quantity.scale);
      this.automatic = { subject, cover, range, vanishes: vanishes(cover, scene) };
    } else if (this.automatic.subject !== subject) return this.last;

    const range = (quantity.reading === 'angle' ? null : setup.view.range) ?? this.automatic.range;
    this.last = {
      scene,
      plane: cover.plane,
      mirrorOnly: cover.part === 'mirror',
      quantity,
      colouring: { palette: quantity.palette, scale: quantity.scale, range },
      vanishes: this.automatic.vanishes,
      limit: quantity.duty === undefined ? null : limitFor(setup.view.limit, scene).density,
    };
    return this.last;
  }
}
