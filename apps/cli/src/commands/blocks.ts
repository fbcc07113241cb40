import { Command, print, toJson } from '@ncflow/command';
import { type BlockHelp, createRegistry, describeBlock, findBlock } from '@ncflow/flowgraph/internal';
import { loadPlugins } from '@ncflow/io/internal';
import { tableToText } from '@ncflow/report/internal';
import { type CommonFlags, withPlugins } from '../options.js';

function describeOne({ type, signature, description, params }: BlockHelp): string {
  const paragraphs = params.map((param) => {
    const fallback = param.default === undefined ? 'optional' : `default ${toJson(param.default)}`;
    const heading = `  ${param.name}${param.unit ? ` (${param.unit})` : ''}: ${param.accepts}; ${param.required ? 'required' : fallback}`;
    return param.description ? `${heading}\n      ${param.description}` : heading;
  });
  return [`${type}: ${signature}`, description, '', ...(params.length ? paragraphs : ['  It has no parameters.'])].join(
    '\n',
  );
}

function describeAll(blocks: readonly BlockHelp[]): string {
  const rows = blocks.map(({ type, signature, params }) => [
    type,
    signature,
    params.map(({ name }) => name).join(', '),
  ]);
  return `${tableToText({ columns: ['Type', 'Ports', 'Parameters'], rows })}\n\nFor one block in full: ncflow blocks TYPE`;
}

async function blocks(type: string | undefined, flags: CommonFlags): Promise<void> {
  const registry = createRegistry(await loadPlugins(flags.plugin ?? []));
  const help = (type === undefined ? [...registry.values()] : [findBlock(registry, type)]).map(describeBlock);
  if (flags.json) print(toJson({ blocks: help }));
  else print(type === undefined ? describeAll(help) : describeOne(help[0]));
}

export const blocksCommand: Command = withPlugins(new Command('blocks'))
  .description('List the blocks, or describe one.')
  .argument('[type]', 'such as td-smoother')
  .option('--json', 'print only JSON on standard output')
  .action(blocks);
