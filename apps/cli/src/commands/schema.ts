import { Command, guardStandardOutput, print, toJson } from '@ncflow/command';
import { createRegistry, flowgraphSchema } from '@ncflow/flowgraph/internal';
import { loadPlugins } from '@ncflow/io/internal';
import { type CommonFlags, withPlugins } from '../options.js';

async function schema({ plugin = [] }: CommonFlags): Promise<void> {
  guardStandardOutput();
  print(toJson(flowgraphSchema(createRegistry(await loadPlugins(plugin))), 2));
}

export const schemaCommand: Command = withPlugins(new Command('schema'))
  .description('Print the JSON Schema of flowgraphs, for your editor.')
  .action(schema);
