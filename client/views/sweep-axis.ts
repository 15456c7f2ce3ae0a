// What a sweep's charts share: the swept quantity's axis, the scene's own value on it, and the gaps.
import { isLengthKey } from '../../shared/sweep/numbers.ts';
import type { ChartAxis } from '../charts/axes.ts';
import type { ChartOptions } from '../charts/chart.ts';
import type { Lines } from '../charts/line-chart.ts';
import type { Swept } from '../state/swept.ts';
import { prefixFor, significant, withUnit } from '../ui/format.ts';
import { lengthFactor, withHeld, type Answered } from './hold.ts';
import { fieldName, fieldUnit } from './sweep-fields.ts';
import type { SweepQuestion } from './sweep-question.ts';

export type Sweep = Answered<SweepQuestion & { feed: number }, Swept>;

export type SharedOptions = Pick<ChartOptions, 'marker' | 'height' | 'choose'>;

export interface SweptAxis {
  lines: Pick<Lines, 'x' | 'now' | 'remark'>;
  /** Where a value of a sweep lies on the axis. A held one may be in other units. */
  placeOf: (sweep: Sweep, value: number) => number;
  text: (place: number) => string;
}

/** `size` is how many of the scene's units, or hertz, make one of the axis's. */
function quantityOf({ question: { ask }, scene }: Sweep): ChartAxis & { size: number } {
  if (ask.key) return { name: fieldName(ask.key), unit: fieldUnit(scene, ask.key), size: 1 };
  const { prefix, size } = prefixFor(ask.to);
  return { name: 'Frequency', unit: `${prefix}Hz`, size };
}

/** `held` must vary the same number. */
export function sweptAxis(now: Sweep, held: Sweep | null): SweptAxis {
  const { name, unit, size } = quantityOf(now);
  const { ask, present } = now.question;
  const isLength = ask.key !== undefined && isLengthKey(ask.key);
  const placeOf = ({ scene }: Sweep, value: number): number =>
    (value * (isLength ? lengthFactor(scene, now.scene) : 1)) / size;
  const ends = withHeld(now, held, (one) =>
    [one.question.ask.from, one.question.ask.to].map((end) => placeOf(one, end)),
  );
  const inGap = (place: number): boolean =>
    now.answer.gaps?.some(({ from, to }) => place >= placeOf(now, from) && place <= placeOf(now, to)) ?? false;
  return {
    lines: {
      x: { name, unit, domain: [Math.min(...ends), Math.max(...ends)] },
      now: present === undefined ? undefined : placeOf(now, present),
      remark: (place) => (inGap(place) ? 'Not solved' : undefined),
    },
    placeOf,
    text: (place) => withUnit(significant(place, 6, true), unit).trimEnd(),
  };
}
