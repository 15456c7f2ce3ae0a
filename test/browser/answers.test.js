// A figure is never shown under a question that it does not answer. The tests hold the answers back at the socket.
import { expect, it } from 'vitest';
import { findPreset } from '../../shared/scene/presets.ts';
import { choose, enter, eventually, fromMenu, mapView, nextFrame, numbersIn, press, wiretap } from './actions.js';
import { ACCURATE, browserSuite, linkTo, settled, SMALL } from './harness.js';

const PRESET = findPreset('dipole');
const PROBES = [{ position: [0.5, 1, 0] }, { position: [-1, 2, 0] }];
const CUT = [
  [-1, 1, 0],
  [1, 1, 0],
];
const FIGURES = {
  edge: '[data-testid="exponents"] dd',
  probes: '[data-testid="probe"] strong',
  cut: '[data-testid="cut-chart"] .tick-label',
  pattern: '[data-testid="pattern"] .aside, [data-testid="polarization"] dd',
  currents: '[data-testid="currents"] .tick-label',
  match: '[data-testid="totals"] dd, [data-testid="feeds"] td',
  sweep: '#panel-sweep .tick-label',
  key: '.key-figures dd',
};

const inSight = (page, figure) => page.locator(FIGURES[figure]).filter({ visible: true }).allTextContents();
const chooseEdge = (page, label) => page.getByLabel('Edge or corner').selectOption({ label });

browserSuite('questions and their answers', [], (lab) => {
  async function open(panel, scene = SMALL, options = {}) {
    const tap = wiretap();
    const link = linkTo(scene, { panel, probes: PROBES, cut: CUT });
    return { tap, page: await lab.open({ link, prepare: tap.prepare, ...options }) };
  }

  async function moveFeed(page) {
    const tab = await page.locator('.tab[aria-expanded="true"]').textContent();
    await press(page, 'Scene');
    await enter(page, 'Feed y', '0.2');
    await press(page, tab);
  }

  it.each([
    ['edge', 'another edge', (page) => chooseEdge(page, 'Top corner at +x')],
    ['probes', 'another part of the field', (page) => choose(page, 'Mirror only')],
    ['cut', 'another end', (page) => enter(page, 'To B', '3, 4, 0')],
    ['pattern', 'another angle', (page) => enter(page, 'Cut at θ', '60')],
    ['pattern', 'another scene', moveFeed],
    ['currents', 'another scene', moveFeed],
    ['match', 'another scene', moveFeed],
  ])('shows nothing in the %s panel for %s until its answer comes', async (panel, _, change) => {
    const { page, tap } = await open(panel);
    const before = await inSight(page, panel);
    expect(before).not.toEqual([]);
    tap.holding = true;
    await change(page);
    expect(await inSight(page, panel)).toEqual([]);
    tap.release();
    await settled(page);
    expect(await inSight(page, panel)).not.toEqual([]);
    expect(await inSight(page, panel)).not.toEqual(before);
  });

  it('does not put the last scene’s figures under another preset’s name, on the workbench or a display', async () => {
    const { page, tap } = await open('scene', SMALL, { path: '/?room=names' });
    const wallTap = wiretap();
    const wall = await lab.open({ path: '/display?room=names', prepare: wallTap.prepare });
    expect(await inSight(wall, 'key')).toHaveLength(4);
    tap.holding = wallTap.holding = true;
    await fromMenu(page, 'presets', PRESET.title);
    await eventually(() => wallTap.holds('state')).toBe(true);
    wallTap.deliverThrough('state');
    await wall.getByRole('heading', { name: PRESET.title }).waitFor();
    expect([await inSight(page, 'key'), await inSight(wall, 'key')]).toEqual([[], []]);
  });

  it('answers the edge that an undo brings back, although the scene is then another object', async () => {
    const { page, tap } = await open('scene', ACCURATE);
    await page.getByText('Plane wave, solver and name').click();
    await enter(page, 'Scene name', 'Named');
    await press(page, 'Edge');
    await chooseEdge(page, 'Top corner at +x');
    await settled(page);

    // The answer overtakes the echo of the undo, as it does when the undo has to wait for its turn.
    tap.holding = true;
    await press(page, 'Undo');
    await eventually(() => tap.holds('state')).toBe(true);
    await eventually(() => tap.holds('probe')).toBe(true);
    tap.held.sort((a, b) => String(a).startsWith('{"type":"state"') - String(b).startsWith('{"type":"state"'));
    tap.release();
    await settled(page);
    expect(await page.getByLabel('Edge or corner').inputValue()).toBe('0,1');
    expect(numbersIn((await inSight(page, 'edge'))[0])[0]).toBeCloseTo(-0.5, 2);
  });

  it('chooses the ring that is pressed, however long the press lasts', async () => {
    const { page } = await open('edge');
    const { toPage } = await mapView(page);
    for (const side of [-1, 1, -1]) {
      await page.mouse.move(...toPage([0.8 * side, -0.84]));
      await page.mouse.down();
      await nextFrame(page);
      await page.mouse.up();
      await nextFrame(page);
      expect(await page.locator('.marker.probe').count()).toBe(PROBES.length);
      expect(await page.getByLabel('Edge or corner').inputValue()).toBe(`${side},0`);
      expect(await page.locator('.marker.rim:focus').getAttribute('aria-label')).toBe('The chosen edge');
    }
  });

  it('keeps every figure in its place while a feed is dragged, on the workbench and a display', async () => {
    const { page, tap } = await open('probes', SMALL, { path: '/?room=drag' });
    const wallTap = wiretap();
    const wall = await lab.open({ path: '/display?room=drag', prepare: wallTap.prepare });
    const read = () => Promise.all([page, wall].flatMap((one) => [inSight(one, 'probes'), inSight(one, 'key')]));
    const [before, box] = [await read(), await page.locator('.probe-list').boundingBox()];
    const { toPage } = await mapView(page);

    tap.holding = wallTap.holding = true;
    await page.mouse.move(...toPage([0.2, 0]));
    await page.mouse.down();
    await page.mouse.move(...toPage([0.5, 0.3]), { steps: 3 });
    await eventually(() => wallTap.holds('state')).toBe(true);
    wallTap.deliverThrough('state');
    await wall.locator('.display-probes[aria-busy="true"]').waitFor();
    expect([await read(), await page.locator('.probe-list').boundingBox()]).toEqual([before, box]);

    await page.mouse.up();
    for (const one of [tap, wallTap]) one.release();
    await settled(page);
    expect(await inSight(page, 'probes')).not.toEqual(before[0]);
  });

  it('lets the cuts through the peak trail a drag, and then brings them to the new peak', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { panel: 'pattern', cuts: 'peak' }) });
    const [{ toPage }, before] = [await mapView(page), await inSight(page, 'pattern')];
    const standings = await page.getByTestId('pattern').evaluateHandle((element) => {
      const seen = new Set();
      new MutationObserver(() => seen.add(element.dataset.answer)).observe(element, { attributes: true });
      return seen;
    });
    await page.mouse.move(...toPage([0.2, 0]));
    await page.mouse.down();
    await page.mouse.move(...toPage([-0.3, 0.2]), { steps: 5 });
    await page.mouse.up();
    await settled(page);
    const [[around, over], [, , gain]] = [await inSight(page, 'pattern'), await inSight(page, 'key')];
    expect(await standings.evaluate((seen) => [...seen].sort())).toEqual(['current', 'trailing']);
    expect([around.startsWith(gain), over.startsWith(gain), around === before[0]]).toEqual([true, true, false]);
  });

  it('drops the value under the pointer when the scene is undone', async () => {
    const { page, tap } = await open('scene');
    await enter(page, 'Feed y', '0.2');
    await page.locator('.plot').focus();
    await page.mouse.move(...(await mapView(page)).toPage([-1, 0.7]));
    await settled(page);
    const value = page.getByTestId('hover').locator('strong');
    await value.waitFor();
    const before = await value.textContent();
    tap.holding = true;
    await page.keyboard.press('Control+z');
    expect(await value.isVisible()).toBe(false);
    tap.release();
    await value.waitFor();
    expect(await value.textContent()).not.toBe(before);
  });

  it('shows a sweep only under its own band, and runs it again if the connection cuts it short', async () => {
    const { page, tap } = await open('sweep');
    await enter(page, 'Points', '2');
    tap.holding = true;
    await press(page, 'Run the sweep');
    await eventually(() => tap.holds('sweep')).toBe(true);
    await tap.cut();
    await page.getByText('2 of 2 points').waitFor();
    const drawn = await inSight(page, 'sweep');
    expect(drawn).not.toEqual([]);

    await enter(page, 'Points', '3');
    expect(await inSight(page, 'sweep')).toEqual([]);
    await enter(page, 'Points', '2');
    expect(await inSight(page, 'sweep')).toEqual(drawn);
  });

  it('asks again for an answer that was lost with the connection', async () => {
    const { page, tap } = await open('pattern');
    tap.holding = true;
    await enter(page, 'Cut at θ', '60');
    await eventually(() => tap.holds('pattern')).toBe(true);
    await tap.cut();
    await page.getByText('F(60°, φ)').waitFor();
  });
});
