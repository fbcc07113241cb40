import { Command, checkDestination, parseNumber, present, printWarning, withProgress } from '@ncflow/command';
import { resultHeader } from '@ncflow/flowgraph/internal';
import { reproduce } from '@ncflow/paper';

interface ReproduceFlags {
  readonly quick?: boolean;
  readonly out: string;
  readonly workers?: number;
  readonly seed: number;
  readonly json?: boolean;
}

async function run({ quick = false, out, workers, seed, json }: ReproduceFlags): Promise<void> {
  checkDestination({ out });
  const { claims, table, report } = await reproduce({
    quick,
    workers,
    seed,
    onWarning: printWarning,
    track: withProgress,
  });
  const document = { ...resultHeader, quick, seed, claims };
  const paragraphs = table.rows.map(
    ([claim, criterion, computed, verdict]) =>
      `${claim}: ${verdict}\n  ${criterion}\n  ${String(computed).replaceAll('\n', '; ')}`,
  );
  await present({ document, text: paragraphs.join('\n\n'), report: () => report }, { out, json });
}

export const reproduceCommand: Command = new Command('reproduce')
  .description("Recompute the paper's figures and table, and test each of its claims.")
  .option('--quick', 'use few symbols, and take seconds in place of minutes')
  .option('--out <dir>', 'where the report goes', 'out/reproduce')
  .option('--workers <n>', 'how many threads (default: one for each core)', parseNumber)
  .option('--seed <n>', 'picks the random numbers', parseNumber, 1)
  .option('--json', 'print only JSON on standard output')
  .action(run);
