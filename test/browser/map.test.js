import { range, rgb } from 'd3';
import { expect, it } from 'vitest';
import { PALETTES } from '../../client/map/palettes.ts';
import { decodeFrame, encodeFrame } from '../../shared/wire/protocol.ts';
import {
  choose,
  coloursIn,
  enter,
  eventually,
  fieldMap,
  mapView,
  nextFrame,
  numbersIn,
  picture,
  press,
  wiretap,
} from './actions.js';
import { ACCURATE, browserSuite, linkTo, settled, SMALL } from './harness.js';

/** Places on the map, as shares of its width and height, that no control covers. */
const SPOTS = [
  [0.12, 0.2],
  [0.3, 0.45],
  [0.47, 0.14],
  [0.72, 0.3],
  [0.2, 0.7],
];

const modulus = (...parts) => Math.hypot(...parts.flat(2));
const decibels = (value) => 20 * Math.log10(value);
function powerFlow({ E, H }) {
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
  return [dot(E[1], H[2]) - dot(E[2], H[1]), dot(E[2], H[0]) - dot(E[0], H[2]), dot(E[0], H[1]) - dot(E[1], H[0])].map(
    (twice) => twice / 2,
  );
}

function placeOnBar(palette, [r, g, b]) {
  const distance = (step) => {
    const colour = rgb(PALETTES[palette](step / 1000));
    return Math.hypot(colour.r - r, colour.g - g, colour.b - b);
  };
  const best = range(1001).reduce((a, step) => (distance(step) < distance(a) ? step : a));
  expect(distance(best)).toBeLessThan(4);
  return best / 1000;
}

async function spotsOn(page) {
  const view = await mapView(page);
  const { x, y, width, height } = view.box;
  const pixels = SPOTS.map(([across, down]) => [Math.round(x + across * width), Math.round(y + down * height)]);
  return { pixels, points: pixels.map((pixel) => view.toPlane(pixel.map((edge) => edge + 0.5))) };
}

/** Compares what a screenshot shows with values in the colour bar's unit, to 1 % of the bar. */
async function expectColours(page, palette, values) {
  await settled(page);
  const [low, high] = (await mapView(page)).range;
  const showMarks = (shown) =>
    page.locator('.map-overlay').evaluate(({ style }, shown) => (style.opacity = +shown), shown);
  await showMarks(false);
  const colours = await coloursIn(page, await page.screenshot(), (await spotsOn(page)).pixels);
  await showMarks(true);
  const expected = values.map((value) => Math.min(Math.max((value - low) / (high - low), 0), 1));
  expect(expected.filter((place) => place > 0.02 && place < 0.98).length).toBeGreaterThanOrEqual(3);
  colours.forEach((colour, index) =>
    expect(Math.abs(placeOnBar(palette, colour) - expected[index])).toBeLessThan(0.01),
  );
}

const frames = (tap) => tap.held.filter((message) => typeof message !== 'string').map((data) => decodeFrame(data));

browserSuite('the map', [], (lab) => {
  const probe = async (points, ...flags) =>
    (await lab.commandLine('probe', SMALL, ...points.flatMap((point) => ['--at', point.join()]), ...flags)).points;

  it('streams: a marked draft with the cost, then tiles one by one, under colours that hold still', async () => {
    const tap = wiretap();
    const page = await lab.open({ link: linkTo(ACCURATE), prepare: tap.prepare });
    tap.holding = true;
    await enter(page, 'Mirror width', '2.3');
    await eventually(() => tap.holds('complete')).toBe(true);
    expect(frames(tap)[0]).toMatchObject({ address: null, draft: true });

    const steps = [];
    for (const message of tap.held.splice(0)) {
      tap.deliver(message);
      await nextFrame(page);
      const step = await fieldMap(page).evaluate(({ dataset }) => ({
        ...dataset,
        draft: document.querySelector('.banner.draft').checkVisibility(),
        progress: document.querySelector('.progress').textContent,
      }));
      steps.push({ ...step, frame: typeof message !== 'string' });
    }
    tap.release();
    await settled(page);

    expect([...new Set(steps.map(({ state }) => state))]).toEqual(['solving', 'streaming', 'complete']);
    expect(steps.some(({ progress }) => /\d unknowns, (under|about) \d+ s, [\d.]+\s[kMG]B/.test(progress))).toBe(true);
    const painted = steps.slice(steps.findIndex(({ frame }) => frame));
    const counts = [...new Set(painted.map(({ tiles }) => Number(tiles)))];
    expect(counts).toEqual(range(steps.filter(({ frame }) => frame).length));
    expect(counts.length).toBeGreaterThan(4);
    expect(new Set(painted.map((step) => step.range)).size).toBe(1);
    expect([painted[0].draft, painted.at(-1).draft]).toEqual([true, false]);
    expect(steps.slice(0, -painted.length).filter(({ draft }) => draft)).toEqual([]);
  });

  it('promises no exact picture over the draft of a scene that has been left', async () => {
    const tap = wiretap();
    const page = await lab.open({ prepare: tap.prepare });
    const banner = page.getByText('Draft picture');
    tap.holding = true;
    await choose(page, 'Fine');
    await eventually(() => frames(tap).length).toBeGreaterThan(0);
    tap.held.splice(0, tap.held.findIndex((message) => typeof message !== 'string') + 1).forEach(tap.deliver);
    await banner.waitFor();
    await enter(page, 'Feed x', '0.3');
    const isState = (message) => typeof message === 'string' && JSON.parse(message).scene?.feeds[0].position[0] === 0.3;
    await eventually(() => tap.held.some(isState)).toBe(true);
    tap.deliver(tap.held.find(isState));
    await banner.waitFor({ state: 'hidden' });
  });

  it('never draws a tile of an earlier scene or of another plane', async () => {
    const tap = wiretap();
    const page = await lab.open({ prepare: tap.prepare });
    tap.holding = true;
    await enter(page, 'Feed x', '0.4');
    await eventually(() => tap.holds('complete')).toBe(true);
    const earlier = frames(tap);
    tap.release();
    tap.holding = true;
    await enter(page, 'Feed x', '-0.4');
    await eventually(() => tap.holds('complete')).toBe(true);
    const [{ sceneId }] = frames(tap);
    tap.release();
    await settled(page);

    const before = await picture(page);
    const tiles = earlier.filter(({ address }) => address);
    const elsewhere = tiles.map((tile) => ({ ...tile, sceneId, plane: { axis: 'z', position: 1 } }));
    for (const frame of [...earlier, ...elsewhere]) tap.deliver(Buffer.from(encodeFrame(frame)));
    tap.deliver(JSON.stringify({ type: 'audience', count: 8 }));
    await eventually(() => page.locator('.count').textContent()).toBe('7');
    await nextFrame(page);
    expect((await picture(page)) === before).toBe(true);
  });

  it('draws every quantity in the colours of the command line’s values', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { pausedAt: 60 }) });
    const points = (await spotsOn(page)).points.map(([x, y]) => [x, y, 0]);
    const [total, mirror] = await Promise.all([probe(points), probe(points, '--part', 'mirror')]);
    const component = page.getByLabel('Field component');

    await expectColours(
      page,
      'inferno',
      total.map(({ magnitude }) => decibels(magnitude)),
    );
    await expect(page.locator('.subcaption').textContent()).resolves.toMatch(/^Peak values, for 1\sV at the feed$/);
    await choose(page, 'Mirror only');
    await expectColours(
      page,
      'inferno',
      mirror.map(({ magnitude }) => decibels(magnitude)),
    );
    await choose(page, 'Total');
    await component.selectOption('Hy');
    await expectColours(
      page,
      'inferno',
      total.map(({ H }) => decibels(modulus(H[1]))),
    );
    await component.selectOption('Ez');
    await choose(page, 'Phase');
    await expectColours(
      page,
      'cyclic',
      total.map(({ E: [, , [re, im]] }) => (Math.atan2(im, re) * 180) / Math.PI),
    );
    await choose(page, 'Wave');
    await expectColours(
      page,
      'diverging',
      total.map(({ E: [, , [re, im]] }) => re / 2 - (im * Math.sqrt(3)) / 2),
    );

    await choose(page, 'Power flow');
    await settled(page);
    const arrows = page.locator('.core.flow');
    const shafts = [...(await arrows.getAttribute('d')).matchAll(/M([^LM]+)L([^LM]+)(?=M)/g)].map(([shaft]) =>
      numbersIn(shaft),
    );
    const view = await mapView(page);
    const chosen = [0.15, 0.5, 0.85].map((share) => shafts[Math.floor(share * shafts.length)]);
    const middles = chosen.map(([x0, y0, x1, y1]) => [
      ...view.toPlane([view.box.x + (x0 + x1) / 2, view.box.y + (y0 + y1) / 2]),
      0,
    ]);
    (await probe(middles)).map(powerFlow).forEach(([Sx, Sy], index) => {
      const [x0, y0, x1, y1] = chosen[index];
      expect((Sx * (x1 - x0) - Sy * (y1 - y0)) / Math.hypot(Sx, Sy) / Math.hypot(x1 - x0, y1 - y0)).toBeGreaterThan(
        0.99,
      );
    });
    await expectColours(
      page,
      'viridis',
      total.map((point) => 10 * Math.log10(modulus(powerFlow(point)))),
    );
  });

  it('shows no seam between tiles, and is as sharp as the screen', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { centre: [3, 3], span: 3.3 }), deviceScaleFactor: 2 });
    const { width, transparent, roughest } = await page.locator('.plot canvas').evaluate((canvas) => {
      const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const lightness = (pixel) => data[4 * pixel] + data[4 * pixel + 1] + data[4 * pixel + 2];
      const bend = (pixel, step) => Math.abs(lightness(pixel - step) - 2 * lightness(pixel) + lightness(pixel + step));
      let [transparent, roughest] = [0, 0];
      for (let pixel = width; pixel < width * (height - 1); pixel++) {
        if (data[4 * pixel + 3] < 255) transparent++;
        if ((pixel + 1) % width > 1) roughest = Math.max(roughest, bend(pixel, 1), bend(pixel, width));
      }
      return { width, transparent, roughest };
    });
    expect(width).toBe(Math.round(2 * (await mapView(page)).box.width));
    expect(Number(await fieldMap(page).getAttribute('data-tiles'))).toBeGreaterThan(8);
    expect(transparent).toBe(0);
    // Neighbouring colours of the palette differ by up to 6 in this sum.
    expect(roughest).toBeLessThanOrEqual(12);
  });

  it('plays the wave from one complex channel, with no further request', async () => {
    const tap = wiretap();
    const page = await lab.open({ prepare: tap.prepare });
    await choose(page, 'Wave');
    await settled(page);
    expect(tap.sent.findLast(({ type }) => type === 'view').view.channels).toEqual(['Ez']);

    tap.sent.length = 0;
    const seen = new Set();
    await eventually(async () => seen.add(await picture(page)).size).toBeGreaterThan(3);
    expect(tap.sent.filter(({ type }) => type !== 'ping')).toEqual([]);

    await press(page, 'Pause the wave');
    await nextFrame(page);
    const paused = await picture(page);
    await nextFrame(page);
    expect((await picture(page)) === paused).toBe(true);
  });

  it('cuts along any of the three planes, and the sketch follows', async () => {
    const page = await lab.open();
    const sketchedPlane = () => page.locator('.sketch-plane').getAttribute('d');
    const sketches = new Set([await sketchedPlane()]);
    const cuts = [
      ['Side', '0,35', (u, v) => [0.35, u, v], ['y (λ)', 'z (λ)']],
      ['Front', '0.6', (u, v) => [u, 0.6, v], ['x (λ)', 'z (λ)']],
    ];
    for (const [name, position, inSpace, titles] of cuts) {
      await choose(page, name);
      await enter(page, 'Position of the plane', position);
      const probes = await probe((await spotsOn(page)).points.map((point) => inSpace(...point)));
      await expectColours(
        page,
        'inferno',
        probes.map(({ magnitude }) => decibels(magnitude)),
      );
      expect(await page.locator('.axis-u .axis-title, .axis-v .axis-title').allTextContents()).toEqual(titles);
      sketches.add(await sketchedPlane());
    }
    await page.getByLabel('Slide the plane').press('ArrowRight');
    await settled(page);
    expect(numbersIn(await page.locator('.caption').textContent())[0]).toBeGreaterThan(0.6);
    expect(sketches.add(await sketchedPlane()).size).toBe(4);
  });

  it('zooms by the wheel to 1e-5 λ around an edge, with true detail, short labels and a scale bar', async () => {
    const page = await lab.open({ link: linkTo(SMALL, { centre: [0.8, -0.84] }) });
    const edge = [0.8, 0.8 ** 2 / 4 - 1];
    const [x, y] = (await mapView(page)).toPage(edge);
    await page.mouse.move(x + 5, y - 4);
    while ((await mapView(page)).span > 1e-5) await page.mouse.wheel(0, -500);
    await page.mouse.move(0, 0);

    const view = await mapView(page);
    view.toPage(edge).forEach((coordinate, axis) => expect(coordinate).toBeCloseTo([x, y][axis], 1));
    const probes = await probe((await spotsOn(page)).points.map((point) => [...point, 0]));
    await expectColours(
      page,
      'inferno',
      probes.map(({ magnitude }) => decibels(magnitude)),
    );
    expect(await page.locator('.axis-v .axis-title').textContent()).toBe('y from the edge (10⁻⁶ λ)');
    for (const label of await page.locator('.axis-u .tick-label').allTextContents())
      expect(label.length).toBeLessThan(5);
    expect(await page.locator('.scale-bar').textContent()).toMatch(/10⁻[⁶⁷]\sλ$/);
  });

  it('lets the colour range be locked, set and made automatic again', async () => {
    const page = await lab.open();
    const automatic = (await mapView(page)).range;
    await page.getByText('Colours').click();
    await choose(page, 'Locked');
    await enter(page, 'Feed voltage', '10');
    await settled(page);
    expect((await mapView(page)).range).toEqual(automatic);

    await page.getByText('Colours').click();
    await choose(page, 'Automatic');
    expect((await mapView(page)).range).toEqual(automatic.map((end) => end + 20));
    await choose(page, 'Linear');
    await enter(page, 'Top', '7,5');
    await enter(page, 'Bottom', '9');
    expect(await page.locator('.colours .fault').allTextContents()).toContain(
      'The bottom, 9, must lie under the top, 7.5.',
    );
    expect((await mapView(page)).range).toEqual([0, 7.5]);
    await page.getByText('Colours').click();
    const probes = await probe((await spotsOn(page)).points.map((point) => [...point, 0]));
    await expectColours(
      page,
      'inferno',
      probes.map(({ magnitude }) => 10 * magnitude),
    );
  });

  it('says that a component is zero by symmetry, rather than enlarging rounding noise', async () => {
    const page = await lab.open({ link: linkTo({ ...SMALL, mirror: null }, { channel: 'Hz' }) });
    expect(await fieldMap(page).textContent()).toContain('|Hz| is zero on this plane');
    await page.getByLabel('Field component').selectOption('Hx');
    await settled(page);
    expect(await fieldMap(page).textContent()).not.toContain('zero');
  });
});
