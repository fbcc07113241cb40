import { Command, parseNumber, printLine, printWarning, withProgress } from '@ncflow/command';
import { resultHeader } from '@ncflow/flowgraph/internal';
import { reproduce } from '@ncflow/paper';
import { writeReport } from '@ncflow/report';
import { checkReport } from '@ncflow/report/internal';
import { print, toJson } from '../output.js';
import { RESULTS_FILE } from '../present.js';

interface ReproduceFlags {
  readonly quick?: boolean;
  readonly out: string;
  readonly workers?: number;
  readonly seed: number;
  readonly json?: boolean;
}

async function run({ quick = false, out, workers, seed, json }: ReproduceFlags): Promise<void> {
  checkReport({ title: '', sections: [] }, out, { extraFiles: { [RESULTS_FILE]: '' } });
  const { claims, table, report } = await reproduce({
    quick,
    workers,
    seed,
    onWarning: printWarning,
    track: withProgress,
  });
  const document = toJson({ ...resultHeader, quick, seed, claims });
  const paragraphs = table.rows.map(
    ([claim, criterion, computed, verdict]) =>
      `${claim}: ${verdict}\n  ${criterion}\n  ${String(computed).replaceAll('\n', '; ')}`,
  );
  print(json ? document : paragraphs.join('\n\n'));
  printLine(`Report: ${await writeReport(report, out, { extraFiles: { [RESULTS_FILE]: `${document}\n` } })}`);
}

export const reproduceCommand: Command = new Command('reproduce')
  .description("Recompute the paper's figures and table, and test each of its claims.")
  .option('--quick', 'use few symbols, and take seconds in place of minutes')
  .option('--out <dir>', 'where the report goes', 'out/reproduce')
  .option('--workers <n>', 'how many threads (default: one for each core)', parseNumber)
  .option('--seed <n>', 'picks the random numbers', parseNumber, 1)
  .option('--json', 'print only JSON on standard output')
  .action(run);
