import { type Command, print, toJson } from '@ncflow/command';
import { planFlowgraph, resultHeader } from '@ncflow/flowgraph/internal';
import { loadFlowgraph } from '@ncflow/io/internal';
import { type FlowgraphFlags, flowgraphCommand, flowgraphOptions, requireFlowgraph } from '../options.js';

async function check(file: string, flags: FlowgraphFlags): Promise<void> {
  const source = requireFlowgraph(await loadFlowgraph(file, flags.plugin), file);
  const { flowgraph, nodes } = planFlowgraph(source, flowgraphOptions(flags));
  const ids = nodes.map(({ id }) => id).join(', ');
  print(flags.json ? toJson({ ...resultHeader, flowgraph }) : `${file} is ready to run: ${ids}.`);
}

export const checkCommand: Command = flowgraphCommand('check', 'Check a flowgraph without running it.').action(check);
