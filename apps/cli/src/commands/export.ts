import { join } from 'node:path';
import { type Command, print, toJson } from '@ncflow/command';
import { exportMatrices } from '@ncflow/export';
import { planFlowgraph, resultHeader } from '@ncflow/flowgraph/internal';
import { loadFlowgraph } from '@ncflow/io/internal';
import { writeFiles } from '@ncflow/report/internal';
import { type FlowgraphFlags, flowgraphCommand, flowgraphOptions, requireFlowgraph } from '../options.js';

async function exportFile(
  file: string,
  flags: FlowgraphFlags & { readonly block?: string; readonly out: string },
): Promise<void> {
  const plan = planFlowgraph(requireFlowgraph(await loadFlowgraph(file, flags.plugin), file), flowgraphOptions(flags));
  const contents = await exportMatrices(plan, flags.block);
  await writeFiles(
    flags.out,
    contents,
    plan.files.map(({ path }) => path),
  );
  const files = Object.keys(contents).map((name) => join(flags.out, name));
  print(flags.json ? toJson({ ...resultHeader, files }) : files.join('\n'));
}

export const exportCommand: Command = flowgraphCommand(
  'export',
  "Write a smoother's matrices and a test vector, as JSON and .npy.",
)
  .option('--block <id>', 'which smoother, if there are several')
  .option('--out <dir>', 'where the files go', 'out/export')
  .action(exportFile);
