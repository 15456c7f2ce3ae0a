// The Pattern panel: where the cuts lie, their scale, and their file.
import { InputError } from '../../shared/errors.ts';
import { parseAngle } from '../../shared/text/quantities.ts';
import { downloadButton } from '../net/downloads.ts';
import { notify } from '../state/app.ts';
import type { ChartedWorkbench } from '../state/chart-state.ts';
import { segmented, textField } from '../ui/controls.ts';
import { h } from '../ui/dom.ts';
import { editable } from '../ui/format.ts';
import { definitions } from './figures.ts';
import { patternCharts } from './pattern-charts.ts';
import { directionsOf } from './pattern-cuts.ts';
import { SCALES } from './toolbar.ts';

const CUTS = [
  ['peak', 'Through the peak'],
  ['angles', 'At angles'],
] as const;

export function patternPanel(app: ChartedWorkbench): HTMLElement {
  const { store, editor } = app;
  const charts = patternCharts(app, render);
  /** The cuts stay where they are, even if that is at the peak, until an angle is changed. */
  const fixCuts = (angles = {}): void =>
    editor.look({ cuts: 'angles', pattern: { ...store.state.view.pattern, ...charts.peakNow(), ...angles } });
  const angleField = (key: 'theta' | 'phi', label: string, low: number, high: number) =>
    textField({
      label,
      unit: '°',
      className: 'cell',
      commit(text) {
        const angle = parseAngle(text);
        if (angle < low || angle > high)
          throw new InputError(`The angle is ${angle}°; it must be from ${low}° to ${high}°.`);
        fixCuts({ [key]: angle });
      },
    });
  const [theta, phi] = [angleField('theta', 'Cut at θ', 0, 180), angleField('phi', 'Cut at φ', -360, 360)];
  const cuts = segmented('Where the cuts lie', CUTS, (chosen) =>
    chosen === 'peak' ? editor.look({ cuts: chosen }) : fixCuts(),
  );
  const scale = segmented('Radial scale', SCALES, (chosen) =>
    editor.look({ pattern: { ...store.state.view.pattern, scale: chosen } }),
  );

  function render(): void {
    const { view } = store.state;
    const peak = charts.peakNow();
    const angles = peak === null ? view.pattern : peak;
    theta.set(angles ? editable(angles.theta) : '');
    phi.set(angles ? editable(angles.phi) : '');
    cuts.set(view.cuts);
    scale.set(view.pattern.scale);
  }
  store.watch(({ view, scene }) => [view.pattern, view.cuts, scene], render);

  const csv = downloadButton(app, 'Export CSV', () => {
    const peak = charts.peakNow();
    if (peak !== undefined) return { kind: 'pattern', directions: directionsOf(store.state, peak) };
    notify(app, 'The cuts go through the peak, which is not yet known.');
    return null;
  });
  const controls = h('div', { class: 'cells pattern-controls' }, theta.element, phi.element, scale.element);
  const files = h('div', { class: 'buttons' }, csv);
  return h('div', { class: 'stack' }, cuts.element, controls, charts.element, definitions(charts.element), files);
}
