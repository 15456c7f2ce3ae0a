// Finds and starts a Chromium for the browser tests and the screenshots.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** The first has no windows to open, and is the quickest. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];
/** This list replaces Playwright's own. The address bar's pop-ups cost a second for each window, even unseen. */
const UNWANTED = [
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'HttpsUpgrades',
  'HttpsFirstBalancedModeAutoEnable',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'DestroyProfileOnBrowserClose',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'Translate',
];
const FLAGS = ['--disable-gpu', '--disable-quic', `--disable-features=${UNWANTED.join()}`];

export const NO_CHROMIUM = 'No Chromium was found. Put one on PATH, or set MIRRORFIELD_CHROMIUM to its path.';

export function findChromium() {
  const { MIRRORFIELD_CHROMIUM: chosen, PATH = '' } = process.env;
  const candidates = chosen ? [chosen] : NAMES.flatMap((name) => PATH.split(delimiter).map((dir) => join(dir, name)));
  return candidates.find((path) => existsSync(path));
}

export function launchChromium(...flags) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(NO_CHROMIUM);
  return chromium.launch({ executablePath, args: [...FLAGS, ...flags] });
}

/** Waits until the map is whole, and no number on show is out of date. */
export async function settled(page) {
  await page.waitForFunction(
    () =>
      document.querySelector('[data-testid="field-map"]')?.dataset.state === 'complete' &&
      ![...document.querySelectorAll('[aria-busy="true"]')].some((element) => element.checkVisibility()),
  );
}
