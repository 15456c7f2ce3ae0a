import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import type { FieldMap } from '../map/field-map.ts';
import { snapshot } from '../map/snapshot.ts';
import { fileStem, saveBlob } from '../net/downloads.ts';
import { notify } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { button, fileChooser, menu } from '../ui/controls.ts';
import { h } from '../ui/dom.ts';
import { mapDownload } from './map-download.ts';
import { withFileText } from './read-file.ts';

export function fileMenu(app: Workbench, map: FieldMap): HTMLElement {
  const { store, editor } = app;

  const openScene = (file: File): void =>
    void withFileText(
      file,
      INPUT_LIMITS.sceneFileBytes,
      async (text) => editor.open((await import('../../shared/scene/file.ts')).parseSceneText(text)),
      (message) => store.set({ refusal: { message } }),
    );
  const saveScene = (): void => {
    const { scene } = store.state;
    saveBlob(new Blob([JSON.stringify(scene, null, 2), '\n'], { type: 'application/json' }), `${fileStem(scene)}.json`);
  };
  const savePicture = async (paper: boolean): Promise<void> => {
    const { draft } = store.state.map;
    const picture = await snapshot(map, paper);
    if (picture)
      saveBlob(picture, `${fileStem(store.state.scene)}${draft ? '-draft' : ''}${paper ? '-print' : ''}.png`);
    else notify(app, 'The browser could not make the picture.');
  };

  addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files.item(0);
    if (!file) return;
    event.preventDefault();
    if (store.state.control) openScene(file);
  });

  const item = (title: string, detail: string, press: () => void): HTMLButtonElement =>
    button([h('strong', {}, title), h('span', {}, detail)], press, 'menu-item');
  const open = item('Open scene…', 'JSON or YAML', fileChooser('.json,.yaml,.yml,.txt', openScene));
  store.watch(
    ({ control }) => [control],
    ({ control }) => (open.disabled = !control),
  );
  return menu(
    ['File'],
    'files to-left',
    open,
    item('Save scene', 'JSON, for the command line too', saveScene),
    item('Save picture', 'PNG, with axes and colour bar', () => void savePicture(false)),
    item('Save picture for print', 'The same, on white', () => void savePicture(true)),
    item('Download map data…', 'For NumPy, ParaView or a spreadsheet', mapDownload(app, map)),
  );
}
