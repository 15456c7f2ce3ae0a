// The antenna in a few numbers.
import { standingWaveRatio } from '../../shared/results/network.ts';
import type { Complex, Level } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { solvedFigure, standingQuery, type Subject } from '../net/queries.ts';
import { mapState, type App } from '../state/app.ts';
import { fill, h } from '../ui/dom.ts';
import { complexText, fixed, significant, withUnit } from '../ui/format.ts';

export type NamedValue = [name: string, value: string];

const cells = ([name, value]: NamedValue): HTMLElement[] => [h('dt', {}, name), h('dd', {}, value)];

export const figureRows = (figures: NamedValue[]): HTMLElement[] =>
  figures.map((figure) => h('div', {}, ...cells(figure)));

export const impedanceText = (impedance: Complex): string => withUnit(complexText(impedance), 'Ω');

export function vswrText(impedance: Complex, referenceOhms: number): string {
  const ratio = standingWaveRatio(impedance, referenceOhms);
  return ratio === null ? 'none' : significant(ratio, 3);
}

export const levelFigure = ({ gainDbi, rcsDbsm = NaN }: Level): NamedValue =>
  gainDbi === undefined
    ? ['Peak RCS', withUnit(fixed(rcsDbsm, 2), 'dBsm')]
    : ['Peak gain', withUnit(fixed(gainDbi, 2), 'dBi')];

const firstDriven = ({ feeds }: Scene): number => feeds.findIndex(({ voltage }) => voltage !== 0);

/** A figure of the selected feed if that is driven, or else of the first that is. */
function feedRow(app: App, describe: (impedance: Complex, ohms: number, name: string) => NamedValue): HTMLElement {
  const element = h('div');
  solvedFigure(app, {
    element,
    labels: ({ scene, selectedFeed, view }: Subject) => ({
      feed: scene.feeds.at(selectedFeed)?.voltage ? selectedFeed : firstDriven(scene),
      ohms: view.referenceOhms,
    }),
    draw({ feeds }, { feed, ohms }) {
      const name = feeds.length > 1 ? `Feed ${feed + 1}` : 'Impedance';
      fill(element, ...(feed < 0 ? [] : cells(describe(feeds[feed].impedance, ohms, name))));
    },
    drawFault: () => fill(element),
  });
  return element;
}

function peakRow(app: App): HTMLElement {
  const element = h('div');
  const show = (figure: NamedValue, reason = ''): void => {
    fill(element, ...cells(figure));
    element.title = reason;
  };
  standingQuery(app, {
    type: 'radiation',
    element,
    waitsWhile: (state) => ['solving', 'streaming'].includes(mapState(state)),
    question: () => ({ ask: {} }),
    draw: ({ radiation }) => show(levelFigure(radiation.peak)),
    drawFault: (reason, _, scene) =>
      show([firstDriven(scene) < 0 && !scene.horns ? 'Peak RCS' : 'Peak gain', 'not computed'], reason),
  });
  return element;
}

export const keyFigures = (app: App): HTMLElement =>
  h(
    'dl',
    { class: 'key-figures', 'data-testid': 'key-figures' },
    feedRow(app, (impedance, _, name) => [name, impedanceText(impedance)]),
    feedRow(app, (impedance, ohms) => [`VSWR on ${withUnit(String(ohms), 'Ω')}`, vswrText(impedance, ohms)]),
    peakRow(app),
  );
