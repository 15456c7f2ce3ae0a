import { expect, it } from 'vitest';
import { decodeLink } from '../../client/state/link.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { downloadFrom, enter, eventually, numbersIn, press, valueOf, wiretap } from './actions.js';
import { chart, curvesIn, figuresIn, partsOf, plottedValues, runSweep } from './charts.js';
import { browserSuite, linkTo, settled, SMALL } from './harness.js';

const DISH = parseScene({
  frequency: '3 GHz',
  units: 'mm',
  mirror: { shape: 'paraboloid', focalLength: 60, diameter: 150 },
  feeds: [{}],
  solver: { accuracy: 'draft' },
});

const near = (value, digits = 2) => expect.closeTo(value, digits);
const markerOf = async (page, id) => (await partsOf(chart(page, id), 'marker')).map((part) => numbersIn(part).at(-1));
const curvesShow = (page) => chart(page, 'level').isVisible();
const inLink = (page, read) => eventually(() => read(decodeLink(new URL(page.url()).hash)));

/** The x of the gain curve's points, and that of the scene's own value, in the chart's units. */
async function placesIn(page) {
  const [points] = await curvesIn(chart(page, 'level'));
  const [now] = numbersIn(await chart(page, 'level').locator('path.now').getAttribute('d'));
  return { samples: points.map(([x]) => x), now };
}

/** Clicks one of the gain curve's points. */
async function clickSample(page, index) {
  const svg = chart(page, 'level').getByRole('img');
  const [x, y] = (await curvesIn(chart(page, 'level')))[0][index];
  const pixels = await svg.evaluate((element) => element.clientWidth / element.viewBox.baseVal.width);
  await svg.click({ position: { x: x * pixels, y: y * pixels } });
}

browserSuite('a sweep on the page', [], (lab) => {
  it('plots any number of the form as it streams, and takes a clicked value as one step', async () => {
    const tap = wiretap();
    const link = linkTo(DISH, { panel: 'sweep', probes: [{ position: [0, 200, 0] }] });
    const page = await lab.open({ path: '/?room=swept', link, prepare: tap.prepare });
    await page.getByLabel('What to sweep').selectOption({ label: 'Feed 1, position y' });
    expect([await valueOf(page, 'From'), await valueOf(page, 'To')]).toEqual(['-50', '50']);
    await enter(page, 'From', '-9 cm');
    await enter(page, 'To', '30');
    await enter(page, 'Points', '5');
    await inLink(page, ({ view }) => view.vary).toEqual({ key: 'feeds[0].position[1]', from: -90, to: 30, count: 5 });

    tap.holding = true;
    await press(page, 'Run the sweep');
    const flags = ['--vary', 'feeds[0].position[1]=-90:30:30', '--at', '0,200,0'];
    const { samples } = await lab.commandLine('sweep', DISH, ...flags);
    await eventually(() => tap.holds('sweep')).toBe(true);
    tap.deliverThrough('sweep');
    await eventually(async () => (await curvesIn(chart(page, 'level')))[0]?.length).toBe(1);
    tap.release();
    await page.getByText('5 of 5 points', { exact: true }).waitFor();

    // At the second value the feed lies in the dish.
    const solved = samples.toSpliced(1, 1);
    for (const [id, read] of Object.entries({
      level: ({ peak }) => peak.gainDbi,
      probes: ({ points }) => points[0].magnitude,
      'front-to-back': ({ beam }) => beam.frontToBackDb,
      efficiency: ({ beam }) => 100 * beam.apertureEfficiency,
    })) {
      expect(await plottedValues(chart(page, id)), id).toEqual(solved.map((sample) => near(read(sample))));
    }
    for (const id of ['level', 'smith']) {
      expect((await chart(page, id).locator('path.curve').first().getAttribute('d')).match(/M/g)).toHaveLength(2);
    }
    expect(await page.getByTestId('gaps').textContent()).toMatch(/^Not solved at −60\smm\. Feed 1’s .* the mirror/);
    const [best] = solved.toSorted((a, b) => b.peak.gainDbi - a.peak.gainDbi);
    const figures = await figuresIn(page.getByTestId('bandwidth'));
    expect(numbersIn(figures['Highest gain'][0])).toEqual([near(best.peak.gainDbi), ...Object.values(best.values)]);

    const before = await placesIn(page);
    expect(before.now).toBeCloseTo(before.samples[2], 2);
    await clickSample(page, 3);
    await inLink(page, ({ scene }) => scene.feeds[0].position).toEqual([0, 30, 0]);
    await settled(page);
    const { peak, beam } = samples[4];
    expect(await placesIn(page)).toEqual({ ...before, now: near(before.samples[3]) });
    expect(await markerOf(page, 'level')).toEqual([30, near(peak.gainDbi), near(peak.realizedGainDbi)]);
    expect(await markerOf(page, 'beamwidth')).toEqual([30, near(beam.widthTheta, 1), near(beam.widthPhi, 1)]);
    expect(numbersIn((await figuresIn(page.getByTestId('key-figures')))['Peak gain'][0])).toEqual([near(peak.gainDbi)]);

    const wall = await lab.open({ path: '/display?room=swept' });
    await eventually(() => markerOf(wall, 'level')).toEqual(await markerOf(page, 'level'));
    await wall.close();

    // A gap cannot be taken, so the one undo is the click's.
    for (const key of ['Home', 'ArrowRight', 'Enter']) await chart(page, 'level').getByRole('img').press(key);
    expect(await partsOf(chart(page, 'level'), 'marker')).toContain('Not solved ');
    await eventually(() => page.getByText('touches or crosses the mirror').count()).toBe(2);
    await press(page, 'Undo');
    await inLink(page, ({ scene }) => scene).toEqual(DISH);
    expect(await placesIn(page)).toEqual(before);

    const { bytes } = await downloadFrom(page, () => press(page, 'Export CSV'));
    expect(bytes.toString()).toMatch(/^feeds\[0]\.position\[1] \(mm\),.*P1 .*\n-90,.*\n-60,3000000000,,/m);
    expect(await page.getByRole('button', { name: 'Export Touchstone' }).count()).toBe(0);

    for (const [name, text, stays] of [
      ['Feed y', '7', true],
      ['Feed x', '7', false],
    ]) {
      await press(page, 'Scene');
      await enter(page, name, text);
      await press(page, 'Sweep');
      expect(await curvesShow(page), name).toBe(stays);
    }
    expect(await page.getByTestId('sweep-status').textContent()).toBe('5 of 5 points, for an earlier scene');
  });

  it('takes a frequency by Enter, keeps the metal and the curves, and holds them apart from another sweep', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { panel: 'sweep', probes: [{ position: [0, 2, 0] }] }) });
    await enter(page, 'Points', '2');
    await runSweep(page, 2);
    const field = await plottedValues(chart(page, 'probes'));
    for (const key of ['End', 'Enter']) await chart(page, 'smith').getByRole('img').press(key);
    await inLink(page, ({ scene }) => [scene.frequency, scene.units, scene.mirror.width]).toEqual([360e6, 'm', 1.6]);
    expect(await plottedValues(chart(page, 'probes'))).toEqual(field);
    const { samples, now } = await placesIn(page);
    expect(now).toBeCloseTo(samples[1], 2);
    await settled(page);
    const gain = numbersIn((await figuresIn(page.getByTestId('key-figures')))['Peak gain'][0]);
    expect(gain).toEqual([(await markerOf(page, 'level'))[1]]);
    await press(page, 'Undo');
    await inLink(page, ({ scene }) => scene).toEqual(SMALL);
    expect(await curvesShow(page)).toBe(true);

    await press(page, 'Hold');
    await page.getByLabel('What to sweep').selectOption({ label: 'Feed 1, voltage' });
    expect(await curvesShow(page)).toBe(false);
    await enter(page, 'Points', '2');
    await runSweep(page, 2);
    expect(await curvesIn(chart(page, 'level'), '.held')).toEqual([]);
    const [low, high] = await plottedValues(chart(page, 'probes'));
    expect(high / low).toBeCloseTo(1.5 / 0.5, 2);

    await enter(page, 'To', '3e9');
    await enter(page, 'From', '2e9');
    await runSweep(page, 2);
    expect(await page.getByTestId('gaps').innerText()).toMatch(/^Not solved from .* Feed 1’s voltage is 2000000000/);
    expect(await page.locator('#panel-sweep .chart-figure:visible').count()).toBe(0);
  });
});
