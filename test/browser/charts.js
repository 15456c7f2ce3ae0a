// Reading a page's charts and figures.
import { numbersIn } from './actions.js';

export const chart = (page, id) => page.locator(`[data-chart="${id}"] > .chart-surface`);

export const curvesIn = (locator, kind = '') =>
  locator
    .locator(`path.curve${kind}`)
    .evaluateAll((paths) =>
      paths.map((path) => [...path.getAttribute('d').matchAll(/([-\d.e]+),([-\d.e]+)/g)].map(([, x, y]) => [+x, +y])),
    );

/** Reads a line chart's first curve of a kind off its own vertical axis. */
export async function plottedValues(locator, kind = '') {
  const { ticks, path } = await locator.evaluate(
    (element, kind) => ({
      ticks: [...element.querySelectorAll('.tick-label.end')].map((one) => [one.textContent, one.getAttribute('y')]),
      path: element.querySelector(`path.curve${kind}`).getAttribute('d'),
    }),
    kind,
  );
  const [[low, bottom], [high, top]] = [ticks[0], ticks.at(-1)].map(([text, y]) => [numbersIn(text)[0], y - 3.5]);
  return [...path.matchAll(/,([-\d.e]+)/g)].map(([, y]) => low + ((high - low) * (y - bottom)) / (top - bottom));
}

/** A readout's or a marker's parts: where it is, and then each value. */
export const partsOf = (surface, which) => surface.getByTestId(which).locator('> *').allTextContents();

/** By name, the values of a list of figures: the present one, and then any held one. */
export const figuresIn = (list) =>
  list
    .locator('dt')
    .evaluateAll((names) =>
      Object.fromEntries(
        names.map((name) => [
          name.textContent,
          [...name.parentElement.querySelectorAll('dd:not(.meaning)')].map((value) => value.textContent),
        ]),
      ),
    );

export async function runSweep(page, count) {
  await page.getByRole('button', { name: 'Run the sweep' }).click();
  await page.getByText(`${count} of ${count} points`, { exact: true }).waitFor();
}
