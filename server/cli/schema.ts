import { Command } from 'commander';
import { examples } from './options.ts';
import { print } from './output.ts';

export const schemaCommand = (): Command =>
  new Command('schema')
    .description('print the JSON Schema of scene files')
    .option('--json', 'changes nothing: the schema is JSON')
    .addHelpText('after', examples('schema > scene.schema.json'))
    .action(async () => {
      const { SCENE_JSON_SCHEMA } = await import('../../shared/scene/json-schema.ts');
      print(JSON.stringify(SCENE_JSON_SCHEMA, null, 2));
    });
