// Nothing that a user has made goes away unasked, and no long wait starts unasked.
import { expect, it } from 'vitest';
import { decodeLink } from '../../client/state/link.ts';
import { health } from '../../scripts/bench/live-client.js';
import { parseScene } from '../../shared/scene/schema.ts';
import {
  enter,
  eventually,
  faultOf,
  field,
  fieldMap,
  fromMenu,
  mapView,
  pinProbe,
  press,
  valueOf,
  wiretap,
} from './actions.js';
import { browserSuite, LAB_HOST, linkTo, settled, SMALL } from './harness.js';

const TOKEN = 'a-token-for-these-tests';
const DIPOLE = { ...SMALL, mirror: null };
/** Off its axis, a dish has no symmetry to use: at a diameter of 27 λ it takes one thread over half a minute. */
const dish = (diameter) =>
  parseScene({
    mirror: { shape: 'paraboloid', focalLength: 13, diameter, offset: 13 },
    feeds: [{ position: [0, 0, 0.1] }],
    solver: { accuracy: 'draft' },
  });

const addressed = (page) => decodeLink(new URL(page.url()).hash);
const probesOn = (page) => page.locator('.probe-title').allTextContents();
const question = (page, name) => page.getByRole('group', { name });

browserSuite('no lost work', ['--token', TOKEN, '--allow-host', LAB_HOST, '--threads', '1'], (lab) => {
  const inRoom = (room, options) => lab.open({ host: LAB_HOST, path: `/?room=${room}&token=${TOKEN}`, ...options });
  const lengthIs = (page, length) => eventually(() => valueOf(page, 'Feed length')).toBe(length);

  it('says when a link in a second tab has replaced the scene, and brings it back or keeps both', async () => {
    const first = await inRoom('tabs', { link: linkTo(DIPOLE) });
    await enter(first, 'Feed length', '0.45');
    await pinProbe(first, '1, 1, 1');
    await press(first, 'Scene');
    await eventually(() => addressed(first).view.probes).toHaveLength(1);
    const second = await inRoom('tabs', { link: linkTo(DIPOLE) });
    await question(first, 'Replaced work').waitFor();
    await enter(second, 'Feed length', '0.6');
    await lengthIs(first, '0.6');

    // All that the other tab did is one step.
    await press(first, 'Undo');
    expect(await valueOf(first, 'Feed length')).toBe('0.45');
    await eventually(() => first.locator('.marker.probe').count()).toBe(1);
    expect(await question(first, 'Replaced work').isVisible()).toBe(false);

    await press(second, 'Bring mine back');
    await lengthIs(first, '0.6');
    await press(first, 'Keep both');
    await first.waitForURL(/room=apart/);
    await settled(first);
    expect([await valueOf(first, 'Feed length'), await valueOf(second, 'Feed length')]).toEqual(['0.45', '0.6']);

    // The work of a tab that has been closed is one undo behind the link.
    await second.close();
    const third = await inRoom('tabs', { link: linkTo(DIPOLE) });
    await press(third, 'Undo');
    expect(await valueOf(third, 'Feed length')).toBe('0.6');
  });

  it('keeps a student’s probes when they follow the presenter, and through other units and presets', async () => {
    const presenter = await inRoom('class', { link: linkTo(DIPOLE, { probes: [{ position: [1, 0, 0] }] }) });
    const student = await lab.open({ host: LAB_HOST, path: '/?room=class' });
    const pins = (...texts) =>
      eventually(() => probesOn(student)).toEqual(texts.map((text) => text.replace(/ (\S+)$/, '\u00a0$1')));
    await pinProbe(student, '0, 2, 0');
    await press(student, 'Follow the presenter');
    await pins('(1, 0, 0) λ', '(0, 2, 0) λ');

    await pinProbe(presenter, '3, 0, 0');
    await pins('(1, 0, 0) λ', '(3, 0, 0) λ', '(0, 2, 0) λ');
    await press(presenter, 'Clear');
    await press(presenter, 'Scene');
    await presenter.getByLabel('Units of length').selectOption('cm');
    await pins('(0, 200, 0) cm');
    await fromMenu(presenter, 'presets', 'Lone dipole');
    await pins('(0, 2, 0) λ');
    expect(await presenter.locator('.marker.probe').count()).toBe(0);
  });

  it('goes back and forward through the changes, and not through each look around', async () => {
    const page = await inRoom('history', { link: linkTo(DIPOLE) });
    await enter(page, 'Feed length', '0.45');
    await eventually(() => addressed(page).scene.feeds[0].length).toBe(0.45);
    const { span } = await mapView(page);
    await press(page, 'Zoom in');
    await eventually(() => addressed(page).view.span).toBeCloseTo(span / 2, 9);
    await fromMenu(page, 'presets', 'Lone dipole');
    await eventually(() => addressed(page).view.preset).toBe('dipole');

    await page.goBack();
    await lengthIs(page, '0.45');
    expect((await mapView(page)).span).toBeCloseTo(span / 2, 9);
    await page.goBack();
    await lengthIs(page, '0.5');
    await settled(page);
    await page.goForward();
    await page.goForward();
    await eventually(() => page.getByTestId('scene-title').textContent()).toBe('Lone dipole');
  });

  it('undoes from within a field: first the typing, or a refused entry, and then the scene', async () => {
    const tap = wiretap();
    const page = await inRoom('fields', { link: linkTo(DIPOLE), prepare: tap.prepare });
    const presented = () => tap.sent.findLast(({ type }) => type === 'present').scene.feeds[0].length;
    const undo = () => page.keyboard.press('Control+Z');
    await enter(page, 'Feed length', '0.45');
    await enter(page, 'Position of the plane', '0.3');
    await undo();
    expect([await valueOf(page, 'Position of the plane'), await valueOf(page, 'Feed length')]).toEqual(['0', '0.45']);

    await enter(page, 'Feed length', '-1');
    await undo();
    expect([await valueOf(page, 'Feed length'), await faultOf(page, 'Feed length')]).toEqual(['0.45', '']);
    await field(page, 'Feed length').press('7');
    await undo();
    expect(await valueOf(page, 'Feed length')).toBe('0.45');
    await undo();
    expect(await valueOf(page, 'Feed length')).toBe('0.5');
    await eventually(presented).toBe(0.5);
    await page.keyboard.press('Control+Shift+Z');
    await eventually(presented).toBe(0.45);
  });

  it('offers to scale the antenna to a far frequency, even one that is refused at the old size', async () => {
    const page = await inRoom('scale', { viewport: { width: 1100, height: 560 } });
    const figures = async () => (await settled(page), page.locator('.key-figures dd').allTextContents());
    const before = await figures();
    const offer = page.getByRole('button', { name: 'Scale the antenna' });
    await enter(page, 'Frequency', '600 MHz');
    expect(await offer.isVisible()).toBe(false);
    await press(page, 'Undo');
    await page.getByLabel('Units of length').selectOption('mm');
    await enter(page, 'Frequency', '310 MHz');
    expect(await offer.isVisible()).toBe(false);
    await press(page, 'Undo');

    await enter(page, 'Frequency', '2.4 GHz');
    expect(await page.locator('.offer').textContent()).toMatch(/was 1\.6\sλ across.*is 12\.8\sλ/);
    expect(await offer.evaluate((button) => button.getBoundingClientRect().bottom <= innerHeight)).toBe(true);
    await offer.click();
    expect(Number(await valueOf(page, 'Mirror width'))).toBeCloseTo((1.6 * 299.792458) / 2.4, 1);
    expect([await figures(), await offer.isVisible()]).toEqual([before, false]);

    await enter(page, 'Frequency', '900 GHz');
    await page.locator('.fault:not(:empty)').waitFor();
    await offer.click();
    expect([await figures(), await valueOf(page, 'Frequency')]).toEqual([before, '900 GHz']);
  });

  it('asks before a long solve, keeps the room on its last scene meanwhile, and stops the solve', async () => {
    const page = await inRoom('long', { link: linkTo(dish(2)) });
    const heard = [];
    const listen = (socket) => socket.on('framereceived', ({ payload }) => heard.push(String(payload)));
    const prepare = (other) => void other.on('websocket', listen);
    const neighbour = await lab.open({ host: LAB_HOST, path: '/?room=long', prepare });
    const heardOf = (diameter) => heard.some((message) => message.includes(`"diameter":${diameter},`));
    const engine = async () => (await health(lab.url())).engine;
    const roomShows = (diameter) => eventually(() => valueOf(neighbour, 'Mirror diameter')).toBe(diameter);
    const asked = question(page, 'Long solve');

    await enter(page, 'Mirror diameter', '27');
    await asked.getByText(/^This scene takes about \d+ (s|min) and/).waitFor();
    await settled(neighbour);
    expect([heardOf(2), heardOf(27), await valueOf(page, 'Mirror diameter')]).toEqual([true, false, '27']);
    expect(await fieldMap(page).getAttribute('data-state')).toBe('error');

    await press(page, 'Solve');
    await roomShows('27');
    const { solves } = await engine();
    await press(page, 'Stop');
    await asked.getByText(/^Stopped\./).waitFor();
    await roomShows('2');
    await settled(neighbour);
    await eventually(engine).toMatchObject({ runningTasks: 0, queuedTasks: 0, solves });

    // The scene can still be worked on, and a quick one needs no consent.
    await enter(page, 'Mirror diameter', '2.5');
    await settled(page);
    expect(await asked.isVisible()).toBe(false);
    await press(page, 'Undo');
    await press(page, 'Go back');
    await settled(page);
    expect(await valueOf(page, 'Mirror diameter')).toBe('2.5');
  });

  it('asks before it solves a long link, which stays whole through a lost connection', async () => {
    const tap = wiretap();
    const page = await inRoom('long-link', { link: linkTo(dish(27)), wait: false, prepare: tap.prepare });
    await question(page, 'Long solve').waitFor();
    await tap.cut();
    await page.getByText('The connection to the server is lost').waitFor();
    await page.getByText('Not solved').waitFor();
    await press(page, 'Zoom in');
    await eventually(() => addressed(page).view.span).toBe(decodeLink(linkTo(dish(27))).view.span / 2);
    expect(addressed(page).scene).toEqual(dish(27));
    expect(await question(page, 'Long solve').isVisible()).toBe(true);
  });
});
