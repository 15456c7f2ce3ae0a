// The display beside a presenter who works in the panels.
import { expect, it } from 'vitest';
import { parseScene } from '../../shared/scene/schema.ts';
import { enter, eventually, mapView, press, wiretap } from './actions.js';
import { chart, figuresIn, partsOf, runSweep } from './charts.js';
import { browserSuite, linkTo, settled, SMALL } from './harness.js';

const WALL = { viewport: { width: 1280, height: 720 } };
/** The map has little to draw here, which saves time. */
const AWAY = { centre: [0, 60], span: 1 };
const BAND = { from: 260e6, to: 340e6, count: 3 };

/** The smallest label in sight on a chart, as a share of the screen's height. */
const smallestLabel = (page) =>
  page.locator('.chart text:visible').evaluateAll((labels) => {
    const size = (label) =>
      parseFloat(getComputedStyle(label).fontSize) * Math.hypot(label.getScreenCTM().a, label.getScreenCTM().b);
    return Math.min(...labels.map(size)) / innerHeight;
  });

browserSuite('the wall', ['--tour-seconds', '600'], (lab) => {
  it('follows the presenter to every chart, in large labels, with the marker and the enlarged chart', async () => {
    const page = await lab.open({ path: '/?room=talk', link: linkTo(SMALL, { ...AWAY, sweep: BAND }) });
    const wall = await lab.open({ path: '/display?room=talk', ...WALL });
    const first = { Edge: 'edge', Cut: 'cut', Pattern: 'along-phi', Currents: 'mirror', Match: 'match', Sweep: 'vswr' };
    for (const [panel, id] of Object.entries(first)) {
      await press(page, panel);
      if (panel === 'Sweep') {
        await wall.getByText('when the presenter runs the sweep').waitFor();
        await runSweep(page, BAND.count);
      }
      await settled(page);
      await chart(page, id).getByRole('img').press('End');
      await chart(wall, id)
        .getByText((await partsOf(chart(page, id), 'marker'))[0])
        .waitFor();
      await settled(wall);
      expect(await partsOf(chart(wall, id), 'marker')).toEqual(await partsOf(chart(page, id), 'marker'));
      expect(await smallestLabel(wall)).toSatisfy((share) => share > 1 / 60 && share < 1 / 30, panel);
    }
    expect(await wall.locator('button, input, select, a').filter({ visible: true }).count()).toBe(0);

    const late = await lab.open({ path: '/display?room=talk', ...WALL });
    const figures = await figuresIn(page.getByTestId('bandwidth'));
    expect([Object.keys(figures)[0], await figuresIn(late.getByTestId('bandwidth'))]).toEqual(['Resonance', figures]);

    // The wall has no room for this chart in its column.
    await chart(page, 'smith').getByRole('button', { name: 'Enlarge the chart' }).click();
    await wall.getByTestId('enlarged').getByLabel('Smith chart of the sweep').waitFor();
    expect(await wall.getByTestId('enlarged').boundingBox()).toEqual(await wall.locator('.map').boundingBox());
    await press(page, 'Back to the map');
    await enter(page, 'Points', '4');
    await wall.getByText('when the presenter runs the sweep').waitFor();
    expect(await wall.locator('.chart:visible').count()).toBe(0);
  });

  it('holds what the presenter holds', async () => {
    const scene = parseScene({ name: 'First', feeds: [{}] });
    const page = await lab.open({ path: '/?room=hold', link: linkTo(scene, { ...AWAY, panel: 'match' }) });
    const wall = await lab.open({ path: '/display?room=hold', ...WALL });
    await press(page, 'Hold');
    await wall.getByText('Held: First').waitFor();
    await press(page, 'Scene');
    await enter(page, 'Feed length', '1.2');
    await enter(page, 'Scene name', 'Second');
    await press(page, 'Match');
    await wall.getByRole('heading', { name: 'Second' }).waitFor();
    await wall.getByText('Held: First').waitFor();
    await Promise.all([page, wall].map(settled));
    const figures = await figuresIn(page.getByTestId('totals'));
    expect(new Set(figures['Peak gain']).size).toBe(2);
    expect(await figuresIn(wall.getByTestId('totals'))).toEqual(figures);
  });

  it('drops the tour’s figures when a drag ends the tour', async () => {
    const page = await lab.open({ path: '/?room=toured', link: linkTo(SMALL) });
    const tap = wiretap();
    const wall = await lab.open({ path: '/display?room=toured&tour=now', prepare: tap.prepare, ...WALL });
    await wall.getByTestId('tour').waitFor();
    await settled(wall);
    const inSight = () => wall.locator('.key-figures dd:visible').allTextContents();
    const toured = await inSight();
    expect(toured).toHaveLength(4);

    const { toPage } = await mapView(page);
    tap.holding = true;
    await page.mouse.move(...toPage([0.2, 0]));
    await page.mouse.down();
    await page.mouse.move(...toPage([0.5, 0.3]));
    await eventually(() => tap.holds('solved')).toBe(true);
    expect(JSON.parse(tap.held.find((message) => /^{"type":"state"/.test(message))).presentation.dragged).toBe(true);
    tap.deliverThrough('solved');
    await eventually(async () => (await inSight())[0]).toSatisfy((text) => text !== undefined && text !== toured[0]);
    expect(await inSight()).toHaveLength(2);
  });
});
