import { join } from 'node:path';
import { type Command, parseNumber, print, printLine, printWarning, toJson } from '@ncflow/command';
import { type ExportOptions, exportTransmitter } from '@ncflow/export';
import { planFlowgraph, resultHeader } from '@ncflow/flowgraph/internal';
import { loadFlowgraph } from '@ncflow/io/internal';
import { writeFiles } from '@ncflow/report/internal';
import { InvalidArgumentError, Option } from 'commander';
import { type FlowgraphFlags, flowgraphCommand, flowgraphOptions, requireFlowgraph } from '../options.js';

function parseBits(text: string): number {
  const bits = parseNumber(text);
  if (Number.isInteger(bits) && bits >= 2 && bits <= 32) return bits;
  throw new InvalidArgumentError('Give a whole number from 2 to 32.');
}

async function exportFile(
  file: string,
  flags: FlowgraphFlags & ExportOptions & { readonly out: string },
): Promise<void> {
  const plan = planFlowgraph(requireFlowgraph(await loadFlowgraph(file, flags.plugin), file), flowgraphOptions(flags));
  const { files: contents, summary, lines, warnings } = await exportTransmitter(plan, flags);
  await writeFiles(
    flags.out,
    contents,
    plan.files.map(({ path }) => path),
  );
  const files = Object.keys(contents).map((name) => join(flags.out, name));
  print(flags.json ? toJson({ ...resultHeader, files, ...summary }) : files.join('\n'));
  for (const line of lines) printLine(line);
  warnings.forEach(printWarning);
  if (summary) printLine(`How to build, check and use it: ${join(flags.out, 'README.md')}`);
}

export const exportCommand: Command = flowgraphCommand(
  'export',
  "Write a flowgraph's transmitter as C, for GNU Radio, or as NumPy arrays, with a test vector.",
)
  .addOption(new Option('--format <name>', 'what to write').choices(['c', 'gnuradio', 'npy']).default('npy'))
  .option('--bits <n>', 'round the coefficients to integers of so many bits, and say what that costs', parseBits)
  .option('--block <id>', 'a block of the transmitter, if there are several')
  .option('--out <dir>', 'where the files go', 'out/export')
  .action(exportFile);
