import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { recordOf, runJson, SCENES } from './harness.js';

const { cases, expectKept } = recordOf('scenes');

it.each(readdirSync(SCENES))('opens %s whole', (name) => expectKept(name, runJson(`scene @${name} --json`)));

it('keeps every preset', () => {
  const { presets } = runJson('presets --json');
  expectKept('presets', Object.fromEntries(presets.map((preset) => [preset.id, preset])));
  expectKept('the default', runJson('scene --json'));
});

it('has a JSON Schema that the release’s scenes fit', () => {
  const fits = new Ajv({ strict: false }).compile(runJson('schema'));
  const scenes = [
    JSON.parse(readFileSync(join(SCENES, 'every-key.json'), 'utf8')),
    ...readdirSync(SCENES).map((name) => cases[name]),
    ...Object.values(cases.presets).map(({ scene }) => scene),
  ];
  expect(scenes.filter((scene) => !fits(scene))).toEqual([]);
});
