// What a user does to a page, and what they can read from it.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { PATIENCE } from './harness.js';

export const fieldMap = (page) => page.getByTestId('field-map');
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const choose = (page, name) => page.getByRole('radio', { name, exact: true }).click();
export const field = (page, name) => page.getByRole('textbox', { name, exact: true });
export const eventually = (read) => expect.poll(read, PATIENCE);

export async function enter(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press('Enter');
}

export async function fromMenu(page, menu, item) {
  await page.locator(`.${menu} summary`).click();
  await page
    .locator(`.${menu} .menu-item`)
    .filter({ has: page.getByText(item, { exact: true }) })
    .click();
}

export const nextFrame = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** The numbers in a text as the page prints them. */
export const numbersIn = (text) =>
  [...text.replace(/([+−]) j/g, '$1').matchAll(/[−-]?\d+(?:\.\d+)?(?:e-?\d+)?/g)].map(([n]) =>
    Number(n.replace('−', '-')),
  );

const PREFIXES = { p: 1e-12, n: 1e-9, µ: 1e-6, m: 1e-3, '': 1, k: 1e3 };
export const prefixSize = (unit) => PREFIXES[/^([pnµmk]?)[VAW]/.exec(unit)[1]];

/** The first quantity such as `251.5 mV/m`, in its base unit. */
export function quantityIn(text) {
  const [, number, unit] = /([\d.]+)\s([pnµmk]?[VAW])/.exec(text);
  return number * prefixSize(unit);
}

/** The map's window and colour range, the whole pixels that it covers, and the way from its plane to the page. */
export async function mapView(page) {
  const { box, data } = await fieldMap(page).evaluate(async (map) => {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    const { left, top, right, bottom } = map.getBoundingClientRect();
    const [x, y, x1, y1] = [left, top, right, bottom].map(
      (edge) => Math.round(edge * devicePixelRatio) / devicePixelRatio,
    );
    return { box: { x, y, width: x1 - x, height: y1 - y }, data: { ...map.dataset } };
  });
  const [window, range] = [data.window, data.range].map((list) => list.split(',').map(Number));
  const [u0, u1, v0, v1] = window;
  return {
    box,
    window,
    range,
    span: Math.min(u1 - u0, v1 - v0),
    centre: [(u0 + u1) / 2, (v0 + v1) / 2],
    toPage: ([u, v]) => [box.x + (box.width * (u - u0)) / (u1 - u0), box.y + (box.height * (v1 - v)) / (v1 - v0)],
    toPlane: ([x, y]) => [u0 + ((u1 - u0) * (x - box.x)) / box.width, v1 - ((v1 - v0) * (y - box.y)) / box.height],
  };
}

/** The [r, g, b] at whole pixels of a PNG. The page serves as the decoder. */
export const coloursIn = (page, png, pixels) =>
  page.evaluate(
    async ([data, pixels]) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${data}` });
      await image.decode();
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d', { willReadFrequently: true });
      context.drawImage(image, 0, 0);
      return pixels.map(([x, y]) => [...context.getImageData(x, y, 1, 1).data.slice(0, 3)]);
    },
    [png.toString('base64'), pixels],
  );

export const picture = (page) => page.locator('.plot canvas').evaluate((canvas) => canvas.toDataURL());

export async function downloadFrom(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function uploadTo(page, action, name, buffer) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
  await chooser.setFiles({ name, mimeType: 'text/plain', buffer });
}

/** Stands between a page and the server. While `holding`, what the server sends waits in `held`. */
export function wiretap() {
  let toPage;
  const isOfType = (type) => (message) => typeof message === 'string' && JSON.parse(message).type === type;
  const tap = {
    holding: false,
    held: [],
    sent: [],
    deliver: (message) => toPage.send(message),
    release() {
      tap.holding = false;
      tap.held.splice(0).forEach(tap.deliver);
    },
    holds: (type) => tap.held.some(isOfType(type)),
    /** Delivers what is held, up to the first message of this type. */
    deliverThrough: (type) => tap.held.splice(0, tap.held.findIndex(isOfType(type)) + 1).forEach(tap.deliver),
    /** Closes the socket. What was held is lost with it. */
    async cut() {
      await toPage.close();
      tap.held.length = 0;
      tap.holding = false;
    },
    prepare: (page) =>
      page.routeWebSocket('**/ws', (route) => {
        const server = route.connectToServer();
        toPage = route;
        route.onMessage((message) => {
          tap.sent.push(JSON.parse(message));
          server.send(message);
        });
        server.onMessage((message) =>
          tap.holding && message !== '{"type":"pong"}' ? tap.held.push(message) : route.send(message),
        );
      }),
  };
  return tap;
}

export const valueOf = (page, name) => field(page, name).inputValue();

/** The message under a field. */
export const faultOf = (page, name) =>
  field(page, name).evaluate((input) => document.getElementById(input.getAttribute('aria-describedby')).textContent);

export async function pinProbe(page, coordinates) {
  if (!(await field(page, 'Coordinates of a probe').isVisible())) await press(page, 'Probes');
  await enter(page, 'Coordinates of a probe', coordinates);
}
