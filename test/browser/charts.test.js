// Readouts, markers, enlarging and holding, and the figures beside the charts.
import { csvParseRows } from 'd3';
import { expect, it } from 'vitest';
import { decodeLink, encodeLink } from '../../client/state/link.ts';
import { defaultView } from '../../client/state/view-settings.ts';
import { findPreset } from '../../shared/scene/presets.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import {
  choose,
  downloadFrom,
  enter,
  field,
  fieldMap,
  fromMenu,
  nextFrame,
  numbersIn,
  press,
  quantityIn,
} from './actions.js';
import { chart, curvesIn, figuresIn, partsOf, plottedValues, runSweep } from './charts.js';
import { ACCURATE, browserSuite, linkTo, PHONE, settled, SMALL } from './harness.js';

const DIPOLE = parseScene({ name: 'Short', feeds: [{ length: 0.45 }], solver: { accuracy: 'draft' } });
const BAND = { from: 260e6, to: 360e6, count: 11 };
const CUT = [
  [-1, 1, 0],
  [1, 1, 0],
];
/** The map has little to draw here, which saves time. */
const AWAY = { centre: [0, 60], span: 1 };

const near = (value, digits = 1.9) => expect.closeTo(value, digits);
const vswrOf = ([r, x]) => {
  const reflected = Math.hypot(r - 50, x) / Math.hypot(r + 50, x);
  return (1 + reflected) / (1 - reflected);
};

browserSuite('charts', [], (lab) => {
  const open = (scene, view, options) => lab.open({ link: linkTo(scene, { ...AWAY, ...view }), ...options });
  const probe = async (scene, point) => (await lab.commandLine('probe', scene, '--at', point.join())).points[0];
  const toward = async (scene, theta, phi) =>
    (await lab.commandLine('pattern', scene, '--theta', String(theta), '--phi', String(phi))).directions[0];

  it('reads a line chart under the pointer, and keeps a marker through the keys and a new scene', async () => {
    const page = await open(SMALL, { panel: 'cut', cut: CUT });
    const cut = chart(page, 'cut');
    const read = async (which) => (await partsOf(cut, which)).map((part) => numbersIn(part)[0]);
    const decibelsAt = async (scene, distance) => 20 * Math.log10((await probe(scene, [distance - 1, 1, 0])).magnitude);

    const tick = await cut.locator('.tick-label.middle').getByText('0.5', { exact: true }).boundingBox();
    await page.mouse.move(tick.x + tick.width / 2, tick.y - 40);
    const [distance, level] = await read('readout');
    expect([distance, level]).toEqual([near(0.5, 1.5), near(await decibelsAt(SMALL, distance))]);
    await page.mouse.click(tick.x + tick.width / 2, tick.y - 40);
    await page.mouse.move(0, 0);
    expect([await read('readout'), await read('marker')]).toEqual([[], [distance, level]]);

    for (const [key, wanted] of Object.entries({ End: 2, ArrowLeft: 1.99, Home: 0, 'Shift+ArrowRight': 0.1 })) {
      await page.keyboard.press(key);
      expect((await read('marker'))[0]).toBe(wanted);
    }
    await fromMenu(page, 'presets', 'Lone dipole');
    await enter(page, 'From A', '-1, 1, 0');
    await enter(page, 'To B', '1, 1, 0');
    await settled(page);
    expect(await read('marker')).toEqual([0.1, near(await decibelsAt(findPreset('dipole').scene, 0.1))]);
    await cut.getByRole('img').press('Delete');
    expect(await read('marker')).toEqual([]);
  });

  it('reads a polar chart, a Smith chart and a picture of currents, by pointer and by keys', async () => {
    const page = await open(SMALL, { panel: 'pattern', cuts: 'angles' });
    const polar = chart(page, 'along-phi');
    const box = await polar.getByRole('img').boundingBox();
    await page.mouse.click(box.x + box.width / 2 + 60, box.y + box.height / 2 - 60);
    await page.keyboard.press('ArrowRight');
    expect((await partsOf(polar, 'readout'))[0]).toBe('θ = 110°, φ = 45°');
    const [where, ...values] = await partsOf(polar, 'marker');
    const truth = await toward(SMALL, 110, 46);
    const valueOf = (name) => numbersIn(values.find((text) => text.startsWith(name)))[0];
    expect([where, ...['Gain', 'Co-polar', 'Cross-polar', 'F', 'Axial ratio'].map(valueOf)]).toEqual([
      'θ = 110°, φ = 46°',
      ...[truth.gainDbi, truth.coPolarDbi, truth.crossPolarDbi, truth.normalized].map((value) => near(value)),
      near(truth.axialRatioDb, 0.9),
    ]);

    await press(page, 'Match');
    await settled(page);
    const { impedance } = (await lab.commandLine('solve', SMALL)).feeds[0];
    await chart(page, 'match').getByRole('img').press('ArrowRight');
    await chart(page, 'match').getByRole('img').hover();
    for (const which of ['marker', 'readout']) {
      const parts = (await partsOf(chart(page, 'match'), which)).map(numbersIn);
      expect(parts).toEqual([[1], [...impedance.map((part) => near(part, 1)), near(vswrOf(impedance))]]);
    }

    await press(page, 'Currents');
    await settled(page);
    const picture = chart(page, 'mirror');
    const image = await picture.locator('image').boundingBox();
    await page.mouse.click(image.x + 0.76 * image.width, image.y + 0.26 * image.height);
    const [x, z] = numbersIn((await partsOf(picture, 'readout'))[0]);
    expect([x, z]).toEqual([near(0.416, 1.4), near(0.288, 1.4)]);
    await page.keyboard.press('Shift+ArrowDown');
    const [place, current] = await partsOf(picture, 'marker');
    expect(numbersIn(place)).toEqual([x, near(z - 0.2, 2)]);
    const { bytes } = await downloadFrom(page, () => press(page, 'Export CSV'));
    const rows = String(bytes)
      .match(/^mirror,.*/gm)
      .map((row) => row.split(',').slice(1).map(Number));
    const cell = rows.find((row) => Math.hypot(row[0] - x, row[2] - (z - 0.2)) < 2e-3);
    expect(quantityIn(current) / Math.hypot(...cell.slice(3, 9))).toBeCloseTo(1, 2.9);
  });

  it('enlarges every chart over the map, with the same marker, and gives the map back', async () => {
    const page = await open(SMALL, { panel: 'scene', sweep: { ...BAND, count: 2 } });
    expect(await page.getByRole('button', { name: /^(Hold|Enlarge)/ }).count()).toBe(0);
    const [map, large] = [await page.locator('.map').boundingBox(), page.getByTestId('enlarged')];
    const counts = [];
    for (const panel of ['Edge', 'Cut', 'Pattern', 'Currents', 'Match', 'Sweep']) {
      await press(page, panel);
      if (panel === 'Sweep') await runSweep(page, 2);
      await settled(page);
      const figures = await page.locator('.chart-figure:visible').all();
      counts.push(figures.length);
      for (const figure of figures) {
        await figure.getByRole('button', { name: 'Enlarge the chart' }).press('Enter');
        expect(await large.boundingBox()).toEqual(map);
        await page.keyboard.press('Home');
        const markers = await figure.getByTestId('marker').allTextContents();
        expect(markers).toEqual([expect.stringMatching(/\d/), markers[0]]);
        await page.keyboard.press('Escape');
        expect([await large.count(), await figure.locator('button:focus').count()]).toEqual([0, 1]);
      }
    }
    expect(counts).toEqual([1, 1, 2, 2, 1, 8]);
    await chart(page, 'vswr').getByRole('button', { name: 'Enlarge the chart' }).click();
    await press(page, 'Scene');
    await press(page, 'Sweep');
    await fieldMap(page).click({ trial: true });
    expect(await large.count()).toBe(0);
  });

  it('takes a tap as a marker on a phone, and enlarges a chart to the screen', async () => {
    const page = await open(DIPOLE, { panel: 'cut', cut: CUT }, PHONE);
    await chart(page, 'cut')
      .getByRole('img')
      .tap({ position: { x: 200, y: 40 } });
    expect(await partsOf(chart(page, 'cut'), 'marker')).toHaveLength(2);
    await nextFrame(page);
    const [marker, rail] = await Promise.all(
      ['.marker-line:not(.unset)', '.rail'].map((one) => page.locator(one).boundingBox()),
    );
    expect(marker.y + marker.height).toBeLessThanOrEqual(rail.y);
    const tops = await page.locator('.key-figures dd').evaluateAll((all) => all.map(({ offsetTop }) => offsetTop));
    expect(tops).toEqual(Array(4).fill(tops[0]));
    await page.getByRole('button', { name: 'Enlarge the chart' }).tap();
    expect(await page.getByTestId('enlarged').boundingBox()).toEqual({ x: 0, y: 0, ...PHONE.viewport });
    await page.getByRole('button', { name: 'Back to the map' }).tap();
    expect(await page.getByTestId('enlarged').count()).toBe(0);
  });

  it('gives a sweep’s VSWR, resonance, bandwidth and realized gain, and keeps them in the link', async () => {
    const page = await open(DIPOLE, { panel: 'sweep', sweep: BAND });
    await runSweep(page, BAND.count);
    const figures = await figuresIn(page.getByTestId('bandwidth'));
    const [[resonance, resistance], [from, to], [width]] = ['Resonance', 'VSWR under 2', 'Bandwidth'].map((name) =>
      numbersIn(figures[name][0]),
    );
    const solveAt = (megahertz) => lab.commandLine('sweep', DIPOLE, '--frequency', `${megahertz}MHz`);
    const solved = (await Promise.all([resonance, from, to, 330].map(solveAt))).map(({ samples }) => samples[0]);
    const [resonant, low, high, sampled] = solved.map(({ feeds }) => feeds[0].impedance);
    expect(resonant).toEqual([near(resistance, 0), near(0, 0)]);
    expect([vswrOf(low), vswrOf(high), width]).toEqual([near(2, 1.5), near(2, 1.5), near(to - from, 0.5)]);
    expect((await plottedValues(chart(page, 'vswr')))[7]).toBeCloseTo(vswrOf(sampled), 2);

    await chart(page, 'smith').getByRole('img').press('End');
    for (let step = 0; step < 3; step++) await page.keyboard.press('ArrowLeft');
    const [{ gainDbi }, vswr] = [solved[3].peak, vswrOf(sampled)];
    const realized = gainDbi + 10 * Math.log10((4 * vswr) / (1 + vswr) ** 2);
    expect((await partsOf(chart(page, 'level'), 'marker')).flatMap(numbersIn)).toEqual([
      330,
      near(gainDbi),
      near(realized),
    ]);

    expect(await page.getByText('Take more points').isVisible()).toBe(false);
    await page.waitForURL(({ hash }) => decodeLink(hash).view.charts.markers.sweep?.[0] === 330);
    const again = await lab.open({ link: new URL(page.url()).hash });
    expect(await figuresIn(again.getByTestId('bandwidth'))).toEqual(figures);
    expect((await partsOf(chart(again, 'vswr'), 'marker')).flatMap(numbersIn)).toEqual([330, near(vswr)]);

    await enter(again, 'Points', '2');
    await runSweep(again, 2);
    expect(await again.getByText('Take more points').isVisible()).toBe(true);
  });

  it('holds each panel’s curves and figures beside the next scene’s, through an undo, until released', async () => {
    const page = await open(DIPOLE, { panel: 'scene', cut: CUT, sweep: { ...BAND, count: 3 } });
    const lists = { Pattern: 'beam', Match: 'totals', Sweep: 'bandwidth' };
    const charts = { Cut: 'cut', Currents: 'feeds', Sweep: 'vswr' };
    const before = {};
    async function visit(panel, kind) {
      await press(page, panel);
      if (panel === 'Sweep') await runSweep(page, 3);
      await settled(page);
      return {
        figures: lists[panel] ? await figuresIn(page.getByTestId(lists[panel])) : {},
        curve: charts[panel] ? await plottedValues(chart(page, charts[panel]), kind) : [],
      };
    }
    const panels = ['Cut', 'Currents', 'Match', 'Sweep', 'Pattern'];
    for (const panel of panels) {
      before[panel] = await visit(panel, '');
      await press(page, 'Hold');
    }
    await press(page, 'Scene');
    await enter(page, 'Feed length', '1.2');
    await enter(page, 'Scene name', 'Long');

    for (const panel of panels) {
      const { figures, curve } = await visit(panel, '.held');
      expect(await page.locator('[data-testid="held"]:visible').textContent()).toMatch(/^Held: Short/);
      expect(curve).toEqual(before[panel].curve.map((value) => near(value, 1.5)));
      const pairs = Object.entries(before[panel].figures).map(([name, [then]]) => [then, ...figures[name]]);
      expect(pairs.map(([, , held]) => held)).toEqual(pairs.map(([then]) => then));
      expect(pairs.some(([then, now]) => then !== now)).toBe(panel in lists);
    }

    // Both patterns are drawn against the higher peak.
    const polar = chart(page, 'along-theta');
    const breadth = (curve) => Math.max(...curve.map(([x]) => x)) - Math.min(...curve.map(([x]) => x));
    const [[held], [now]] = [await curvesIn(polar, '.held'), await curvesIn(polar, '.filled')];
    await polar.getByRole('img').press('ArrowRight');
    const [gain, heldGain] = numbersIn((await partsOf(polar, 'marker'))[1]);
    expect(heldGain).toBe(numbersIn(before.Match.figures['Peak gain'][0])[0]);
    expect(20 * Math.log10(breadth(now) / breadth(held))).toBeCloseTo(gain - heldGain, 1.5);

    await press(page, 'Undo');
    await settled(page);
    expect(await curvesIn(polar, '.held')).toHaveLength(1);
    await press(page, 'Release');
    expect(await page.locator('#panel-pattern .held').count()).toBe(0);
  });

  it('holds a mirror’s currents and an edge’s exponents, also beside a scene in other units', async () => {
    const page = await open(SMALL, { panel: 'currents' });
    const image = (id) => chart(page, id).locator('image').getAttribute('href');
    const picture = await image('mirror');
    await press(page, 'Hold');
    expect(await image('held-mirror')).toBe(picture);
    await press(page, 'Edge');
    await settled(page);
    await press(page, 'Hold');

    await press(page, 'Scene');
    await page.getByLabel('Units of length').selectOption('mm');
    await press(page, 'Edge');
    await settled(page);
    await chart(page, 'edge').getByRole('img').press('End');
    await page.keyboard.press('Shift+ArrowLeft');
    const [where, electric] = await partsOf(chart(page, 'edge'), 'marker');
    const [now, held] = numbersIn(electric);
    expect([where, held]).toEqual([expect.stringMatching(/mm$/), now]);
  });

  it('cuts the pattern through its peak, and gives the beam’s figures', async () => {
    const { scene } = findPreset('steered-beam');
    const page = await open(scene, { panel: 'pattern' });
    const { peak, beam } = await lab.commandLine('solve', scene);
    const asides = async () => (await page.locator('[data-testid="pattern"] .aside').allTextContents()).map(numbersIn);
    expect(peak.gainDbi).toBeCloseTo(15.6, 1);
    expect(await asides()).toEqual([peak.phi, peak.theta].map((angle) => [near(peak.gainDbi), Math.round(angle)]));
    const { widthTheta, widthPhi, sideLobeDb, frontToBackDb, apertureEfficiency } = beam;
    expect(Object.values(await figuresIn(page.getByTestId('beam'))).flatMap(([text]) => numbersIn(text))).toEqual(
      [widthTheta, widthPhi, sideLobeDb, frontToBackDb, 100 * apertureEfficiency].map((value) => near(value, 0.99)),
    );
    await page.getByText('What the figures mean').click();
    await page.getByText(/^Cross-polar\. .*Ludwig 3/).waitFor();

    await enter(page, 'Cut at θ', '100');
    await settled(page);
    expect(Number(await field(page, 'Cut at φ').inputValue())).toBe(peak.phi);
    expect((await asides()).map(([gain]) => gain < peak.gainDbi - 0.5)).toEqual([true, false]);
    await choose(page, 'Through the peak');
    await settled(page);
    expect((await asides())[0][0]).toBeCloseTo(peak.gainDbi, 1.9);
  });

  it('keeps the paper’s cuts for the paper’s antenna, and for a link that knows no others', async () => {
    const titles = (page) => page.locator('[data-testid="pattern"] strong:visible').allTextContents();
    const view = { ...defaultView(DIPOLE), panel: 'pattern', cuts: undefined, charts: undefined };
    expect(await titles(await lab.open({ link: encodeLink({ scene: DIPOLE, view }) }))).toEqual([
      'F(110°, φ)',
      'F(θ, 90°)',
    ]);

    const page = await open(DIPOLE, { panel: 'pattern' });
    expect((await titles(page))[0]).toBe('F(90°, φ)');
    await fromMenu(page, 'presets', findPreset('paper').title);
    await page.getByText('F(110°, φ)').waitFor();
    await fromMenu(page, 'presets', 'Lone dipole');
    await page.getByText('F(90°, φ)').waitFor();
  });

  it('says of an edge what is plotted there', async () => {
    const centred = { ...ACCURATE, feeds: [{ ...ACCURATE.feeds[0], position: [0, 0, 0] }] };
    const page = await open(centred, { panel: 'edge', edge: [1, 0] });
    async function shown() {
      await settled(page);
      const exponents = (await page.getByTestId('exponents').locator('dd').allTextContents()).flatMap(numbersIn);
      return [...exponents, await page.getByTestId('edge-remark').textContent()];
    }
    const [grows, zero] = [near(-0.5, 1.3), near(0, 1.3)];
    expect(await shown()).toEqual([near(0.5, 1.3), grows, expect.stringMatching(/^\|E\| falls to zero.*\|H\| grows/)]);
    expect(await page.locator('#panel-edge > header').textContent()).not.toContain('no bound');
    await choose(page, 'Mirror only');
    expect(await shown()).toEqual([zero, grows, expect.stringMatching(/^\|E\| levels off[^−]*\|H\| grows/)]);
    await page.getByLabel('Edge or corner').selectOption('Top edge');
    expect(await shown()).toEqual([grows, zero, expect.stringMatching(/^\|E\| grows.*\|H\| levels off[^−]*$/)]);
  });

  it('exports a cut of power density with the duty cycle that it is drawn with', async () => {
    const page = await open(DIPOLE, { panel: 'cut', cut: CUT, show: 'exposure', duty: 0.25 });
    const { bytes } = await downloadFrom(page, () => press(page, 'Export CSV'));
    const [columns, first] = csvParseRows(String(bytes).replace(/^(#.*\n)+/, ''));
    const density = first[columns.indexOf('density (W/m^2)')];
    expect(10 * Math.log10(density)).toBeCloseTo((await plottedValues(chart(page, 'cut')))[0], 2);
    expect(density / (await probe(DIPOLE, CUT[0])).density).toBeCloseTo(0.25, 6);
  });

  it('names each panel’s file after the panel', async () => {
    const view = { probes: [{ position: [0, 1, 0] }], sweep: { ...BAND, count: 2 } };
    const page = await open({ ...SMALL, name: 'My dish' }, view);
    for (const panel of ['Probes', 'Edge', 'Cut', 'Pattern', 'Currents', 'Sweep']) {
      await press(page, panel);
      if (panel === 'Sweep') await runSweep(page, 2);
      await settled(page);
      const { name, bytes } = await downloadFrom(page, () => press(page, 'Export CSV'));
      expect([name, String(bytes)]).toEqual([`My-dish-${panel.toLowerCase()}.csv`, expect.stringMatching(/\d,-?\d/)]);
    }
  });
});
