// The exposure map, its limit and its probes, against the command line.
import { expect, it } from 'vitest';
import { decodeLink } from '../../client/state/link.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import {
  downloadFrom,
  enter,
  eventually,
  faultOf,
  field,
  fieldMap,
  fromMenu,
  mapView,
  numbersIn,
  pinProbe,
  press,
  quantityIn,
  valueOf,
  wiretap,
} from './actions.js';
import { browserSuite, linkTo, settled, SMALL } from './harness.js';

const DIPOLE = parseScene({ frequency: '600 MHz', units: 'm', feeds: [{}], solver: SMALL.solver });
const DRIVEN = { ...DIPOLE, power: 100 };
/** The FCC's limit for the public is f/150 W/m² at f MHz, between 300 and 1,500. */
const LIMIT = 600 / 150;
const VIEW = { plane: { axis: 'x', position: 0 }, centre: [0.3, 0.2], span: 5 };
const EXPOSED = { ...VIEW, show: 'exposure', duty: 0.5 };
const CAVEAT = /point values in free space.*no certificate/;

/** The points of the drawn contour, in the map's plane. */
async function contourOf(page) {
  const { box, toPlane } = await mapView(page);
  const path = (await page.locator('.core.contour').getAttribute('d')) ?? '';
  return [...path.matchAll(/[ML]([-\d.]+),([-\d.]+)/g)].map(([, x, y]) => toPlane([box.x + +x, box.y + +y]));
}

const expectNear = (found, wanted, share) => expect(Math.abs(found / wanted - 1)).toBeLessThan(share);

browserSuite('exposure', [], (lab) => {
  const probe = async (scene, points) =>
    (await lab.commandLine('probe', scene, ...points.flatMap((point) => ['--at', point.join()]))).points;

  it('draws the limit where the density meets it and says how far it reaches, on the workbench and the wall', async () => {
    const page = await lab.open({ path: '/?room=exposure', link: linkTo(DIPOLE, VIEW) });
    expect(await page.getByRole('region', { name: 'Exposure' }).isVisible()).toBe(false);
    await page.getByLabel('Field component').selectOption('exposure');
    await enter(page, 'Power', '50 dBm');
    await enter(page, 'Duty cycle', '50');
    expect(await valueOf(page, 'Power')).toBe('100');
    await settled(page);
    await eventually(() => decodeLink(new URL(page.url()).hash).view).toMatchObject({ show: 'exposure', duty: 0.5 });

    const wall = await lab.open({ path: '/display?room=exposure', viewport: { width: 960, height: 540 } });
    const { reach } = await lab.commandLine('exposure', DRIVEN, '--limit', 'fcc-public', '--duty', '0.5');
    for (const one of [page, wall]) {
      const contour = await contourOf(one);
      const some = contour.filter((_, index) => index % Math.ceil(contour.length / 12) === 0);
      const probes = await probe(
        DRIVEN,
        some.map((point) => [0, ...point]),
      );
      expect(probes.length).toBeGreaterThan(9);
      for (const { density } of probes) expectNear(0.5 * density, LIMIT, 0.02);
      expectNear(Math.max(...contour.map((point) => Math.hypot(...point))), reach.distance, 0.005);
      expectNear(numbersIn(await one.getByTestId('reach').textContent())[0], reach.distance, 0.005);
      expect(await one.getByTestId('limit').textContent()).toMatch(/^FCC, general population: 4\sW\/m².*47 CFR/);
      expect(await one.getByText(CAVEAT).isVisible()).toBe(true);
      expect(await one.locator('.colour-bar .axis-title').textContent()).toMatch(/^k?W\/m²$/);
    }

    const [plot, note] = await Promise.all(['.plot', '.reach-note'].map((name) => wall.locator(name).boundingBox()));
    expect(plot.y + plot.height).toBeLessThan(note.y);

    await press(page, 'Zoom in');
    await press(page, 'Zoom in');
    await press(page, 'Show the reach');
    await page.locator('.core.tip').waitFor();
  });

  it('draws the contour from the coarse picture, before any tile has come', async () => {
    const tap = wiretap();
    const page = await lab.open({ link: linkTo(DRIVEN, { ...VIEW, duty: 0.5 }), prepare: tap.prepare });
    tap.holding = true;
    await page.getByLabel('Field component').selectOption('exposure');
    await eventually(() => tap.holds('complete')).toBe(true);
    tap.held.splice(0, tap.held.findIndex((message) => typeof message !== 'string') + 1).forEach(tap.deliver);
    await page.locator('.core.contour').waitFor();
    const coarse = await contourOf(page);
    expect(await fieldMap(page).getAttribute('data-tiles')).toBe('0');
    tap.release();
    await settled(page);
    const fine = await contourOf(page);
    const farthest = (contour) => Math.max(...contour.map(([u]) => u));
    expectNear(farthest(coarse), farthest(fine), 0.01);
    expect(fine.length).toBeGreaterThan(2 * coarse.length);
  });

  it('gives RMS values, the density and H’s error at a probe, and the same means in its file', async () => {
    const page = await lab.open({ link: linkTo(DRIVEN, EXPOSED) });
    await pinProbe(page, '0.1, 0.3, 0.2');
    const [{ E, H, errorH, density }] = await probe(DRIVEN, [[0.1, 0.3, 0.2]]);
    await settled(page);
    const card = page.getByTestId('probe');
    const fact = async (name) =>
      (
        await card
          .locator('div', { has: page.locator('> dt', { hasText: name }) })
          .locator('dd')
          .textContent()
      )
        .split(/, |\n/)
        .map(quantityIn);
    const rms = await fact(/^RMS at 50\s%/);
    [E, H].forEach((peak, index) => expectNear(rms[index], Math.hypot(...peak.flat()) / 2, 1e-3));
    expectNear((await fact('Error'))[1], errorH, 0.4);
    expectNear(quantityIn(await card.locator('summary strong').textContent()), density / 2, 1e-3);

    const { bytes } = await downloadFrom(page, () => press(page, 'Export CSV'));
    const [heads, cells] = bytes
      .toString()
      .split(/\r?\n/)
      .filter((line) => /^[^#]/.test(line))
      .map((line) => line.split(','));
    expectNear(Number(cells[heads.findIndex((head) => /density/.test(head))]), density / 2, 1e-3);
  });

  it('refuses a frequency outside a table and a bad duty cycle, and takes a limit of the user’s own', async () => {
    const scene = parseScene({ frequency: '14 MHz', feeds: [{}], power: '20 dBW', solver: SMALL.solver });
    const page = await lab.open({ link: linkTo(scene, { ...EXPOSED, span: 1, limit: 'icnirp-public' }) });
    expect(await page.getByTestId('limit').textContent()).toMatch(
      /^“ICNIRP, general public” has no power density at 14 MHz.*above 30 MHz/,
    );
    expect([await page.locator('.contour').count(), await page.getByTestId('reach').isVisible()]).toEqual([0, false]);

    await enter(page, 'Duty cycle', '150');
    expect(await faultOf(page, 'Duty cycle')).toMatch(/"150"; it must be from .* to 100 %/);
    await field(page, 'Duty cycle').press('Escape');
    await page.getByLabel('Exposure limit').selectOption('own');
    await enter(page, 'Limit', '0,1 mW/cm²');
    await settled(page);
    expect(await page.getByTestId('limit').textContent()).toMatch(/^Your own limit: 1\sW\/m²/);
    expect((await contourOf(page)).length).toBeGreaterThan(100);

    // A saved picture carries the limit and the caveat under its axes.
    const { bytes } = await downloadFrom(page, () => fromMenu(page, 'files', 'Save picture'));
    const { height } = await page.locator('.map').boundingBox();
    expect(bytes.readUInt32BE(20) / 2 - height).toBeGreaterThan(3 * 14);
  });
});
