import { expect, it } from 'vitest';
import { decodeLink } from '../../client/state/link.ts';
import { findPreset, PRESETS } from '../../shared/scene/presets.ts';
import {
  choose,
  enter,
  eventually,
  faultOf,
  field,
  fieldMap,
  fromMenu,
  mapView,
  nextFrame,
  numbersIn,
  picture,
  press,
  valueOf,
  wiretap,
} from './actions.js';
import { browserSuite, linkTo, PHONE, settled, SMALL } from './harness.js';

const presented = (tap) => tap.sent.findLast(({ type }) => type === 'present')?.scene;

browserSuite('changing the scene', [], (lab) => {
  async function expectFigures(page, scene) {
    const [{ feeds, peak }] = await Promise.all([lab.commandLine('solve', scene), settled(page)]);
    await settled(page);
    const [impedance, , gain] = (await page.getByTestId('key-figures').locator('dd').allTextContents()).map(numbersIn);
    impedance.forEach((part, index) => expect(part).toBe(Number(feeds[0].impedance[index].toPrecision(4))));
    expect(gain[0]).toBeCloseTo(peak.gainDbi, 1.9);
  }

  it('offers every preset with its lesson, and presents the one chosen', async () => {
    const tap = wiretap();
    const page = await lab.open({ prepare: tap.prepare, viewport: { width: 920, height: 520 } });
    for (const { title, lesson, scene } of PRESETS) {
      await fromMenu(page, 'presets', title);
      await eventually(() => presented(tap)).toEqual(scene);
      expect(await page.locator('.lesson').textContent()).toBe(lesson);
    }
    await fromMenu(page, 'presets', findPreset('dipole').title);
    await expectFigures(page, findPreset('dipole').scene);
  });

  it('follows a feed while it is dragged, stops it at the mirror, and undoes the drag as one step', async () => {
    const scene = { ...SMALL, mirror: { shape: 'flat', width: 0.6, height: 0.6, offset: 0 } };
    scene.feeds = [{ ...SMALL.feeds[0], position: [0.2, 0.5, 0.1] }];
    const page = await lab.open({ link: linkTo(scene, { centre: [0, 0.3], span: 2 }) });
    const { toPage } = await mapView(page);
    const before = await picture(page);

    await page.mouse.move(...toPage([0.2, 0.5]));
    await page.mouse.down();
    await page.mouse.move(...toPage([-0.2, 0.8]), { steps: 5 });
    await settled(page);
    expect((await picture(page)) === before).toBe(false);
    await page.mouse.move(...toPage([-0.2, 0]));
    await page.getByRole('status').getByText('touches or crosses the mirror').waitFor();
    await page.mouse.up();

    const position = [Number(await valueOf(page, 'Feed x')), Number(await valueOf(page, 'Feed y')), 0.1];
    [-0.2, 0.8].forEach((wanted, axis) => expect(position[axis]).toBeCloseTo(wanted, 1.7));
    await expectFigures(page, { ...scene, feeds: [{ position }] });
    expect(await page.getByTestId('probe').count()).toBe(0);

    await press(page, 'Undo');
    expect([await valueOf(page, 'Feed x'), await valueOf(page, 'Feed y')]).toEqual(['0.2', '0.5']);
    await page.keyboard.press('Control+Shift+Z');
    expect(Number(await valueOf(page, 'Feed y'))).toBe(position[1]);
  });

  it('follows the sliders; tuning keeps the metal’s size and the picture’s frame', async () => {
    const tap = wiretap();
    const page = await lab.open({ prepare: tap.prepare });
    const { window } = await mapView(page);
    await page.getByLabel('Slide the focal length').fill('1.25');
    await page.getByLabel('Slide the mirror width').fill('2');
    await page.getByLabel('Slide the frequency').fill('-0.2');
    const mirror = { ...SMALL.mirror, focalLength: 1.25, width: 2 };
    const scene = { ...SMALL, mirror, units: 'm', frequency: 261e6 };
    await eventually(() => presented(tap)).toEqual(scene);
    await expectFigures(page, scene);
    expect((await mapView(page)).window).toEqual(window.map((bound) => expect.closeTo(bound, 12)));
  });

  it('reads fields as people type them, and keeps the antenna when the units change', async () => {
    const page = await lab.open();
    await enter(page, 'Frequency', '2,45 GHz');
    await page.getByLabel('Units of length').selectOption('mm');
    expect(Number(await valueOf(page, 'Mirror width'))).toBeCloseTo((1.6 * 299.792458) / 2.45, 4);
    await expectFigures(page, SMALL);

    await enter(page, 'Feed x', '−1,5 cm');
    await enter(page, 'Total power', '100 mW');
    await settled(page);
    expect([await valueOf(page, 'Feed x'), await valueOf(page, 'Frequency')]).toEqual(['-15', '2.45 GHz']);
    expect(await page.locator('.subcaption').textContent()).toMatch(/^Peak values, for 100\smW into the feed$/);
  });

  it('refuses a bad scene beside its field, and keeps the last good map', async () => {
    const page = await lab.open();
    const before = await picture(page);
    const fault = (name) => faultOf(page, name);

    await enter(page, 'Feed gap', '0.6');
    expect(await fault('Feed gap')).toMatch(/^Feed 1’s gap is 0\.6; it must be/);
    await nextFrame(page);
    expect(await fieldMap(page).getAttribute('data-state')).toBe('error');
    expect((await picture(page)) === before).toBe(true);

    // The mend may lie in another field.
    await enter(page, 'Feed length', '0.7');
    await settled(page);
    expect([await valueOf(page, 'Feed gap'), await fault('Feed gap')]).toEqual(['0.6', '']);

    // Only the server knows what fits.
    const good = await picture(page);
    await enter(page, 'Mirror height', '9000');
    await page
      .getByRole('alert')
      .filter({ hasText: /unknowns|memory|GB/ })
      .waitFor();
    await nextFrame(page);
    expect((await picture(page)) === good).toBe(true);
    await field(page, 'Mirror height').press('Escape');
    await settled(page);
    expect(await valueOf(page, 'Mirror height')).toBe('1.2');
  });

  it('adds feeds and a plane wave, chooses the solver, and shows its warnings', async () => {
    const tap = wiretap();
    const page = await lab.open({ prepare: tap.prepare });
    await choose(page, 'Fine');
    await eventually(() => presented(tap)?.solver.accuracy).toBe('fine');
    await choose(page, 'Draft');
    await press(page, 'Add a feed');
    await enter(page, 'Feed width', '0.2');
    await choose(page, 'On');
    await choose(page, 'Collocation');
    const solver = { method: 'collocation', accuracy: 'draft' };
    await eventually(() => presented(tap)).toMatchObject({
      solver,
      feeds: [{}, { width: 0.2 }],
      planeWave: { phi: 90 },
    });
    await page.getByLabel('Feed to edit').selectOption('0');
    await expectFigures(page, presented(tap));
    expect(await page.getByLabel('Warnings').textContent()).toContain('Feed 2’s width is 0.2 λ, too wide');
  });

  it('holds the whole state in the address, for a reload or for another room', async () => {
    const page = await lab.open();
    await enter(page, 'Focal length', '1.1');
    await choose(page, 'Side');
    await choose(page, 'Power flow');
    await press(page, 'Zoom in');
    await fieldMap(page).click({ position: { x: 60, y: 60 } });
    await eventually(() => decodeLink(new URL(page.url()).hash).view.probes.length).toBe(1);
    const seen = async (tab) => {
      await settled(tab);
      const texts = await tab.locator('.caption, .probe-card').allTextContents();
      return [(await mapView(tab)).window, ...texts];
    };
    const before = await seen(page);
    expect(before).toHaveLength(3);
    expect(await seen(await lab.open({ link: new URL(page.url()).hash }))).toEqual(before);
    await page.reload();
    expect(await seen(page)).toEqual(before);

    const damaged = await lab.open({ link: new URL(page.url()).hash.slice(0, 60) });
    expect(await damaged.locator('.banners').textContent()).toContain('This link is damaged');
  });

  it('works from the keyboard, with a name and a visible focus on every control', async () => {
    const page = await lab.open();
    for (const panel of ['Probes', 'Edge', 'Cut', 'Pattern', 'Currents', 'Match', 'Sweep', 'Scene']) {
      await page.getByRole('button', { name: panel, exact: true }).press('Enter');
      const tree = await page.locator('body').ariaSnapshot();
      expect(tree).toContain(`region "${panel}"`);
      expect(tree).not.toMatch(/- (button|textbox|slider|combobox|radio|img)\b(?! ")/);
    }

    await page.locator('.presets summary').focus();
    const stops = [];
    for (let stop = 0; stop < 32; stop++) {
      await page.keyboard.press('Tab');
      stops.push(
        await page.evaluate(() => {
          const focused = document.activeElement;
          const ring = focused.querySelector(':scope > .reach');
          const style = getComputedStyle(focused.closest('.input') ?? focused);
          return {
            name: focused.ariaLabel,
            visible: (ring ? getComputedStyle(ring).stroke : style.outlineStyle) !== 'none',
          };
        }),
      );
    }
    expect(stops.filter(({ visible }) => !visible)).toEqual([]);
    expect(stops.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['Feed 1', 'Zoom in', 'Slide the focal length']),
    );

    const start = await mapView(page);
    for (const key of ['+', 'ArrowRight', 'Enter']) await fieldMap(page).press(key);
    const moved = await mapView(page);
    expect(moved.span).toBeCloseTo(start.span / 2, 9);
    expect(moved.centre[0]).toBeGreaterThan(start.centre[0]);
    await page.getByTestId('probe').waitFor();
    await page.getByRole('button', { name: 'Feed 1' }).press('ArrowUp');
    await press(page, 'Scene');
    expect(Number(await valueOf(page, 'Feed y'))).toBeGreaterThan(0);
  });

  it('takes a pinch, a swipe, a tap and a dragged feed on a phone', async () => {
    const page = await lab.open(PHONE);
    const devtools = await page.context().newCDPSession(page);
    async function touch(from, to) {
      const send = (type, points) =>
        devtools.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
      await send('touchStart', from);
      for (const share of [0.5, 1]) {
        await send(
          'touchMove',
          from.map((start, finger) => start.map((at, axis) => at + share * (to[finger][axis] - at))),
        );
      }
      await send('touchEnd', []);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);

    const start = await mapView(page);
    await touch([start.toPage([0.2, 0])], [start.toPage([0.7, 0.5])]);
    expect(Number(await valueOf(page, 'Feed x'))).toBeCloseTo(0.7, 1);

    const [x, y] = [start.box.x + 120, start.box.y + 60];
    await touch(
      [
        [x - 30, y],
        [x + 30, y],
      ],
      [
        [x - 60, y],
        [x + 60, y],
      ],
    );
    const pinched = await mapView(page);
    expect(pinched.span).toBeCloseTo(start.span / 2, 2);
    pinched.toPage(start.toPlane([x, y])).forEach((at, axis) => expect(at).toBeCloseTo([x, y][axis], -0.5));

    await touch([[x, y]], [[x + 50, y + 40]]);
    const swiped = await mapView(page);
    swiped.toPage(pinched.toPlane([x, y])).forEach((at, axis) => expect(at).toBeCloseTo([x + 50, y + 40][axis], -0.5));

    await page.touchscreen.tap(x, y);
    await eventually(() => page.getByTestId('probe').count()).toBe(1);
  });
});
