// The pages behind a proxy, through an outage, and in browsers that are too old.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { downloadFrom, enter, eventually, field, press } from './actions.js';
import { browserSuite, LAB_HOST, linkTo, settled, SMALL } from './harness.js';
import { startProxy } from './proxy.js';

const TOKEN = 'a-token-for-these-tests';
const ASSETS = new URL('../../dist/client/assets/', import.meta.url);

const builtFiles = (ending) =>
  readdirSync(ASSETS)
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(new URL(name, ASSETS), 'utf8'));

it('builds pages with no lookbehind and no range media query, which Safari reads only from 16.4', () => {
  // The YAML reader tries its own in a RegExp() call, and has others to fall back on.
  const literals = builtFiles('.js').map((code) => code.replace(/RegExp\(`[^`]*`/g, ''));
  expect(literals.flatMap((code) => code.match(/\(\?<[=!].{0,30}/g) ?? [])).toEqual([]);
  const queries = builtFiles('.css').flatMap((css) => css.match(/@media[^{]*/g) ?? []);
  expect(queries.length).toBeGreaterThan(0);
  expect(queries.filter((query) => /[<>=]/.test(query))).toEqual([]);
});

browserSuite('proxies, outages and old browsers', ['--token', TOKEN, '--allow-host', LAB_HOST], (lab) => {
  async function proxyAt(...prefixes) {
    const proxy = await startProxy(lab.url(), ...prefixes);
    onTestFinished(proxy.close);
    return proxy;
  }

  it('works under a sub-path: pictures, the socket, downloads, links and the QR code', async () => {
    const proxy = await proxyAt('/tools/antenna/');
    const base = proxy.url.replace('127.0.0.1', LAB_HOST);
    const link = linkTo(SMALL, { panel: 'pattern' });
    const page = await lab.open({ path: `${base}?room=far&token=${TOKEN}`, link, wait: false });
    expect(proxy.seen.filter((line) => line.startsWith('404'))).toEqual([]);
    await settled(page);
    const { bytes } = await downloadFrom(page, () => press(page, 'Export CSV'));
    expect(bytes.toString()).toContain('theta');

    await press(page, 'Present');
    const addressOf = (link) => link.evaluate(({ href }) => href);
    expect(await page.getByTestId('view-link').textContent()).toBe(`${base}display?room=far`);
    expect(await addressOf(page.getByText('Open the display'))).toBe(`${base}display?room=far`);
    await enter(page, 'Room', 'near');
    await page.waitForURL(({ href }) => href.startsWith(`${base}?room=near#`));
    await settled(page);

    for (const path of ['display', 'display/']) {
      const display = await lab.open({ path: `${base}${path}?room=far` });
      expect(await addressOf(display.locator('.explore'))).toBe(`${base}?room=far`);
    }
    expect(proxy.seen.filter((line) => line.startsWith('404'))).toEqual([]);
  });

  it('keeps apart the tokens for two sub-paths of one proxy', async () => {
    const proxy = await proxyAt('/first/', '/second/');
    const page = await lab.open({ path: `${proxy.url}?room=tokens&token=${TOKEN}` });
    await page.goto(new URL('/second/?token=another', proxy.url).href);
    await page.goto(`${proxy.url}?room=tokens`);
    await settled(page);
    expect(await field(page, 'Focal length').isEnabled()).toBe(true);
  });

  it('opens no socket while the server is away, since Firefox would delay each later one', async () => {
    const proxy = await proxyAt('/');
    const page = await lab.open({ path: `${proxy.url}?room=outage` });
    lab.expectOutage();
    proxy.goDown();
    const refused = () => proxy.seen.filter((line) => line.startsWith('502'));
    await eventually(() => refused().length).toBeGreaterThan(2);
    expect(refused().filter((line) => line.includes('UPGRADE'))).toEqual([]);
    proxy.down = false;
    await settled(page);
  });

  const withoutFeature = (page) => page.addInitScript(() => delete Array.prototype.toSpliced);
  /** Like a browser from before modules, which passes over their tags. */
  async function withoutModules(page) {
    await withoutFeature(page);
    await page.route('**/assets/*.js', (route) => route.fulfill({ contentType: 'text/javascript', body: '' }));
  }

  it.each([
    ['/', 'lacks a feature', withoutFeature],
    ['/display', 'lacks a feature', withoutFeature],
    ['/', 'runs no modules', withoutModules],
  ])('says at %s, and says only, that a browser is too old if it %s', async (path, _, prepare) => {
    const page = await lab.open({ path, prepare, wait: false, waitUntil: 'commit' });
    await page.waitForFunction(() => document.readyState === 'complete');
    expect(await page.locator('body').innerText()).toMatch(/^This browser is too old.*Safari 16.*\.$/);
    expect(await page.getByTestId('field-map').count()).toBe(0);
  });
});
