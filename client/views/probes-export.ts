// The probes behind a chart as a CSV file, named after its panel.
import type { FieldPart } from '../../shared/results/grid.ts';
import type { Probe } from '../../shared/results/results.ts';
import { probeTable } from '../../shared/results/tables.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { csvText } from '../../shared/text/csv.ts';
import { fileStem, saveBlob } from '../net/downloads.ts';
import { button } from '../ui/controls.ts';
import { h } from '../ui/dom.ts';

export interface ProbeAsk {
  points: Vector[];
  part: FieldPart;
}

/** Its element belongs inside the chart's figure, so that it saves what is drawn, and only while that is in sight. */
export function probesExport(panel: 'edge' | 'cut') {
  let save: (() => void) | null = null;
  return {
    element: h(
      'div',
      { class: 'buttons' },
      button('Export CSV', () => save?.()),
    ),
    offer(scene: Scene, probes: Probe[], { part }: ProbeAsk, duty?: number): void {
      save = () => {
        const text = csvText(probeTable(scene, probes, { part, duty }));
        saveBlob(new Blob([text], { type: 'text/csv' }), `${fileStem(scene)}-${panel}.csv`);
      };
    },
  };
}
