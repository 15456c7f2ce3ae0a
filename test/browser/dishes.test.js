import { expect, it } from 'vitest';
import { decodeLink } from '../../client/state/link.ts';
import { mirrorShape } from '../../shared/scene/geometry.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { choose, downloadFrom, enter, eventually, field, mapView, numbersIn, press, wiretap } from './actions.js';
import { browserSuite, linkTo, settled } from './harness.js';

const solver = { accuracy: 'draft' };
const mirror = { shape: 'paraboloid', focalLength: 1, diameter: 2.4 };
const HORNED = parseScene({ mirror, horns: [{}], solver });
const BACKED = parseScene({
  mirror,
  subreflector: { shape: 'disc', diameter: 0.8, position: [0, 0.25, 0] },
  feeds: [{ direction: [1, 0, 0] }],
});

const valueOf = (page, name) => field(page, name).inputValue();
const faultOf = (page, name) => field(page, name).evaluate((input) => input.ariaDescribedByElements[0].textContent);

browserSuite('dishes and horns', [], (lab) => {
  async function open(scene, view) {
    const tap = wiretap();
    const page = await lab.open({ prepare: tap.prepare, link: linkTo(scene, view) });
    const presented = () => tap.sent.findLast(({ type, scene }) => type === 'present' && scene)?.scene;
    return { page, expectScene: (wanted) => eventually(presented).toMatchObject(wanted), presented };
  }

  it('builds a dish from its owner’s measures, and a Cassegrain from that', async () => {
    const { page, expectScene, presented } = await open(parseScene({ feeds: [{}], solver }));
    await page.getByLabel('Shape of the mirror').selectOption('Dish');
    await enter(page, 'Mirror diameter', '6');
    await enter(page, 'Mirror depth', '0,75');
    await expectScene({ mirror: { shape: 'paraboloid', diameter: 6, focalLength: 3 } });
    await enter(page, 'Mirror f/D', '0.4');
    expect([await valueOf(page, 'Focal length'), await valueOf(page, 'Mirror depth')]).toEqual(['2.4', '0.9375']);

    await page.getByLabel('Shape of the second mirror').selectOption('Hyperboloid: Cassegrain');
    await page.getByRole('status').getByText('A horn has replaced the feed').waitFor();
    await enter(page, 'Second mirror between foci', '1.6');
    await press(page, 'Move to the second focus');
    await expectScene({ feeds: [], horns: [{ position: [0, -1.6, 0], aim: [0, 1, 0] }] });
    const [{ peak }] = await Promise.all([lab.commandLine('solve', presented()), settled(page)]);
    await settled(page);
    expect(numbersIn(await page.getByTestId('key-figures').textContent())).toEqual([expect.closeTo(peak.gainDbi, 1.9)]);
    expect(await page.locator('.map-overlay .name').allTextContents()).toEqual(
      expect.arrayContaining(['Mirror', 'Second mirror', 'Focus', 'Horn']),
    );

    await enter(page, 'Second mirror eccentricity', '0.5');
    expect(await faultOf(page, 'Second mirror eccentricity')).toContain('over 1');
    await field(page, 'Second mirror eccentricity').press('Escape');
    await enter(page, 'Horn taper', '150');
    expect(await faultOf(page, 'Horn taper')).toContain('mouth');
  });

  it('drags a horn, moves it by keys, aims it again, and draws its aim', async () => {
    const { page, expectScene, presented } = await open(HORNED, { centre: [0, 0], span: 4 });
    const { toPage, toPlane } = await mapView(page);
    expect(await page.locator('.subcaption').textContent()).toMatch(/for 1\sW from the horn$/);
    await page.mouse.move(...toPage([0, 0]));
    await page.mouse.down();
    await page.mouse.move(...toPage([0.8, 0]), { steps: 3 });
    await page.mouse.up();
    await page.getByRole('button', { name: 'Horn 1' }).press('Shift+ArrowUp');
    const [x, y] = [Number(await valueOf(page, 'Horn x')), Number(await valueOf(page, 'Horn y'))];
    expect([x, y > 0.1]).toEqual([expect.closeTo(0.8, 1), true]);
    await expectScene({ horns: [{ position: [x, y, 0], aim: [0, -1, 0] }] });
    await press(page, 'Aim at the mirror');
    await eventually(() => presented().horns[0].aim[0]).toBeLessThan(-0.2);

    await page.getByText('Direction and phase').click();
    await enter(page, 'Horn aim', '-1, 0, 0');
    await settled(page);
    const box = await page.locator('.core.horn-body').evaluate((path) => path.getBoundingClientRect().toJSON());
    const [[left], [right]] = [box.left, box.right].map((at) => toPlane([at, 0]));
    expect([left, right > x + 0.15]).toEqual([expect.closeTo(x, 1), true]);
  });

  it('gives a horn’s gain, pattern and sweep, and no impedance', async () => {
    const { page } = await open(
      parseScene({ mirror: { ...mirror, focalLength: 4, diameter: 10 }, horns: [{ power: 2 }], solver }),
      { centre: [0, 300], span: 1 },
    );
    await press(page, 'Match');
    await eventually(() => page.getByTestId('totals').textContent()).toMatch(/Peak gain.*Power of the horns2\.000\sW/);
    expect(await page.getByTestId('feeds').isVisible()).toBe(false);
    const [gain] = numbersIn(await page.getByTestId('totals').textContent());

    await press(page, 'Pattern');
    await page.getByRole('img', { name: 'Both cuts near their peaks' }).waitFor();
    await settled(page);
    const captions = await page.locator('[data-testid="pattern"] .aside').allTextContents();
    expect(captions.map(numbersIn)).toEqual([
      [gain, 90],
      [gain, 90],
    ]);

    await press(page, 'Sweep');
    await enter(page, 'Points', '2');
    await press(page, 'Run the sweep');
    const { bytes } = await downloadFrom(page, () => press(page, 'Export CSV'));
    expect(String(bytes)).toContain('frequency (Hz),peak gain (dBi)');
    expect(await page.getByRole('button', { name: 'Export Touchstone' }).isVisible()).toBe(false);
  });

  it('approaches any point of either rim, and shows the currents on both mirrors and a turned feed', async () => {
    const { page } = await open(BACKED, { panel: 'edge' });
    const exponents = async () => (
      await settled(page),
      (await page.getByTestId('exponents').locator('dd').allTextContents()).flatMap(numbersIn)
    );
    await page.getByLabel('Edge or corner').selectOption('Upper rim toward +x');
    expect(await exponents()).toEqual([expect.closeTo(-0.5, 1.7), expect.closeTo(-0.5, 1.7)]);
    expect(await page.locator('#panel-edge').textContent()).toContain('at an edge, theory gives −1/2');

    await choose(page, 'Second mirror');
    await enter(page, 'Angle around the rim', '210');
    await page.getByRole('button', { name: /^10⁻⁵/ }).click();
    expect((await exponents())[0]).toBeCloseTo(-0.5, 1.7);
    expect((await mapView(page)).centre).toEqual([expect.closeTo(-0.2 * Math.sqrt(3), 9), expect.closeTo(0.25, 9)]);
    await eventually(() => decodeLink(new URL(page.url()).hash).view.edgeOf).toBe('subreflector');

    await press(page, 'Currents');
    await settled(page);
    expect(await page.getByTestId('currents').locator('image[clip-path]').count()).toBe(2);
    expect(await page.getByTestId('currents').textContent()).toContain('From the gap');
    await choose(page, 'Wave');
    await eventually(() => page.locator('.caption').textContent()).toContain('Travelling wave Ex');

    await press(page, 'Scene');
    await enter(page, 'Feed direction', '0, 1, 0');
    expect(await faultOf(page, 'Feed direction')).toContain('crosses the second mirror');
  });

  it('holds the rim of a disc that lies in the plane while the wheel zooms to 1e-6 λ', async () => {
    const scene = parseScene({ mirror: { shape: 'disc', diameter: 1 }, planeWave: { theta: 90, phi: 90 }, solver });
    const { page } = await open(scene, { plane: { axis: 'y', position: 0 }, centre: [0, 0], span: 2 });
    const pointer = (await mapView(page)).toPage([-0.31, 0.41]);
    await page.mouse.move(...pointer);
    for (let step = 0; step < 7; step++) await page.mouse.wheel(0, -760);
    await eventually(async () => (await mapView(page)).span).toBeLessThan(1e-6);
    const { toPlane, span } = await mapView(page);
    const [x, z] = toPlane(pointer);
    const [rimX, , rimZ] = mirrorShape(scene.mirror).nearestOnRim([x, 0, z]);
    expect(Math.hypot(x - rimX, z - rimZ)).toBeLessThan(span / 20);
    expect(await page.locator('.core.metal').getAttribute('d')).toMatch(/^M.*L/);
  });

  it('shows both mirrors and a horn on the wall', async () => {
    const scene = parseScene({ ...HORNED, subreflector: { shape: 'disc', diameter: 0.6, position: [0, 0.8, 0] } });
    await lab.open({ path: '/?room=dish-wall', link: linkTo(scene) });
    const wall = await lab.open({ path: '/display?room=dish-wall' });
    expect(await wall.locator('.core.metal.of-mirror[d^="M"], .core.horn-body').count()).toBe(3);
    expect(await wall.getByTestId('key-figures').textContent()).toMatch(/^Peak gain/);
  });
});
