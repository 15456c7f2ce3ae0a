// A real server and a real Chromium for one test file. Any error in a page's console fails the test that caused it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { encodeLink } from '../../client/state/link.ts';
import { defaultView } from '../../client/state/view-settings.ts';
import { spawnServer } from '../../scripts/bench/live-client.js';
import { findChromium, launchChromium, NO_CHROMIUM, settled } from '../../scripts/chromium.js';
import { parseScene } from '../../shared/scene/schema.ts';
import { runJson, scratchFolder } from '../cli/harness.js';

export { settled };

/** A name for the loopback address that, unlike the address, is no secure context: as on a lab's network. */
export const LAB_HOST = 'lab.test';
export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
export const PATIENCE = { timeout: 60_000 };

/** Quick to solve. The feed is off both planes of symmetry, so that a mirrored picture would show. */
export const SMALL = parseScene({
  mirror: { focalLength: 1, width: 1.6, height: 1.2 },
  feeds: [{ position: [0.2, 0, 0.1] }],
  solver: { accuracy: 'draft' },
});
export const ACCURATE = { ...SMALL, solver: { ...SMALL.solver, accuracy: 'standard' } };

export const linkTo = (scene, view = {}) => encodeLink({ scene, view: { ...defaultView(scene), ...view } });

/** `define` is given the lab: its `open`, `commandLine`, `expectOutage`, `restart` and `url`. */
export function browserSuite(title, serverArgs, define) {
  if (!findChromium()) {
    process.stderr.write(`\n*** BROWSER TESTS NOT RUN (${title}). ${NO_CHROMIUM} ***\n`);
    (process.env.CI === 'true' ? it : it.skip)(title, () => expect.fail(NO_CHROMIUM));
    return;
  }
  describe(title, () => define(createLab(serverArgs)));
}

function createLab(serverArgs) {
  const folder = scratchFolder();
  const [contexts, faults] = [[], []];
  let browser, server;
  let count = 0;
  let outage = false;

  const sceneFile = (scene) => {
    const path = join(folder, `scene-${++count}.json`);
    writeFileSync(path, JSON.stringify(scene));
    return path;
  };
  const args = [sceneFile(SMALL), ...serverArgs];

  beforeAll(async () => {
    const resolver = `--host-resolver-rules=MAP ${LAB_HOST} 127.0.0.1`;
    [browser, server] = await Promise.all([launchChromium(resolver, '--no-proxy-server'), spawnServer(...args)]);
  });
  afterEach(async () => {
    await Promise.all(contexts.splice(0).map((context) => context.close()));
    // The browser itself logs each attempt to reach a server that is down.
    const expected = (fault) =>
      outage && /^(WebSocket connection to .* failed|Failed to load resource: (net::|.* 502))/.test(fault);
    const unexpected = faults.splice(0).filter((fault) => !expected(fault));
    outage = false;
    expect(unexpected).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  return {
    folder,
    url: () => server.url,

    /** By default the workbench, in a room of its own. `prepare` runs before the page loads. */
    async open({ path = `/?room=room-${++count}`, link = '', host, prepare, wait = true, waitUntil, ...options } = {}) {
      const context = await browser.newContext({ viewport: { width: 1100, height: 640 }, ...options });
      contexts.push(context);
      context.setDefaultTimeout(PATIENCE.timeout);
      const page = await context.newPage();
      const address = new URL(path + link, server.url);
      if (host) address.hostname = host;
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      page.on('pageerror', (error) => faults.push(error.stack));
      const checkOrigin = (request) => {
        const { protocol, host } = new URL(request.url());
        if (/^(http|ws)/.test(protocol) && host !== address.host) faults.push(`A request left for ${request.url()}`);
      };
      page.on('request', checkOrigin).on('websocket', checkOrigin);
      await prepare?.(page);
      await page.goto(address.href, { waitUntil });
      if (wait) await settled(page);
      return page;
    },

    commandLine: (command, scene, ...rest) => runJson([command, sceneFile(scene), '--threads', '1', ...rest]),

    expectOutage: () => void (outage = true),

    async restart(whileDown) {
      outage = true;
      await server.stop();
      await whileDown();
      server = await spawnServer(...args, '--port', new URL(server.url).port);
    },
  };
}
