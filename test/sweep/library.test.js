import { describe, expect, it } from 'vitest';
import { sweepScene } from '../../dist/server/library-sweep.js';
import { surveySweep } from '../../dist/server/pool/sweep-agenda.js';
import { InputError } from '../../dist/shared/errors.js';
import { parseWritten } from '../../dist/shared/scene/written.js';
import { sampleIndices } from '../../dist/shared/sweep/grid.js';
import { useEngine } from '../physics/harness.js';

const { engine, solve } = useEngine();
const solver = { accuracy: 'draft' };
const trough = (width = 2, feed = {}) => ({ mirror: { focalLength: 1, width, height: 2 }, feeds: [feed], solver });
const sweep = (input, options) => sweepScene(engine, parseWritten(input), options);

it('gives each sample what a solve of the edited scene gives, and goes on past an invalid one', async () => {
  const points = [[0.3, 1, 0.2]];
  const samples = await sweep(trough(), { vary: { 'feeds[0].position[1]': [-1, 0.25] }, points, reference: 75 });
  const solution = await solve(trough(2, { position: [0, 0.25, 0] }));
  expect(samples).toEqual([
    {
      values: { 'feeds[0].position[1]': -1 },
      frequency: 299792458,
      error: expect.stringMatching(/touches or crosses/),
    },
    {
      values: { 'feeds[0].position[1]': 0.25 },
      frequency: 299792458,
      ...solution.result,
      ...(await engine.radiation(solution, { reference: 75 })),
      points: await engine.probe(solution, points),
    },
  ]);
});

it('holds the varied lengths and the points at their physical places over frequency', async () => {
  const [sample] = await sweep(
    { feeds: [{}] },
    { vary: { 'feeds[0].length': [0.4] }, frequencies: [4e8], points: [[1, 0, 0]] },
  );
  const solution = await solve({ frequency: 4e8, units: 'm', feeds: [{ length: 0.4, width: 0.05, gap: 0.02 }] });
  const [probe] = await engine.probe(solution, [[1, 0, 0]]);
  expect(sample.feeds[0].impedance[1]).toBeCloseTo(solution.result.feeds[0].impedance[1], 6);
  expect(sample.points[0].position).toEqual([1, 0, 0]);
  expect(sample.points[0].magnitude).toBeCloseTo(probe.magnitude, 8);
  expect(sample.points[0].distance).toBeCloseTo(probe.distance, 12);
});

it('prints a size that it computed briefly', async () => {
  const options = { frequencies: [28] };
  const refusal = /feeds\[0\]\.length is 4\.6699e-8; /;
  await expect(sweep({ feeds: [{}] }, options)).rejects.toThrow(refusal);
  expect((await sweep({ feeds: [{}] }, { ...options, vary: { power: [1] } }))[0].error).toMatch(refusal);
});

describe('with the mirror on the fastest axis', () => {
  const vary = { 'feeds[0].phase': [0, 10, 20], 'mirror.width': [2.1, 2.2] };
  const forgetful = useEngine({ factorCacheBytes: 0 }).engine;

  it('factors each mirror once, and reports in the grid’s order', async () => {
    const [heard, progress] = [[], []];
    const samples = await sweepScene(forgetful, parseWritten(trough()), {
      vary,
      onSample: (_, index) => heard.push(index),
      onProgress: (report) => progress.push(report),
    });
    expect(forgetful.stats().factorizations).toBe(2);
    expect(heard).toEqual([0, 2, 4, 1, 3, 5]);
    expect(samples.map(({ values }) => Object.values(values).join())).toEqual(
      ['0', '10', '20'].flatMap((phase) => [`${phase},2.1`, `${phase},2.2`]),
    );
    const fractions = progress.map(({ fraction }) => fraction);
    expect(fractions.every((fraction, i) => i === 0 || fraction >= fractions[i - 1] - 1e-12)).toBe(true);
    expect(progress.at(-1).secondsLeft).toBeCloseTo(0, 9);
  });

  it('counts the factors once in its estimate', async () => {
    const { scene } = parseWritten({
      mirror: { focalLength: 2, width: 5, height: 5 },
      solver: { method: 'collocation' },
      feeds: [{}],
    });
    const large = { scene, points: [], vary: [{ key: 'feeds[0].phase', values: [0, 10] }] };
    const { steps, seconds } = await surveySweep(engine, large, sampleIndices(large));
    expect(steps[0].seconds).toBeCloseTo(engine.estimate(scene).seconds + engine.estimateRadiation(scene), 9);
    expect(steps[1].seconds).toBeLessThan(steps[0].seconds / 2);
    expect(seconds).toBe(steps[0].seconds + steps[1].seconds);
  });
});

it('stops when aborted', async () => {
  const [stop, heard] = [new AbortController(), []];
  const onSample = (sample) => heard.push(sample) && stop.abort('enough');
  await expect(sweep(trough(), { vary: { power: [1, 2, 3] }, signal: stop.signal, onSample })).rejects.toBe('enough');
  expect(heard).toHaveLength(1);
});

it.each([
  [undefined, /needs vary, frequencies or both/],
  [{ vary: [1] }, /vary is \[1\]; it must hold lists by key/],
  [{ vary: { power: [] } }, /must be a list of 1 to 10,001 numbers/],
  [{ vary: { power: [1, NaN] } }, /vary\["power"\]\[1\] is NaN/],
  [{ vary: { 'mirror.widht': [1] } }, /Did you mean "mirror.width"/],
  [{ frequencies: '1 GHz' }, /frequencies is "1 GHz"/],
  [{ frequencies: [3e8], points: [[0, 1]] }, /points\[0\] is \[0, 1\]/],
  [{ frequencies: [3e8], reference: 0 }, /reference impedance is 0/],
])('refuses %j', async (options, message) => {
  const error = await sweep(trough(), options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
