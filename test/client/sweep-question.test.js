import { describe, expect, it } from 'vitest';
import { inUnits, valueAt, withValues } from '../../client/state/scene-edits.ts';
import { defaultView } from '../../client/state/view-settings.ts';
import { fieldChoices, usualRange } from '../../client/views/sweep-fields.ts';
import { keysAnswering, rangeOf, sweepOf, takingValue, valuesIn } from '../../client/views/sweep-question.ts';
import { sweptFrom } from '../../client/views/sweep-samples.ts';
import { findPreset } from '../../shared/scene/presets.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { variedScene } from '../../shared/sweep/grid.ts';

const EVERYTHING = parseScene({
  frequency: '2.45 GHz',
  mirror: { shape: 'paraboloid', focalLength: 3.75, diameter: 8 },
  subreflector: { shape: 'hyperboloid', focalDistance: 2.5, eccentricity: 2.1, diameter: 2 },
  feeds: [{ position: [6, 3, 0] }],
  horns: [{ position: [0, -2.5, 0] }],
  planeWave: { theta: 20, phi: 90 },
});
const { scene: paper } = findPreset('paper');

const setupOf = (scene, view) => ({ scene, view: { ...defaultView(scene), ...view } });
const after = (setup, { scene = setup.scene, view }) => ({ scene, view: { ...setup.view, ...view } });

describe('every number on offer', () => {
  it.each(fieldChoices(EVERYTHING).slice(1))('%s: a click gives the sample’s scene, and keeps the curve', (key) => {
    const vary = usualRange(EVERYTHING, key);
    const setup = setupOf(EVERYTHING, { vary });
    expect(valueAt(EVERYTHING, key) ?? 1).toSatisfy((value) => vary.from < value && value < vary.to);
    const value = valuesIn(vary)[12];
    const taken = after(setup, takingValue(setup, value));
    expect(taken.scene).toEqual(variedScene({ scene: EVERYTHING }, { [key]: value }));
    expect(sweepOf(taken).question.present).toBeCloseTo(value, 9);
    expect(sweepOf(taken).topic).toBe(sweepOf(setup).topic);
    const other = key === 'mirror.diameter' ? 'mirror.focalLength' : 'mirror.diameter';
    const edited = after(setup, { scene: withValues(EVERYTHING, [[other, 4.1]]) });
    expect(sweepOf(edited).topic).not.toBe(sweepOf(setup).topic);
  });

  it('has a name of its own, in the form’s words', () => {
    const names = fieldChoices(EVERYTHING).map(([, name]) => name);
    expect(new Set(names).size).toBe(names.length);
    expect(names).toEqual(
      expect.arrayContaining(['Mirror, f/D', 'Second mirror, between foci', 'Horn 1, aim x', 'Plane wave, from θ']),
    );
  });
});

it('keeps a frequency sweep and its probes for the same metal, and drops it when the metal scales', () => {
  const setup = setupOf(EVERYTHING, { probes: [{ position: [0, 1.7, 0] }] });
  const tuned = after(setup, takingValue(setup, 2e9));
  expect(sweepOf(tuned)).toMatchObject({
    topic: sweepOf(setup).topic,
    question: { ...sweepOf(setup).question, present: 2e9 },
  });
  const scaled = { scene: { ...EVERYTHING, frequency: 2e9 }, view: tuned.view };
  expect(sweepOf(scaled).topic).not.toBe(sweepOf(setup).topic);
});

it('knows the curves of a link that files them under the whole scene', () => {
  expect(keysAnswering(sweepOf(setupOf(paper)))).toContain('2ak0z17h8ereu');
});

it('converts a range of lengths with the units, and sweeps the frequency while the scene lacks the number', () => {
  const inCentimetres = (key) => inUnits(setupOf(paper, { vary: { key, from: 1, to: 2, count: 3 } }), 'cm');
  expect(rangeOf(inCentimetres('mirror.width'))).toMatchObject({ from: 100, to: 200 });
  expect(rangeOf(inCentimetres('feeds[0].phase'))).toMatchObject({ from: 1, to: 2 });
  for (const key of ['feeds[1].gap', 'mirror.depth', '__proto__', '']) {
    expect(sweepOf(inCentimetres(key)).question.ask).toEqual({ from: 240e6, to: 360e6, count: 41 });
  }
});

it('steps through values without the noise of the steps', () => {
  expect(valuesIn({ from: -0.1, to: 0.2, count: 4 })).toEqual([-0.1, 0, 0.1, 0.2]);
});

it('gives each kind of a sweep’s warnings once, at its first sample', () => {
  const key = 'feeds[0].width';
  const samples = [[], ['feeds[0] is 0.2 wide.'], ['feeds[0] is 0.3 wide.', 'It is rough.']].map((warnings, step) => ({
    values: { [key]: step },
    feeds: [{ voltage: [1, 0], impedance: [50, 0] }],
    peak: null,
    warnings,
  }));
  const posed = sweepOf(setupOf(paper, { vary: { key, from: 0, to: 2, count: 3 } }));
  expect(sweptFrom(posed, samples).warnings).toEqual([
    { at: 1, text: 'Feed 1 is 0.2 wide.' },
    { at: 2, text: 'It is rough.' },
  ]);
});
