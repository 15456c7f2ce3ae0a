import { describe, expect, it } from 'vitest';
import { createStore } from '../../client/state/app.ts';
import { Editor } from '../../client/state/editor.ts';
import { withShape } from '../../client/state/mirror-edits.ts';
import { inUnits, tunedTo, withValues } from '../../client/state/scene-edits.ts';
import { withAnotherFeed } from '../../client/state/source-edits.ts';
import { MOST_PROBES } from '../../client/state/view-settings.ts';
import { findPreset } from '../../shared/scene/presets.ts';

function workbench() {
  const store = createStore();
  store.set({ control: true });
  const editor = new Editor(store);
  const setWidth = (width, gesture) =>
    editor.edit({ scene: withValues(store.state.scene, [['mirror.width', width]]) }, gesture);
  return { store, editor, setWidth, width: () => store.state.scene.mirror.width };
}

describe('undo', () => {
  it('takes back a gesture as one step, and an edit drops what was undone', () => {
    const { editor, setWidth, width } = workbench();
    for (const value of [6, 7, 8]) setWidth(value, 'slider');
    editor.endGesture();
    setWidth(9, 'slider');
    const travel = (direction) => (editor[direction](), width());
    expect(['undo', 'undo', 'undo', 'redo'].map(travel)).toEqual([8, 5, 5, 8]);
    setWidth(4);
    expect([editor.canRedo, travel('undo')]).toEqual([false, 8]);
  });

  it('has no step for a look around, or for an edit that changes nothing', () => {
    const { editor, setWidth } = workbench();
    editor.look({ span: 3 });
    setWidth(5);
    expect(editor.canUndo).toBe(false);
  });
});

it('refuses more probes than a room can carry, and pins none of them', () => {
  const { store, editor } = workbench();
  const points = (count, name) => Array(count).fill({ position: [1, 2, 3], name });
  expect(() => editor.pin(points(MOST_PROBES + 1))).toThrow('mirrorfield probe --points');
  expect(() => editor.pin(points(MOST_PROBES, 'n'.repeat(150)))).toThrow('too long');
  expect(store.state.view.probes).toEqual([]);
});

it('cuts the pattern at the paper’s angles for the paper’s antenna alone, unless the user has chosen', () => {
  const { store, editor, setWidth } = workbench();
  const cutsAfter = (change) => (change(), store.state.view.cuts);
  const open = (id) => () => editor.open(findPreset(id).scene);
  const otherUnits = () => editor.edit(inUnits(store.state, 'in'));
  const powered = () => editor.edit({ scene: withValues(store.state.scene, [['power', 100]]) });
  expect([otherUnits, powered, open('steered-beam'), open('paper'), () => setWidth(6)].map(cutsAfter)).toEqual([
    'angles',
    'angles',
    'peak',
    'angles',
    'peak',
  ]);
  editor.look({ cuts: 'angles' });
  expect(cutsAfter(open('steered-beam'))).toBe('angles');
});

describe('edits of a scene', () => {
  const { scene, view } = createStore().state;
  const setup = { scene, view: { ...view, probes: [{ position: [1, 2, 3] }] } };

  it('converts the metal, the camera and the probes to other units, and back', () => {
    const converted = inUnits(setup, 'cm');
    expect(converted.scene).toMatchObject({ mirror: { focalLength: 300, width: 500 }, feeds: [{ gap: 2 }] });
    expect(converted.view).toMatchObject({ span: 100 * view.span, probes: [{ position: [100, 200, 300] }] });
    expect(inUnits(converted, 'wavelength')).toEqual(setup);
  });

  it('keeps the physical size when tuning', () => {
    const tuned = tunedTo({ ...setup, scene: { ...scene, frequency: 29_979_245_800 } }, 40e9);
    expect(tuned.scene).toMatchObject({ frequency: 40e9, units: 'mm', mirror: { width: 50 } });
  });

  it('finds a clear place for each new feed, and for a feed that a flat mirror would meet', () => {
    let crowded = withShape(scene, 'flat');
    expect(crowded.feeds[0].position).toEqual([0, 0.25, 0]);
    while (crowded.feeds.length < 16) crowded = withAnotherFeed(crowded);
    expect(crowded.feeds[15].position).toEqual([7.5, 0.25, 0]);
  });
});
