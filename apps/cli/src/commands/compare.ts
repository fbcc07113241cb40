import { Command, parseNumber, printLine, withProgress } from '@ncflow/command';
import { resultHeader } from '@ncflow/flowgraph/internal';
import { writeReport } from '@ncflow/report';
import { checkReport, tableToText } from '@ncflow/report/internal';
import { compareSchemes, comparisonReport, comparisonTables, describeSetup } from '@ncflow/schemes';
import { collect, withPlugins, withReport } from '../options.js';
import { guardStandardOutput, print, toJson } from '../output.js';
import { RESULTS_FILE } from '../present.js';
import { loadStudy, readBlock, refuseInFlags, type StudyFlags, warnInFlags, withStudyOptions } from '../study.js';

interface CompareFlags extends StudyFlags {
  readonly scheme?: string[];
  readonly targetBer?: number;
  readonly symbols?: number;
  readonly out?: string;
}

async function compare(file: string | undefined, flags: CompareFlags): Promise<void> {
  guardStandardOutput(flags);
  const { out } = flags;
  const { files, link, channel, ...study } = await loadStudy(file, flags);
  const protect = files.map(({ path }) => path);
  if (out !== undefined) checkReport({ title: '', sections: [] }, out, { extraFiles: { [RESULTS_FILE]: '' }, protect });

  const { comparison, spectra } = await compareSchemes({
    ...flags,
    ...study,
    link,
    channel,
    schemes: flags.scheme?.map((text) => readBlock(text, '--scheme')),
    onWarning: warnInFlags,
    track: withProgress,
  }).catch(refuseInFlags);

  const document = toJson({ ...resultHeader, ...comparison });
  const tables = comparisonTables(comparison).flatMap(({ table, text }) => [tableToText(table), text]);
  print(flags.json ? document : [describeSetup(comparison), ...tables].join('\n\n'));
  if (out === undefined) return;
  const options = { extraFiles: { [RESULTS_FILE]: `${document}\n` }, protect };
  printLine(`Report: ${await writeReport(comparisonReport(comparison, spectra), out, options)}`);
}

export const compareCommand: Command = withReport(withPlugins(withStudyOptions(new Command('compare'))))
  .description('Measure what each scheme gains and costs, on one link and channel.')
  .option('--scheme <type|json>', 'a block to compare with plain OFDM (repeatable; default: all kinds)', collect)
  .option('--target-ber <x>', 'where the loss in Eb/N0 is taken (default: 1e-3)', parseNumber)
  .option('--advance <samples>', "the early FFT window's advance (default: 3/4 of the CP)", parseNumber)
  .option('--symbols <n>', 'how many to simulate (default: 3000, or more for a low target)', parseNumber)
  .action(compare);
