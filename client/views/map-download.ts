// The dialog that downloads the window on show as numbers.
import { InputError } from '../../shared/errors.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import { parseLength, unitSymbol } from '../../shared/text/quantities.ts';
import { counted } from '../../shared/text/wording.ts';
import type { FieldMap } from '../map/field-map.ts';
import { downloadButton, type ServerFile } from '../net/downloads.ts';
import type { App } from '../state/app.ts';
import { attempt, dialog, dropdown, row, segmented, textField } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { editable, parseCount, roundTo } from '../ui/format.ts';

const FORMATS = [
  ['npz', 'NumPy .npz: axes, complex E and H'],
  ['npy', 'NumPy .npy: |E| alone'],
  ['vti', 'ParaView .vti: complex E and H'],
  ['csv', 'Table .csv: complex E and H'],
] as const;
const SAMPLES = { plane: 512, volume: 96, depth: 48 };

/** Returns the function that opens the dialog. */
export function mapDownload(app: App, map: FieldMap): () => void {
  let format: (typeof FORMATS)[number][0] = 'npz';
  let volume = false;
  const fault = h('p', { class: 'fault', role: 'alert' });
  const field = (label: string) => textField({ label, commit: () => setText(fault, '') });
  const [columns, planes, from, to] = ['Samples across', 'Planes', 'From', 'To'].map(field);

  const formats = dropdown('Format', FORMATS, (chosen) => {
    format = chosen;
    arrange();
  });
  const extents = segmented(
    'Extent',
    [
      ['plane', 'This plane'],
      ['volume', 'A volume'],
    ],
    (chosen) => {
      volume = chosen === 'volume';
      columns.set(String(SAMPLES[chosen]));
      arrange();
    },
  );
  const extentRow = row('Extent', extents.element);
  const volumeRows = h('div', { class: 'stack' }, from.element, to.element, planes.element);
  function arrange(): void {
    extentRow.hidden = format !== 'npz' && format !== 'vti';
    volumeRows.hidden = extentRow.hidden || !volume;
  }

  function describe(): ServerFile {
    const { scene, plane, camera } = map.stage;
    const count = ({ input }: typeof columns): number => parseCount(input.value, 1, REQUEST_LIMITS.viewPixels);
    const width = count(columns);
    const height = Math.max(1, Math.round((width * camera.height) / camera.width));
    const [start, end] = [from, to].map(({ input }) => (volumeRows.hidden ? 0 : parseLength(input.value, scene)));
    const slab = volumeRows.hidden ? undefined : { from: start, to: end, depth: count(planes) };
    const samples = width * height * (slab?.depth ?? 1);
    if (samples > REQUEST_LIMITS.downloadSamples) {
      throw new InputError(
        `That is ${counted(samples)} samples; a download holds ${counted(REQUEST_LIMITS.downloadSamples)}. ` +
          'The command "mirrorfield map" makes larger files.',
      );
    }
    const { part, show, duty } = app.store.state.view;
    // The formats that hold E and H take the density beside them.
    const exposure = show === 'exposure' && format !== 'npy' && { quantity: 'density' as const, duty };
    return { kind: 'map', format, plane, window: camera.window, width, height, part, volume: slab, ...exposure };
  }
  const download = downloadButton(app, 'Download', () => {
    let file = null;
    attempt(
      () => (file = describe()),
      ({ message }) => setText(fault, message),
    );
    return file;
  });
  download.classList.add('primary');

  extents.set('plane');
  columns.set(String(SAMPLES.plane));
  planes.set(String(SAMPLES.depth));
  arrange();
  const element = dialog(
    'Download map data',
    h('p', { class: 'hint' }, 'The window on show, sampled anew at the centres of its pixels.'),
    row('Format', formats.element),
    extentRow,
    columns.element,
    volumeRows,
    fault,
    h('div', { class: 'buttons' }, download),
  );
  return () => {
    const { scene, view } = app.store.state;
    const unit = `${unitSymbol(scene.units)} along ${view.plane.axis}`;
    const end = (side: number): string =>
      editable(roundTo(view.plane.position + (side * view.span) / 2, view.span / 50));
    from.set(end(-1), unit);
    to.set(end(1), unit);
    element.showModal();
  };
}
