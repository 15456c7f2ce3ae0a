// The antenna in a few numbers.
import { standingWaveRatio } from '../../shared/results/network.ts';
import type { Complex, Level } from '../../shared/results/results.ts';
import { standingQuery } from '../net/queries.ts';
import type { App, AppState } from '../state/app.ts';
import { fill, h } from '../ui/dom.ts';
import { complexText, fixed, significant, withUnit } from '../ui/format.ts';

export type Figure = [name: string, value: string];

export const figureRows = (figures: Figure[]): HTMLElement[] =>
  figures.map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value)));

export const impedanceText = (impedance: Complex): string => withUnit(complexText(impedance), 'Ω');

export function vswrText(impedance: Complex, referenceOhms: number): string {
  const ratio = standingWaveRatio(impedance, referenceOhms);
  return ratio === null ? 'none' : significant(ratio, 3);
}

export const levelFigure = ({ gainDbi, rcsDbsm = NaN }: Level): Figure =>
  gainDbi === undefined
    ? ['Peak RCS', withUnit(fixed(rcsDbsm, 2), 'dBsm')]
    : ['Peak gain', withUnit(fixed(gainDbi, 2), 'dBi')];

export const radiationIsCurrent = ({ radiation, served }: AppState): boolean => radiation?.sceneId === served?.id;

/** The search for the peak waits for the map, unless the user is looking at its panel. */
const radiationWanted = (state: AppState): boolean =>
  !radiationIsCurrent(state) && (state.map.complete || state.view.panel === 'match');

export function keyFigures(app: App): HTMLElement {
  const { store } = app;
  const list = h('dl', { class: 'key-figures', 'data-testid': 'key-figures' });
  standingQuery(app, {
    type: 'radiation',
    element: h('div'),
    inputs: (state) => [radiationWanted(state)],
    question: (state) => (radiationWanted(state) ? {} : null),
    answer: ({ radiation, sceneId }) => store.set({ radiation: { ...radiation, sceneId } }),
  });
  store.watch(
    ({ result, radiation, selectedFeed, view, served }) => [
      result,
      radiation,
      selectedFeed,
      view.referenceOhms,
      served,
    ],
    (state) => {
      const { result, radiation, served, selectedFeed, view } = state;
      list.ariaBusy = String(!result || !radiationIsCurrent(state));
      if (!result || !served) return;
      const { feeds } = served.scene;
      const index = feeds.at(selectedFeed)?.voltage ? selectedFeed : feeds.findIndex(({ voltage }) => voltage !== 0);
      const figures: Figure[] = [];
      if (index >= 0) {
        const { impedance } = result.feeds[index];
        figures.push(
          [feeds.length > 1 ? `Feed ${index + 1}` : 'Impedance', impedanceText(impedance)],
          [`VSWR on ${withUnit(String(view.referenceOhms), 'Ω')}`, vswrText(impedance, view.referenceOhms)],
        );
      }
      if (radiation) figures.push(levelFigure(radiation.peak));
      fill(list, ...figureRows(figures));
    },
  );
  return list;
}
