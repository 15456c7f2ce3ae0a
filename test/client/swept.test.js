import { range } from 'd3';
import { expect, it } from 'vitest';
import { compacted } from '../../client/state/swept.ts';
import { defaultView, readView } from '../../client/state/view-settings.ts';
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';

const { scene } = DEFAULT_PRESET;
const sweptOver = (count, feeds) => ({
  key: 'k',
  values: range(count).map((step) => 1e9 + step),
  feeds: range(feeds).map((index) => ({ index, impedances: range(count).map((step) => [step + Math.PI, -Math.E]) })),
  levels: [{ kind: 'gainDbi', values: range(count).map((step) => (step === 0 ? null : step)) }],
});
const chartsWith = (swept) => ({ ...defaultView(scene).charts, swept });

it('thins the longest sweep for a room, with its ends kept and its lists in step', () => {
  const swept = compacted(sweptOver(REQUEST_LIMITS.frequencies, 16));
  const steps = swept.values.map((value) => value - 1e9);
  expect(JSON.stringify(swept).length).toBeLessThan(REQUEST_LIMITS.presentationBytes / 4);
  expect([steps[0], steps.at(-1)]).toEqual([0, REQUEST_LIMITS.frequencies - 1]);
  expect(swept.feeds[15].impedances.map(([r]) => Math.floor(r) - 3)).toEqual(steps);
  expect(swept.levels[0].values).toEqual([null, ...steps.slice(1)]);
  expect(compacted(sweptOver(41, 6)).values).toHaveLength(41);
});

it('passes over a link’s sweep whose lists differ in length, and reads the rest of the link', () => {
  const swept = sweptOver(3, 1);
  const read = (one) => readView({ version: 1, panel: 'sweep', charts: chartsWith(one) }, scene);
  expect(read(swept).charts.swept).toEqual(swept);
  expect(read({ ...swept, values: [1, 2] })).toMatchObject({ panel: 'sweep', charts: { swept: null } });
});
