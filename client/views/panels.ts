// The rail of tabs, and the one panel that is open beside the map.
import { withOwnCharts, type ChartedWorkbench } from '../state/chart-state.ts';
import type { Workbench } from '../state/editor.ts';
import { PANELS, type Panel } from '../state/panel-settings.ts';
import { button } from '../ui/controls.ts';
import { h, setAria } from '../ui/dom.ts';
import { icon } from '../ui/icons.ts';
import { currentsPanel } from './currents.ts';
import { edgePanel } from './edge.ts';
import { holdButton } from './hold.ts';
import { cutPanel } from './line-cut.ts';
import { matchPanel } from './match.ts';
import { patternPanel } from './pattern.ts';
import { probesPanel } from './probes.ts';
import { scenePanel } from './scene-form.ts';
import { sweepPanel } from './sweep.ts';

interface PanelKind {
  tab: string;
  title: string;
  purpose: string;
  create: (app: ChartedWorkbench) => HTMLElement;
}

const WITHOUT_CHARTS: Panel[] = ['scene', 'probes'];

const KINDS: Record<Panel, PanelKind> = {
  scene: { tab: 'Scene', title: '', purpose: '', create: scenePanel },
  probes: {
    tab: 'Probes',
    title: 'Probes',
    purpose: 'Click the map, or give coordinates, to pin the exact field at a point.',
    create: probesPanel,
  },
  edge: {
    tab: 'Edge',
    title: 'Toward an edge',
    purpose: 'The field on the way to the mirror’s rim. Choose a place here, or click a ring on the map.',
    create: edgePanel,
  },
  cut: { tab: 'Cut', title: 'Line cut', purpose: 'Drag A and B, or click two points on the map.', create: cutPanel },
  pattern: {
    tab: 'Pattern',
    title: 'Far-field pattern',
    purpose: 'F is the far field over its peak. θ is measured from +z and φ from +x.',
    create: patternPanel,
  },
  currents: {
    tab: 'Currents',
    title: 'Surface currents',
    purpose: 'Peak magnitudes, of both faces together.',
    create: currentsPanel,
  },
  match: {
    tab: 'Match',
    title: 'Gain and match',
    purpose: 'Impedances are those seen with every source on.',
    create: matchPanel,
  },
  sweep: {
    tab: 'Sweep',
    title: 'Sweep',
    purpose: 'Click a curve to give the scene that value, marked ▼.',
    create: sweepPanel,
  },
};

export function panels(workbench: Workbench): { rail: HTMLElement; drawer: HTMLElement } {
  const app = withOwnCharts(workbench);
  const { store, editor } = app;
  const pages = PANELS.map((panel) => {
    const { tab, title, purpose, create } = KINDS[panel];
    const page = create(app);
    const hold = !WITHOUT_CHARTS.includes(panel) && holdButton(app, panel, page);
    const heading = title !== '' && h('header', {}, h('h2', {}, title), hold, h('p', { class: 'hint' }, purpose));
    return h('section', { id: `panel-${panel}`, class: 'panel', 'aria-label': tab }, heading, page);
  });
  const tabs = PANELS.map((panel) => {
    const toggle = (): void => {
      editor.look({ panel: store.state.view.panel === panel ? null : panel });
      // On a phone the panel opens below the map, out of sight.
      requestAnimationFrame(() => drawer.scrollIntoView({ block: 'start' }));
    };
    const tab = button([icon(panel), KINDS[panel].tab], toggle, 'tab');
    tab.setAttribute('aria-controls', `panel-${panel}`);
    return tab;
  });
  const drawer = h('aside', { class: 'drawer' }, ...pages);
  store.watch(
    ({ view }) => [view.panel],
    ({ view }) => {
      drawer.hidden = view.panel === null;
      drawer.scrollTop = 0;
      PANELS.forEach((panel, index) => {
        pages[index].hidden = panel !== view.panel;
        setAria(tabs[index], 'expanded', panel === view.panel);
      });
    },
  );
  return { rail: h('nav', { class: 'rail', 'aria-label': 'Panels' }, ...tabs), drawer };
}
