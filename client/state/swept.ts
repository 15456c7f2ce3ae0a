// A sweep as its charts need it. The server sends a sweep to one page only, so this is also how it reaches the wall.
import { range } from 'd3';
import * as z from 'zod/mini';

/** In a link or a room. A longer sweep is thinned to fit. */
const MOST_NUMBERS = 1600;
const MOST_REMARKS = 8;

export const BEAM_FIGURES = ['widthTheta', 'widthPhi', 'sideLobeDb', 'frontToBackDb', 'apertureEfficiency'] as const;

const number = z.number();
/** Null where a sample has no such figure. */
const curve = z.array(z.nullable(number));

const fields = z.object({
  /** The fingerprint of the question that it answers. */
  key: z.string(),
  /** The swept quantity, rising. Each curve below has an entry for each. */
  values: z.array(number).check(z.minLength(1)),
  /** The driven feeds. */
  feeds: z.array(
    z.object({ index: z.int().check(z.gte(0)), impedances: z.array(z.nullable(z.tuple([number, number]))) }),
  ),
  /** At the pattern's peak. */
  levels: z.array(z.object({ kind: z.enum(['gainDbi', 'realizedGainDbi', 'rcsDbsm']), values: curve })),
  beam: z.optional(z.array(z.object({ kind: z.enum(BEAM_FIGURES), values: curve }))),
  /** |E| in V/m. */
  probes: z.optional(z.array(z.object({ position: z.tuple([number, number, number]), values: curve }))),
  /** Runs of samples that were not solved, with the reason for the first of each. */
  gaps: z.optional(z.array(z.object({ from: number, to: number, reason: z.string() }))),
  warnings: z.optional(z.array(z.object({ at: number, text: z.string() }))),
});

export type Swept = z.infer<typeof fields>;

const curvesOf = ({ levels, beam = [], probes = [] }: Swept) => [...levels, ...beam, ...probes];

export const SWEPT = fields.check(
  z.refine((swept) =>
    [...swept.feeds.map(({ impedances }) => impedances), ...curvesOf(swept).map(({ values }) => values)].every(
      ({ length }) => length === swept.values.length,
    ),
  ),
);

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** With fewer digits, and if need be fewer samples. Both ends stay. */
export function compacted(swept: Swept): Swept {
  const { key, values, feeds, levels, beam, probes, gaps, warnings } = swept;
  const room = Math.floor(MOST_NUMBERS / (1 + 2 * feeds.length + curvesOf(swept).length));
  const count = Math.min(values.length, room);
  const kept = range(count).map((i) => Math.round((i * (values.length - 1)) / Math.max(1, count - 1)));
  const thinned = <Curve extends { values: (number | null)[] }>(one: Curve): Curve => ({
    ...one,
    values: kept.map((i) => one.values[i] && rounded(one.values[i], 6)),
  });
  return {
    key,
    values: kept.map((i) => rounded(values[i], 12)),
    feeds: feeds.map(({ index, impedances }) => ({
      index,
      impedances: kept.map((i) => impedances[i] && [rounded(impedances[i][0], 6), rounded(impedances[i][1], 6)]),
    })),
    levels: levels.map(thinned),
    beam: beam?.map(thinned),
    probes: probes?.map(thinned),
    gaps: gaps?.slice(0, MOST_REMARKS),
    warnings: warnings?.slice(0, MOST_REMARKS),
  };
}
