import { csvParseRows } from 'd3';
import { expect, it } from 'vitest';
import {
  downloadFrom,
  enter,
  eventually,
  field,
  mapView,
  nextFrame,
  numbersIn,
  prefixSize,
  press,
  quantityIn,
  uploadTo,
  wiretap,
} from './actions.js';
import { curvesIn, plottedValues } from './charts.js';
import { ACCURATE, browserSuite, linkTo, settled, SMALL } from './harness.js';

const expectWithin = (value, wanted, share) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);

async function exported(page) {
  const { bytes } = await downloadFrom(page, () => press(page, 'Export CSV'));
  const [columns, ...rows] = csvParseRows(bytes.toString().replace(/^\ufeff?(#.*\n)+/, ''));
  return rows.map((row) => Object.fromEntries(columns.map((name, index) => [name, row[index]])));
}

browserSuite('probes and panels', [], (lab) => {
  const probe = async (scene, points) =>
    (await lab.commandLine('probe', scene, ...points.flatMap((point) => ['--at', point.join()]))).points;

  async function expectCard(card, { E, H, magnitude, error, distance }) {
    expectWithin(quantityIn(await card.locator('summary strong').textContent()), magnitude, 6e-4);
    const rows = await card
      .locator('tbody tr')
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
    expect(rows.map(([name]) => name)).toEqual(['Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz']);
    rows.forEach(([, re, im, unit], index) => {
      const vector = index < 3 ? E : H;
      const miss = [re, im].map((text, part) => numbersIn(text)[0] * prefixSize(unit) - vector[index % 3][part]);
      expect(Math.hypot(...miss)).toBeLessThan(1e-4 * Math.hypot(...vector.flat()));
    });
    const [shownError, shownDistance] = await card.locator('dd').allTextContents();
    expectWithin(quantityIn(shownError), error, 0.4);
    expectWithin(numbersIn(shownDistance)[0], distance, 6e-3);
  }

  it('shows the value and its error under the pointer, and pins it on a click', async () => {
    const page = await lab.open();
    await page.mouse.move(...(await mapView(page)).toPage([-1, 0.7]));
    await page.getByTestId('hover').waitFor();
    const [value, error, where] = await page.getByTestId('hover').locator('> *').allTextContents();
    const position = numbersIn(where);
    [-1, 0.7, 0].forEach((wanted, axis) => expect(position[axis]).toBeCloseTo(wanted, 1));
    const [truth] = await probe(SMALL, [position]);
    expectWithin(quantityIn(value), truth.magnitude, 6e-4);
    expectWithin(quantityIn(error), truth.error, 0.4);

    await page.mouse.down();
    await page.mouse.up();
    await expectCard(page.getByTestId('probe'), truth);
  });

  it('pins typed points, keeps them up to date as the scene changes, and exports them', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { panel: 'probes' }) });
    await enter(page, 'Coordinates of a probe', '0,81; −0,84; 0,3');
    await enter(page, 'Coordinates of a probe', '0.8 -0.84 0.1');
    const cards = page.getByTestId('probe');
    await cards.nth(1).getByText('unbounded', { exact: true }).waitFor();

    await press(page, 'Scene');
    await enter(page, 'Focal length', '1.2');
    await press(page, 'Probes');
    const scene = { ...SMALL, mirror: { ...SMALL.mirror, focalLength: 1.2 } };
    const truth = await probe(scene, [
      [0.81, -0.84, 0.3],
      [0.8, -0.84, 0.1],
    ]);
    await settled(page);
    for (const [index, point] of truth.entries()) await expectCard(cards.nth(index), point);
    (await exported(page)).forEach((row, index) => expectWithin(row['magnitude (V/m)'], truth[index].magnitude, 1e-6));

    await press(page, 'Remove probe 1');
    await eventually(() => cards.locator('.probe-title').allTextContents()).toEqual(['(0.8, −0.84, 0.1)\u00a0λ']);
  });

  it('takes points pasted from a spreadsheet or saved by one, and keeps their names as text', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { panel: 'probes' }) });
    const [markup, formula] = ['<img src=x onerror=f()>', '=1+1'];
    await enter(
      page,
      'Coordinates of a probe',
      `Name\tZ (mm)\tX (mm)\tY (mm)\r\n${markup}\t0\t500,5\t−250\r\n\r\n${formula}\t0\t0\t1500\r\n`,
    );
    const utf16 = Buffer.from('\ufeffx;y;z\r\n1,5;2;0\r\n', 'utf16le');
    await uploadTo(page, () => press(page, 'Open list…'), 'points.csv', utf16);
    await eventually(() => page.locator('.probe-title').allTextContents()).toEqual(
      [`${markup}(0.5005, −0.25, 0)`, `${formula}(0, 1.5, 0)`, '(1.5, 2, 0)'].map((title) => `${title}\u00a0λ`),
    );
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect((await exported(page)).map(({ name }) => name)).toEqual([markup, `'${formula}`, '']);

    await enter(page, 'Coordinates of a probe', '1\t2\t3\n4\tfive\t6');
    expect(await page.locator('.point-entry .fault').textContent()).toMatch(/line 2.*five/i);
    expect(await field(page, 'Coordinates of a probe').inputValue()).toContain('five');
    expect(await page.getByTestId('probe').count()).toBe(3);
  });

  it('fits the exponents of an edge and a corner, picked from the list or on the map', async () => {
    const page = await lab.open({ link: linkTo(ACCURATE, { panel: 'edge' }) });
    const exponents = async () => {
      await settled(page);
      return (await page.getByTestId('exponents').locator('dd').allTextContents()).flatMap(numbersIn);
    };
    expect((await exponents())[0]).toBeCloseTo(-0.5, 2);
    await page.getByLabel('Edge or corner').selectOption({ label: 'Top corner at +x' });
    expect((await exponents())[0]).toBeCloseTo(-0.7034, 1.7);

    await page.mouse.click(...(await mapView(page)).toPage([-0.8, -0.84]));
    expect(await page.getByLabel('Edge or corner').inputValue()).toBe('-1,0');
    expect((await exponents())[1]).toBeCloseTo(-0.5, 2);
    await page.getByRole('button', { name: /^10⁻⁵/ }).click();
    const { centre, span } = await mapView(page);
    expectWithin(span, 1e-5, 1e-6);
    [-0.8, -0.84].forEach((wanted, axis) => expect(centre[axis]).toBeCloseTo(wanted, 10));
  });

  it('plots a cut between any two points', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { panel: 'cut' }) });
    const { toPage } = await mapView(page);
    await page.mouse.click(...toPage([-1.5, 1]));
    await page.mouse.click(...toPage([-1, -1]));
    const [start, clicked] = await Promise.all(
      ['From A', 'To B'].map(async (name) => numbersIn(await field(page, name).inputValue())),
    );
    [-1.5, 1, 0, -1, -1, 0].forEach((wanted, index) => expect([...start, ...clicked][index]).toBeCloseTo(wanted, 1));

    const end = [1, 0.5, 0.7];
    await enter(page, 'To B', end.join(' '));
    const truth = await probe(SMALL, [start, start.map((value, axis) => (value + end[axis]) / 2), end]);
    await settled(page);
    const values = await plottedValues(page.getByTestId('cut-chart'));
    [values[0], values[(values.length - 1) / 2], values.at(-1)].forEach((value, index) =>
      expect(value).toBeCloseTo(20 * Math.log10(truth[index].magnitude), 2),
    );
  });

  it('draws the paper’s two pattern cuts', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { panel: 'pattern', cuts: 'angles' }) });
    const charts = page.getByTestId('pattern');
    expect(await charts.locator('.chart-heading strong').allTextContents()).toEqual(['F(110°, φ)', 'F(θ, 90°)']);
    const { directions } = await lab.commandLine('pattern', SMALL, '--theta', '50:110:60', '--phi', '60:270:30');
    const truth = (theta, phi) => directions.find((at) => at.theta === theta && at.phi === phi).normalized;
    const [around, over] = await curvesIn(charts, '.filled');
    const [centreX, centreY, radius] = await charts
      .locator('circle.grid')
      .nth(3)
      .evaluate(({ cx, cy, r }) => [cx, cy, r].map(({ baseVal }) => baseVal.value));
    const drawn = (curve, degrees) => Math.hypot(curve[degrees][0] - centreX, curve[degrees][1] - centreY) / radius;

    for (const phi of [60, 90, 120, 270]) expect(drawn(around, phi)).toBeCloseTo(truth(110, phi), 3);
    // The second chart has +z at the top, and the half at φ = 90° on the right.
    expect(drawn(over, 40)).toBeCloseTo(truth(50, 90), 3);
    expect(drawn(over, 340)).toBeCloseTo(truth(110, 90), 3);
    expect(drawn(over, 200)).toBeCloseTo(truth(110, 270), 3);
  });

  it('shows impedance, VSWR, gain and the currents behind them', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { panel: 'match' }) });
    await enter(page, 'Feed line', '75 Ω');
    const { feeds, peak, acceptedPower } = await lab.commandLine('solve', SMALL);
    const [r, x] = feeds[0].impedance;
    const reflected = Math.hypot(r - 75, x) / Math.hypot(r + 75, x);
    const [, impedance, vswr] = (await page.getByTestId('feeds').locator('td').allTextContents()).map(numbersIn);
    expect(impedance).toEqual([r, x].map((part) => Number(part.toPrecision(4))));
    expectWithin(vswr[0], (1 + reflected) / (1 - reflected), 5e-3);
    await settled(page);
    const totals = page.getByTestId('totals');
    const [gain, realized, , , accepted] = await totals.locator('dt + dd').allTextContents();
    expect(numbersIn(gain)[0]).toBeCloseTo(peak.gainDbi, 1.9);
    expect(numbersIn(realized)[0]).toBeCloseTo(peak.gainDbi + 10 * Math.log10(1 - reflected ** 2), 1.9);
    expect(await totals.innerText()).toMatch(/Peak gain.*mismatch is left out.*Realized gain.*mismatch counts/s);
    expect((await page.getByTestId('key-figures').locator('dd').allTextContents()).slice(2)).toEqual([gain, realized]);
    expectWithin(quantityIn(accepted), acceptedPower, 6e-4);

    await press(page, 'Currents');
    await settled(page);
    const currents = page.getByTestId('currents');
    const milliamperes = await plottedValues(currents.getByLabel('Along the feeds'));
    expectWithin(milliamperes[milliamperes.length / 2], 1000 / Math.hypot(r, x), 0.03);
    const image = await currents.locator('image').getAttribute('href');
    await page.getByLabel('Quantity on the metal').selectOption('charge');
    await settled(page);
    expect((await currents.locator('image').getAttribute('href')) === image).toBe(false);
    expect(await currents.textContent()).toContain('C/m²');
  });

  it('plots a sweep on a Smith chart as it streams, and exports Touchstone', async () => {
    const tap = wiretap();
    const page = await lab.open({ link: linkTo(SMALL, { panel: 'sweep' }), prepare: tap.prepare });
    for (const [name, text] of Object.entries({ From: '0,28 GHz', To: '300 MHz', Points: '3' }))
      await enter(page, name, text);
    tap.holding = true;
    await press(page, 'Run the sweep');
    const samples = () => tap.held.filter((message) => message.startsWith('{"type":"sweep"'));
    await eventually(() => samples().length).toBe(3);

    const smith = page.getByLabel('Smith chart of the sweep');
    for (const [index, sample] of samples().entries()) {
      tap.deliver(sample);
      await eventually(async () => (await curvesIn(smith))[0]?.length).toBe(index + 1);
    }
    tap.release();
    await nextFrame(page);

    const { name, bytes } = await downloadFrom(page, () => press(page, 'Export Touchstone'));
    const rows = bytes
      .toString()
      .split('\n')
      .filter((line) => /^\s*\d/.test(line))
      .map(numbersIn);
    const { samples: truth } = await lab.commandLine('sweep', SMALL, '--frequency', '280MHz:300MHz:10MHz');
    const [centreX, centreY, radius] = await smith
      .locator('.grid.strong')
      .evaluate(({ cx, cy, r }) => [cx, cy, r].map(({ baseVal }) => baseVal.value));
    expect(name).toMatch(/\.s1p$/);
    (await curvesIn(smith))[0].forEach(([left, top], index) => {
      const [r, x] = truth[index].feeds[0].impedance;
      const wanted = [r * r + x * x - 2500, 100 * x].map((part) => part / ((r + 50) ** 2 + x * x));
      [(left - centreX) / radius, (centreY - top) / radius].forEach((part, axis) =>
        expect(part).toBeCloseTo(wanted[axis], 3),
      );
      rows[index].slice(1).forEach((part, axis) => expect(part).toBeCloseTo(wanted[axis], 5));
    });
  });
});
