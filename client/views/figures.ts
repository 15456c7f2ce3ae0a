// The antenna in a few numbers.
import { DEFINITIONS } from '../../shared/results/definitions.ts';
import { REFERENCE_RANGE, standingWaveRatio } from '../../shared/results/network.ts';
import type { Complex, Level, Peak } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { clamp } from '../../shared/vectors.ts';
import { mapIsUnderWay, solvedFigure, standingQuery, type Subject } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import { fill, h } from '../ui/dom.ts';
import { complexText, fixed, significant, withUnit } from '../ui/format.ts';

export type NamedValue = [name: string, value: string, meaning?: string];

const cells = ([name, value, meaning]: NamedValue): HTMLElement[] => [
  h('dt', { title: meaning }, name),
  h('dd', {}, value),
];

/** Each held figure stands beside the present one of its name. */
export function comparedRows<Shown>(
  now: Shown,
  held: Shown | null,
  figuresOf: (shown: Shown) => NamedValue[],
): HTMLElement[] {
  const [present, kept] = [figuresOf(now), held ? figuresOf(held) : []];
  const valueIn = (figures: NamedValue[], name: string) => figures.find(([known]) => known === name)?.[1];
  const gone = kept.filter(([name]) => valueIn(present, name) === undefined);
  return [...present, ...gone].map(([name, , meaning]) => {
    const before = held && h('dd', { class: 'held', title: 'Held' }, valueIn(kept, name) ?? 'none');
    return h('div', {}, ...cells([name, valueIn(present, name) ?? 'none', meaning]), before);
  });
}

/** The meanings of the figures now in `page`, for those who have no pointer to hold over a name. */
export function definitions(page: HTMLElement): HTMLElement {
  const list = h('div', { class: 'group hint' });
  const element = h('details', { class: 'folded definitions' }, h('summary', {}, 'What the figures mean'), list);
  function update(): void {
    if (!element.open) return;
    const names = [...page.querySelectorAll<HTMLElement>('dt[title]')];
    fill(list, ...names.map(({ textContent, title }) => h('p', {}, h('b', {}, `${textContent}. `), title)));
  }
  element.ontoggle = update;
  new MutationObserver(update).observe(page, { subtree: true, attributeFilter: ['data-answer'] });
  return element;
}

export const impedanceText = (impedance: Complex): string => withUnit(complexText(impedance), 'Ω');

export function vswrText(impedance: Complex, referenceOhms: number): string {
  const ratio = standingWaveRatio(impedance, referenceOhms);
  return ratio === null ? 'none' : significant(ratio, 3);
}

export const matchText = (impedance: Complex, referenceOhms: number): string =>
  `${impedanceText(impedance)}, VSWR ${vswrText(impedance, referenceOhms)}`;

export const levelFigure = ({ gainDbi, rcsDbsm = NaN }: Level): NamedValue =>
  gainDbi === undefined
    ? ['Peak RCS', withUnit(fixed(rcsDbsm, 2), 'dBsm'), DEFINITIONS.rcs]
    : ['Peak gain', withUnit(fixed(gainDbi, 2), 'dBi'), DEFINITIONS.gain];

/** Only a scene with a driven feed has a mismatch to count. */
export function peakFigures(peak: Peak, scene: Scene): NamedValue[] {
  if (peak.realizedGainDbi === undefined || firstDriven(scene) < 0) return [levelFigure(peak)];
  const realized = withUnit(fixed(peak.realizedGainDbi, 2), 'dBi');
  return [levelFigure(peak), ['Realized gain', realized, DEFINITIONS.realizedGain]];
}

/** An old link may hold a line that the server would refuse. */
export const radiationQuestion = ({ view }: Subject) => ({
  ask: { reference: clamp(view.referenceOhms, ...REFERENCE_RANGE) },
});

const firstDriven = ({ feeds }: Scene): number => feeds.findIndex(({ voltage }) => voltage !== 0);

/** The selected feed if that is driven, or else the first that is; −1 if none is. */
export const featuredFeed = ({ scene, selectedFeed }: Subject): number =>
  scene.feeds.at(selectedFeed)?.voltage ? selectedFeed : firstDriven(scene);

function feedRow(app: App, describe: (impedance: Complex, ohms: number, name: string) => NamedValue): HTMLElement {
  const element = h('div');
  solvedFigure(app, {
    element,
    labels: (subject) => ({ feed: featuredFeed(subject), ohms: subject.view.referenceOhms }),
    draw({ feeds }, { feed, ohms }) {
      const name = feeds.length > 1 ? `Feed ${feed + 1}` : 'Impedance';
      fill(element, ...(feed < 0 ? [] : cells(describe(feeds[feed].impedance, ohms, name))));
    },
    drawFault: () => fill(element),
  });
  return element;
}

/** The definitions in short, for a wall or a phone, where no one can point at a name. */
const GISTS = ['mismatch left out', 'mismatch counted'];

/** The first of the peak's figures, or the second if there is one. */
function peakRow(app: App, index: 0 | 1): HTMLElement {
  const element = h('div');
  const show = (figures: NamedValue[]): void => {
    const figure = figures.at(index);
    fill(element, ...(figure ? cells(figure) : []));
    element.title = figure?.[2] ?? '';
    element.querySelector('dt')?.setAttribute('data-gist', figures.length > 1 ? GISTS[index] : '');
  };
  standingQuery(app, {
    type: 'radiation',
    element,
    waitsWhile: mapIsUnderWay,
    question: radiationQuestion,
    draw: ({ radiation }, _, scene) => show(peakFigures(radiation.peak, scene)),
    drawFault: (reason, _, scene) =>
      show([[firstDriven(scene) < 0 && !scene.horns ? 'Peak RCS' : 'Peak gain', 'not computed', reason]]),
  });
  return element;
}

export const keyFigures = (app: App): HTMLElement =>
  h(
    'dl',
    { class: 'key-figures', 'data-testid': 'key-figures' },
    feedRow(app, (impedance, _, name) => [name, impedanceText(impedance)]),
    feedRow(app, (impedance, ohms) => [`VSWR on ${withUnit(String(ohms), 'Ω')}`, vswrText(impedance, ohms)]),
    peakRow(app, 0),
    peakRow(app, 1),
  );
