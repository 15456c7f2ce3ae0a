// What the page says about a scene that is allowed but doubtful.
import { expect, it } from 'vitest';
import { choose, enter, numbersIn, press } from './actions.js';
import { browserSuite, linkTo, settled, SMALL } from './harness.js';

const DIPOLE = { ...SMALL, mirror: null };

const warningsOf = (page) => page.getByLabel('Warnings').locator('li').filter({ visible: true }).allTextContents();
const notesIn = (locator) => locator.locator('.note').filter({ visible: true }).allTextContents();

browserSuite('warnings', [], (lab) => {
  it('warns at the frequency field, and over the map, of a bare number that was likely meant in MHz', async () => {
    const page = await lab.open({ link: linkTo(DIPOLE) });
    const wave = page.getByRole('region', { name: 'Wave', exact: true });
    const advice = expect.stringMatching(/10368 Hz.*"10368 MHz"/);
    await enter(page, 'Frequency', '10368');
    expect(await notesIn(wave)).toEqual([advice]);
    await settled(page);
    expect(await warningsOf(page)).toEqual([advice]);

    await press(page, 'Undo');
    expect([await notesIn(wave), await warningsOf(page)]).toEqual([[], []]);
    await enter(page, 'Frequency', '10368 Hz');
    expect(await notesIn(wave)).toEqual([]);
  });

  it('warns of bare numbers in the sweep form, until each has its unit', async () => {
    const page = await lab.open({ link: linkTo(DIPOLE, { panel: 'sweep' }) });
    const form = page.locator('#panel-sweep');
    const [from, to] = [/^From is 280 Hz.*"280 MHz"/, /^To is 320 Hz.*"320 MHz"/].map((text) =>
      expect.stringMatching(text),
    );
    await enter(page, 'From', '280');
    await enter(page, 'To', '320');
    expect(await notesIn(form)).toEqual([from, to]);
    await enter(page, 'From', '280 MHz');
    expect(await notesIn(form)).toEqual([to]);
    await enter(page, 'To', '320000000');
    expect(await notesIn(form)).toEqual([]);
  });

  it('calls a draft rough while it stands in for a feed that it cannot resolve', async () => {
    const page = await lab.open({ link: linkTo(DIPOLE) });
    const feeds = [{ length: 0.02, width: 0.004, gap: 0.002, position: [0, 0.025, 0] }];
    const scene = { mirror: { shape: 'disc', diameter: 1 }, feeds };
    // The banner lasts only as long as the exact solve, so each text that it shows is kept.
    const shown = await page.locator('.banner.draft').evaluateHandle((banner) => {
      const texts = [];
      const keep = () => banner.checkVisibility() && texts.push(banner.textContent);
      new globalThis.MutationObserver(keep).observe(banner, {
        attributes: true,
        childList: true,
        characterData: true,
        subtree: true,
      });
      return texts;
    });
    await page.evaluate((hash) => (globalThis.location.hash = hash), linkTo(scene));
    await page.waitForFunction((texts) => texts.length > 0, shown);
    await settled(page);
    expect(await shown.jsonValue()).toContain(
      'Rough draft, in which the field may seem to pass through metal; the exact one follows',
    );
    expect(await page.locator('.banner.draft').isVisible()).toBe(false);
  });

  it('shows the whole warning for a driven feed under a plane wave, on the workbench and a display', async () => {
    const page = await lab.open({ path: '/?room=mixed', link: linkTo(DIPOLE) });
    await choose(page, 'On');
    await settled(page);
    const wall = await lab.open({ path: '/display?room=mixed', viewport: { width: 1920, height: 1080 } });
    for (const one of [page, wall]) {
      expect(await warningsOf(one)).toEqual([expect.stringMatching(/driven feed and a plane wave/)]);
      expect(await one.getByLabel('Warnings').evaluate((list) => list.scrollHeight - list.clientHeight)).toBe(0);
    }
  });

  it('gives the impedance of a feed whose pattern is out of reach, and says why there is no gain', async () => {
    const scene = { ...SMALL, feeds: [{ ...SMALL.feeds[0], position: [0, 4000, 0] }] };
    const alone = (await lab.commandLine('solve', DIPOLE)).feeds[0].impedance;
    const page = await lab.open({ link: linkTo(scene, { panel: 'match', centre: [0, 4000], span: 4 }) });
    const [impedance, , gain] = await page.locator('.key-figures dd').filter({ visible: true }).allTextContents();
    numbersIn(impedance).forEach((part, index) => expect(part).toBeCloseTo(alone[index], 0));
    expect(gain).toBe('not computed');
    expect(await page.getByTestId('feeds').getByText(impedance).isVisible()).toBe(true);
    expect(await page.locator('#panel-match [data-fault]').getAttribute('data-fault')).toMatch(/spans 4,?001 /);
  });
});
