// Fields, messages and marks that can be read.
import { expect, it } from 'vitest';
import { findPreset } from '../../shared/scene/presets.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import {
  choose,
  coloursIn,
  downloadFrom,
  enter,
  eventually,
  faultOf,
  field,
  fromMenu,
  mapView,
  quantityIn,
  valueOf,
} from './actions.js';
import { browserSuite, linkTo, PHONE, settled, SMALL } from './harness.js';

const DIPOLE = { ...SMALL, mirror: null };
const titlesOf = (page) => page.locator('.axis-u .axis-title, .axis-v .axis-title').allTextContents();

browserSuite('legibility', [], (lab) => {
  it.each([
    ['a laptop', {}],
    ['a phone', PHONE],
  ])('fits converted lengths into their fields on %s, and loses no digit by it', async (_, screen) => {
    const scene = { ...findPreset('offset-dish').scene, frequency: 2.4e9, feeds: [{ position: [-1, 0, 0] }] };
    const page = await lab.open({ link: linkTo(parseScene({ ...scene, solver: SMALL.solver })), ...screen });
    await page.getByLabel('Units of length').selectOption('mm');
    await mapView(page);
    const shown = await page.locator('.input:visible').evaluateAll((boxes) =>
      boxes.map(({ children: [cover, input] }) => {
        const covered = getComputedStyle(input).color === 'rgba(0, 0, 0, 0)';
        const width = covered ? cover.offsetWidth : input.scrollWidth;
        return { text: covered ? cover.textContent : input.value, fits: width <= input.clientWidth };
      }),
    );
    expect(shown.filter(({ fits }) => !fits)).toEqual([]);
    expect(shown.map(({ text }) => text)).toContainEqual(expect.stringMatching(/^499\.(7|65)$/));
    expect(await valueOf(page, 'Focal length')).toBe('499.6541');
    await page.getByLabel('Units of length').selectOption('wavelength');
    expect(await valueOf(page, 'Focal length')).toBe('4');
  });

  it('greets a newcomer with no more controls than release 77e4f25 did, and says what each gain counts', async () => {
    const link = linkTo(findPreset('paper').scene, { centre: [0, 0], span: 1 });
    const page = await lab.open({ link, viewport: { width: 1280, height: 720 } });
    const counts = await page
      .locator('button, input, select, textarea, summary, [role="button"]')
      .evaluateAll((all) => {
        const shown = all.filter((control) => control.checkVisibility());
        return { each: shown.length, grouped: new Set(shown.map((one) => one.closest('.segmented') ?? one)).size };
      });
    expect(counts.each).toBeLessThanOrEqual(63);
    expect(counts.grouped).toBeLessThanOrEqual(51);

    const gains = await page
      .locator('.key-figures [data-gist]')
      .evaluateAll((names) =>
        names.map((name) => [
          name.textContent,
          getComputedStyle(name, '::after').content,
          name.getBoundingClientRect().bottom <= innerHeight,
        ]),
      );
    expect(gains).toEqual([
      ['Peak gain', '"mismatch left out"', true],
      ['Realized gain', '"mismatch counted"', true],
    ]);
  });

  it('steps numbers with the arrow keys, and undoes a key that was held as one step', async () => {
    const page = await lab.open({ link: linkTo({ ...DIPOLE, name: '7', frequency: 2.4e9 }) });
    async function after(name, ...keys) {
      for (const key of keys) await field(page, name).press(key);
      return valueOf(page, name);
    }
    expect(await after('Feed length', 'ArrowUp', 'Shift+ArrowUp', 'Alt+ArrowDown')).toBe('0.609');
    expect(await after('Feed x', 'ArrowDown', 'ArrowDown', 'ArrowDown')).toBe('-0.1');
    expect(await after('Feed phase', 'ArrowDown')).toBe('-1');
    expect(await after('Feed voltage', 'ArrowDown', 'ArrowDown', 'ArrowUp')).toBe('0.9');
    expect(await after('Scene name', 'ArrowUp')).toBe('7');
    expect(await after('Frequency', 'ArrowUp')).toBe('2.5 GHz');
    for (let repeat = 0; repeat < 3; repeat++) await page.keyboard.down('ArrowUp');
    await page.keyboard.up('ArrowUp');
    expect(await valueOf(page, 'Frequency')).toBe('2.8 GHz');
    expect(await after('Frequency', 'Control+Z')).toBe('2.5 GHz');
    await settled(page);
    expect(await page.locator('.subcaption').textContent()).toMatch(/900\smV at the feed/);
  });

  it('explains a bad value of every field in the page’s words', async () => {
    const scene = parseScene({
      ...findPreset('cassegrain').scene,
      planeWave: { theta: 90, phi: 90 },
      feeds: [{ position: [0, 3, 0] }],
      solver: SMALL.solver,
    });
    const page = await lab.open({ link: linkTo(scene), wait: false });
    const faultAfter = async (name, text) => {
      await enter(page, name, text);
      const fault = await faultOf(page, name);
      await field(page, name).press('Escape');
      return fault;
    };
    expect(await faultAfter('Feed gap', '0.6')).toMatch(/^Feed 1’s gap is 0\.6; it must be shorter/);
    expect(await faultAfter('Horn y', '-6')).toMatch(/^Horn 1’s position is .* crosses the mirror/);
    expect(await faultAfter('Second mirror eccentricity', '0.5')).toBe(
      'The second mirror’s eccentricity is "0.5"; it must be over 1 for this hyperboloid.',
    );
    expect(await faultAfter('Feed length', 'feeds[0].gap')).toMatch(/^Feed 1’s length: "feeds\[0]\.gap" is not/);

    const faults = await page.locator('.scene-form').evaluate(async (form) => {
      for (const folded of form.querySelectorAll('details')) folded.open = true;
      const found = [];
      for (const input of form.querySelectorAll('input[type="text"]')) {
        if (!input.checkVisibility()) continue;
        input.value = '-1e30'.padEnd(300);
        input.dispatchEvent(new Event('change'));
        await new Promise(setTimeout);
        found.push(form.querySelector('.fault:not(:empty)').textContent.replace(/"[^"]*"/g, ''));
        input.dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape' }));
        await new Promise(setTimeout);
      }
      return found;
    });
    expect(faults.length).toBeGreaterThan(35);
    expect(faults.filter((fault) => /^[a-z]|[a-z][A-Z][a-z]{3}|\w\[\d|[a-z]\.[a-z]|subreflector/.test(fault))).toEqual(
      [],
    );
  });

  it('numbers the feeds on the map, together where they fall together', async () => {
    const feeds = [-0.7, 0, 0.7].map((z) => ({ position: [0, 0, z] }));
    const page = await lab.open({ link: linkTo(parseScene({ ...DIPOLE, feeds })) });
    const names = () => page.locator('.marker.feed .name').allTextContents();
    expect(await names()).toEqual(['', '', 'Feeds 1–3']);
    await choose(page, 'Side');
    await eventually(names).toEqual(['Feed 1', 'Feed 2', 'Feed 3']);
  });

  it('shows a tapped probe’s value on the map of a phone', async () => {
    const page = await lab.open({ link: linkTo(DIPOLE), ...PHONE });
    const { box } = await mapView(page);
    const tip = page.getByTestId('hover');
    const spots = [0.55, 0.1].map((share) => [box.x + share * box.width, box.y + 0.25 * box.height]);
    for (const index of [0, 1, 0]) {
      await page.touchscreen.tap(...spots[index]);
      const listed = page.getByTestId('probe').nth(index).locator('summary strong');
      const value = quantityIn(await listed.textContent());
      await eventually(async () => (await tip.isVisible()) && quantityIn(await tip.textContent())).toBe(value);
      const { x, y, width, height } = await tip.boundingBox();
      expect(x >= box.x && x + width <= box.x + box.width && y + height <= PHONE.viewport.height).toBe(true);
    }
    expect(await page.getByTestId('probe').count()).toBe(2);
  });

  it('counts a deep zoom from the edge, and keeps it when the plane turns or slides', async () => {
    // The edge's y, x²/4f − f, is no round number.
    const scene = { ...SMALL, mirror: { ...SMALL.mirror, focalLength: 1.1 } };
    const y = (x) => (x * x) / 4.4 - 1.1;
    const page = await lab.open({ link: linkTo(scene, { centre: [0.8 + 2e-6, y(0.8) - 1e-6], span: 1e-5 }) });
    const expectView = async (centre, ...titles) => {
      const view = await mapView(page);
      expect(view.span / 1e-5).toBeCloseTo(1, 6);
      view.centre.forEach((at, axis) => expect(at).toBeCloseTo(centre[axis], 9));
      expect(await titlesOf(page)).toEqual(titles);
      return view;
    };
    const fromEdge = (axis) => `${axis} from the edge (10⁻⁶ λ)`;
    const view = await expectView([0.8 + 2e-6, y(0.8) - 1e-6], fromEdge('x'), fromEdge('y'));
    const zero = await page.locator('.axis-v .tick-label', { hasText: /^0$/ }).boundingBox();
    expect(Math.abs(zero.y + zero.height / 2 - view.toPage([0.8, y(0.8)])[1])).toBeLessThan(3);

    await choose(page, 'Front');
    await settled(page);
    expect((await mapView(page)).centre).toEqual([expect.closeTo(0.8, 12), 0]);
    expect(await titlesOf(page)).toEqual([fromEdge('x'), 'z (10⁻⁶ λ)']);
    await choose(page, 'Top');
    await expectView([0.8, y(0.8)], fromEdge('x'), fromEdge('y'));

    await page.goto(
      page.url().split('#')[0] + linkTo(scene, { plane: { axis: 'x', position: 0 }, centre: [y(0), 0.6], span: 1e-5 }),
    );
    await eventually(() => titlesOf(page)).toContain(fromEdge('z'));
    await enter(page, 'Position of the plane', '0.5');
    await expectView([y(0.5), 0.6], fromEdge('y'), fromEdge('z'));
  });

  it('saves a picture for print: the same map, with dark type on white', async () => {
    const page = await lab.open({ link: linkTo(DIPOLE) });
    const whole = await page.locator('.map').boundingBox();
    const caption = await page.locator('.caption').boundingBox();
    const line = Array.from({ length: 200 }, (_, x) => [
      2 * (caption.x - whole.x) + x,
      2 * (caption.y - whole.y) + caption.height,
    ]);
    const read = async (item) => {
      const { name, bytes } = await downloadFrom(page, () => fromMenu(page, 'files', item));
      const [corner, field, ...type] = await coloursIn(page, bytes, [[1, 1], [400, 300], ...line]);
      return { name, corner, field, darkest: Math.min(...type.flat()) };
    };
    const [print, screen] = [await read('Save picture for print'), await read('Save picture')];
    expect(print).toMatchObject({ name: 'mirrorfield-print.png', corner: [255, 255, 255], field: screen.field });
    expect(print.darkest).toBeLessThan(40);
    expect(Math.max(...screen.corner)).toBeLessThan(40);
  });
});
