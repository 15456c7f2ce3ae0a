import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Room } from '../../client/net/room.ts';
import { createStore, mapState } from '../../client/state/app.ts';
import { Editor } from '../../client/state/editor.ts';
import { withValues } from '../../client/state/scene-edits.ts';
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const wide = (width) => withValues(DEFAULT_PRESET.scene, [['mirror.width', width]]);

/** A workbench in control, with the test in the server's place. */
function presenter() {
  const [store, listeners, sent] = [createStore(), {}, []];
  const connection = { on: (type, listener) => (listeners[type] = listener), request: (message) => sent.push(message) };
  const editor = new Editor(store);
  new Room({ store, connection }, { linked: false, followPanel: false });
  const state = (width, rest) =>
    listeners.state({
      sceneId: `${width}`,
      scene: wide(width),
      presentation: null,
      presented: true,
      tour: null,
      ...rest,
    });
  listeners.welcome({ room: 'main', control: true, viewLink: null });
  state(5, { presented: false });
  return {
    store,
    listeners,
    sent,
    state,
    width: () => store.state.scene.mirror.width,
    async drag(...widths) {
      for (const width of widths) {
        editor.edit({ scene: wide(width) });
        await vi.runAllTimersAsync();
      }
    },
  };
}

it('is not pulled back by the echo of an earlier step of a drag', async () => {
  const { store, drag, state, width } = presenter();
  await drag(6, 7);
  state(6, { id: 1 });
  expect([width(), store.state.served.id, mapState(store.state)]).toEqual([7, '6', 'solving']);
  state(7, { id: 2 });
  expect(store.state.served.scene).toBe(store.state.scene);
});

it('ends on the last step that the server took, when its refusal overtakes that step’s echo', async () => {
  const { store, listeners, drag, state, width } = presenter();
  await drag(6, 200);
  listeners.error({ id: 2, message: 'Too large.' });
  state(6, { id: 1 });
  expect([width(), store.state.refusal.message]).toEqual([6, 'Too large.']);
  expect(store.state.served.scene).toBe(store.state.scene);
});

it('restores an empty room after a restart, unless another presenter was quicker', async () => {
  const { listeners, sent, drag, state, width } = presenter();
  await drag(6);
  state(6, { id: 1 });
  listeners.closed({ status: 'offline', reason: '' });
  state(5, { presented: false });
  expect([width(), sent[1]]).toMatchObject([6, { restore: true, scene: wide(6) }]);
  state(8, { id: 2 });
  expect(width()).toBe(8);
});
