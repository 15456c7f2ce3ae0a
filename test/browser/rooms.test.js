import { encode } from 'uqr';
import { expect, it } from 'vitest';
import { PRESETS } from '../../shared/scene/presets.ts';
import { choose, coloursIn, enter, eventually, field, fieldMap, mapView, picture, press, wiretap } from './actions.js';
import { browserSuite, LAB_HOST, linkTo, PHONE, settled, SMALL } from './harness.js';

const TOKEN = 'a-token-for-these-tests';
const WALL = { viewport: { width: 960, height: 540 } };

/** What must agree between the pages of a room. */
async function shown(page) {
  await settled(page);
  const { centre, span } = await mapView(page);
  return {
    frame: [...centre, span].map((value) => Number(value.toFixed(9)) + 0),
    texts: await page
      .locator('[data-testid="scene-title"], .caption, [data-testid="probe"] strong, .key-figures dd')
      .allTextContents(),
  };
}

const agree = (follower, presenter) =>
  eventually(async () => JSON.stringify(await shown(follower)) === JSON.stringify(await shown(presenter))).toBe(true);

browserSuite('rooms and displays', ['--token', TOKEN, '--allow-host', LAB_HOST, '--tour-seconds', '1'], (lab) => {
  const presenterIn = (room, options) =>
    lab.open({ host: LAB_HOST, path: `/?room=${room}&token=${TOKEN}`, ...options });
  const displayIn = (room, options) => lab.open({ host: LAB_HOST, path: `/display?room=${room}`, ...WALL, ...options });
  const health = async () => (await fetch(new URL('/healthz', lab.url()))).json();

  it('shows the presenter’s scene, view and probes on a wall and a phone, and leaves other rooms alone', async () => {
    const presenter = await presenterIn('hall');
    const followers = [await displayIn('hall'), await displayIn('hall', PHONE)];
    const neighbour = await presenterIn('annex');
    const untouched = [await shown(neighbour), await picture(neighbour)];
    expect(await presenter.evaluate(() => isSecureContext)).toBe(false);

    await enter(presenter, 'Scene name', '<i>Demo</i>');
    await enter(presenter, 'Focal length', '1.3');
    await choose(presenter, 'Power flow');
    await press(presenter, 'Zoom in');
    await fieldMap(presenter).click({ position: { x: 150, y: 90 } });
    for (const follower of followers) await agree(follower, presenter);
    expect((await shown(followers[0])).texts).toEqual(
      expect.arrayContaining(['<i>Demo</i>', expect.stringMatching(/V\/m$/)]),
    );
    expect(await followers[0].locator('button, input, select, a').filter({ visible: true }).count()).toBe(0);

    // Were the map's size to depend on its progress, each completion would start a new view.
    const resting = await fieldMap(followers[1]).boundingBox();
    await followers[1].getByTestId('progress').evaluate(({ dataset }) => (dataset.phase = 'streaming'));
    expect(await fieldMap(followers[1]).boundingBox()).toEqual(resting);

    await press(presenter, 'Pattern');
    await enter(presenter, 'Cut at θ', '110');
    await followers[0].getByText('F(110°, φ)').waitFor();
    expect([await shown(neighbour), (await picture(neighbour)) === untouched[1]]).toEqual([untouched[0], true]);
  });

  it('gives a late joiner the picture from the cache', async () => {
    await presenterIn('late', { link: linkTo({ ...SMALL, frequency: 1e9 }) });
    const first = await displayIn('late');
    const before = await health();
    const second = await displayIn('late');
    const after = await health();
    expect((await picture(second)) === (await picture(first))).toBe(true);
    expect([after.engine.solves, after.tiles.computed]).toEqual([before.engine.solves, before.tiles.computed]);
    expect(before.tiles.computed).toBeGreaterThan(0);
  });

  it('fills a 4K wall with large type', async () => {
    await presenterIn('wall', { link: linkTo({ ...SMALL, mirror: null }, { show: 'wave', pausedAt: 0 }) });
    const wall = await displayIn('wall', { viewport: { width: 3840, height: 2160 } });
    const sizes = await wall.evaluate(() =>
      [...document.querySelectorAll('.map text, dt, dd, h1')].map((text) =>
        parseFloat(getComputedStyle(text).fontSize),
      ),
    );
    const { width, height } = await fieldMap(wall).boundingBox();
    expect(Math.min(...sizes)).toBeGreaterThan(34);
    expect(width * height).toBeGreaterThan(0.5 * 3840 * 2160);
  });

  it('shows the view-only link as a QR code, and keeps the token out of the address', async () => {
    const presenter = await presenterIn('qr');
    expect(presenter.url()).not.toContain(TOKEN);
    await presenter.reload();
    await settled(presenter);
    expect(await field(presenter, 'Focal length').isEnabled()).toBe(true);

    await press(presenter, 'Present');
    const link = await presenter.getByTestId('view-link').textContent();
    expect(link).toMatch(/^http:\/\/[^/]+\/display\?room=qr$/);
    const { data, size } = encode(link, { border: 3 });
    const { x, y, width } = await presenter.getByLabel('QR code of the view-only link').boundingBox();
    const centres = data.flatMap((row, j) =>
      row.map((_, i) => [x + (width * (i + 0.5)) / size, y + (width * (j + 0.5)) / size]),
    );
    const colours = await coloursIn(presenter, await presenter.screenshot(), centres.slice(size, -size));
    expect(colours.map(([red]) => red < 128)).toEqual(data.flat().slice(size, -size));
  });

  it('lets a viewer without the token look, zoom and probe, but change nothing', async () => {
    const presenter = await presenterIn('guests');
    const tap = wiretap();
    const viewer = await lab.open({ host: LAB_HOST, path: '/?room=guests', prepare: tap.prepare });
    const before = await shown(presenter);
    expect(await field(viewer, 'Focal length').isDisabled()).toBe(true);

    const { toPage, span } = await mapView(viewer);
    await viewer.mouse.move(...toPage([0.2, 0]));
    await viewer.mouse.down();
    await viewer.mouse.move(...toPage([1, 1]));
    await viewer.mouse.up();
    await press(viewer, 'Zoom in');
    await fieldMap(viewer).click({ position: { x: 150, y: 90 } });
    await viewer.getByTestId('probe').waitFor();
    expect(tap.sent.filter(({ type }) => type === 'present')).toEqual([]);
    expect(await shown(presenter)).toEqual(before);

    await enter(presenter, 'Focal length', '1.4');
    await eventually(() => viewer.getByLabel('Focal length', { exact: true }).inputValue()).toBe('1.4');
    expect((await mapView(viewer)).span).toBeCloseTo(span / 2, 9);
    await press(viewer, 'Clear');
    await press(viewer, 'Follow the presenter');
    await agree(viewer, presenter);
  });

  it('tours the presets when no one presents, and yields when someone does', async () => {
    const presenter = await presenterIn('foyer');
    const display = await displayIn('foyer&tour=now', { wait: false });
    const title = () => display.getByTestId('scene-title').textContent();
    const titles = new Set();
    await eventually(
      async () => PRESETS.filter((preset) => titles.has(preset.title)).length > 1 || !titles.add(await title()),
    ).toBe(true);

    await press(presenter, 'Zoom in');
    await display.getByTestId('tour').waitFor({ state: 'hidden' });
    await agree(display, presenter);
    await press(presenter, 'Present');
    await press(presenter, 'Start the tour');
    await display.getByTestId('tour').waitFor();

    const idle = await displayIn('empty&tour=1', { wait: false });
    await idle.getByTestId('tour').waitFor();
  });

  it('says when the network or the server is lost, reconnects, and restores the presenter’s state', async () => {
    const [presenter, display] = [await presenterIn('storm'), await displayIn('storm')];
    const lost = (page) => page.getByRole('alert').getByText('The connection to the server is lost');
    await enter(presenter, 'Focal length', '1.5');
    await fieldMap(presenter).click({ position: { x: 150, y: 90 } });
    await agree(display, presenter);
    const [state, drawn] = [await shown(presenter), await picture(display)];

    await lab.restart(async () => {
      await Promise.all([presenter, display].map((page) => lost(page).waitFor()));
      expect((await picture(display)) === drawn).toBe(true);
    });
    await eventually(() => shown(display)).toEqual(state);
    expect(await shown(presenter)).toEqual(state);

    // What the presenter does while cut off reaches the room afterwards.
    await presenter.context().setOffline(true);
    await lost(presenter).waitFor();
    await press(presenter, 'Zoom out');
    await presenter.context().setOffline(false);
    await eventually(async () => (await shown(display)).frame[2]).toBeCloseTo(2 * state.frame[2], 6);
    await agree(display, presenter);
    expect(await lost(presenter).count()).toBe(0);
  });
});
