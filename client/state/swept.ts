// A sweep as its charts need it. The server sends a sweep to one page only, so this is also how it reaches the wall.
import { range } from 'd3';
import * as z from 'zod/mini';

/** In a link or a room. A longer sweep is thinned to fit. */
const MOST_NUMBERS = 1200;

const number = z.number();

export const SWEPT = z
  .object({
    /** The fingerprint of the question that it answers. */
    key: z.string(),
    /** The swept quantity, rising. Each list below has an entry for each. */
    values: z.array(number).check(z.minLength(1)),
    /** The driven feeds. */
    feeds: z.array(z.object({ index: z.int().check(z.gte(0)), impedances: z.array(z.tuple([number, number])) })),
    /** At the pattern's peak; null where that is out of reach. */
    levels: z.array(
      z.object({ kind: z.enum(['gainDbi', 'realizedGainDbi', 'rcsDbsm']), values: z.array(z.nullable(number)) }),
    ),
  })
  .check(
    z.refine(({ values, feeds, levels }) =>
      [...feeds.map(({ impedances }) => impedances), ...levels.map((level) => level.values)].every(
        ({ length }) => length === values.length,
      ),
    ),
  );

export type Swept = z.infer<typeof SWEPT>;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** With fewer digits, and if need be fewer samples. Both ends stay. */
export function compacted({ key, values, feeds, levels }: Swept): Swept {
  const room = Math.floor(MOST_NUMBERS / (1 + 2 * feeds.length + levels.length));
  const count = Math.min(values.length, room);
  const kept = range(count).map((i) => Math.round((i * (values.length - 1)) / Math.max(1, count - 1)));
  return {
    key,
    values: kept.map((i) => rounded(values[i], 12)),
    feeds: feeds.map(({ index, impedances }) => ({
      index,
      impedances: kept.map((i) => [rounded(impedances[i][0], 6), rounded(impedances[i][1], 6)]),
    })),
    levels: levels.map((level) => ({
      kind: level.kind,
      values: kept.map((i) => level.values[i] && rounded(level.values[i], 6)),
    })),
  };
}
