// Undo and redo: their buttons, and their keys, which also work in a field.
import type { Workbench } from '../state/editor.ts';
import { iconButton, takeBackEntry } from '../ui/controls.ts';

const isField = (target: EventTarget | null): target is HTMLInputElement | HTMLTextAreaElement =>
  (target as Element).matches('input[type="text"], textarea');

/** Text that has not been entered yet is left to the browser's own undo. */
const isDraft = (field: HTMLInputElement | HTMLTextAreaElement): boolean =>
  field instanceof HTMLTextAreaElement ? field.value !== '' : field.dataset.typing !== undefined;

function addKeys({ editor }: Workbench): void {
  addEventListener('keydown', (event) => {
    const { target } = event;
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
    if ((target as Element).closest('dialog') || (isField(target) && isDraft(target))) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) editor.redo();
    else if (isField(target) && target.matches('input[aria-invalid="true"]')) takeBackEntry(target);
    else editor.undo();
  });
}

/** Whatever a field sets is a step, so that undo in that field takes back what was entered there. */
function rememberEntries({ editor }: Workbench): void {
  let held = false;
  addEventListener('keydown', ({ repeat }) => (held = repeat), true);
  addEventListener('keyup', () => (held = false), true);
  addEventListener('change', ({ target }) => isField(target) && editor.beginEntry(held), true);
  addEventListener('change', () => editor.endEntry());
}

export function undoButtons(app: Workbench): HTMLElement[] {
  const { store, editor } = app;
  const undo = iconButton('undo', 'Undo', () => editor.undo());
  const redo = iconButton('redo', 'Redo', () => editor.redo());
  store.watch(
    (state) => [state],
    () => {
      undo.disabled = !editor.canUndo;
      redo.disabled = !editor.canRedo;
    },
  );
  addKeys(app);
  rememberEntries(app);
  return [undo, redo];
}
