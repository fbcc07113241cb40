import { Command, checkDestination, parseNumber, present, withProgress } from '@ncflow/command';
import { resultHeader } from '@ncflow/flowgraph/internal';
import { tableToText } from '@ncflow/report/internal';
import { compareSchemes, comparisonReport, comparisonTables, describeSetup } from '@ncflow/schemes';
import { collect, withPlugins, withReport } from '../options.js';
import { loadStudy, readBlock, refuseInFlags, type StudyFlags, warnInFlags, withStudyOptions } from '../study.js';

interface CompareFlags extends StudyFlags {
  readonly scheme?: string[];
  readonly targetBer?: number;
  readonly symbols?: number;
  readonly out?: string;
}

async function compare(file: string | undefined, flags: CompareFlags): Promise<void> {
  const { files, link, channel, ...study } = await loadStudy(file, flags);
  const destination = { ...flags, files };
  checkDestination(destination);

  const { comparison, spectra } = await compareSchemes({
    ...flags,
    ...study,
    link,
    channel,
    schemes: flags.scheme?.map((text) => readBlock(text, '--scheme')),
    onWarning: warnInFlags,
    track: withProgress,
  }).catch(refuseInFlags);

  const tables = comparisonTables(comparison).flatMap(({ table, text }) => [tableToText(table), text]);
  const document = { ...resultHeader, ...comparison };
  const text = [describeSetup(comparison), ...tables].join('\n\n');
  await present({ document, text, report: () => comparisonReport(comparison, spectra) }, destination);
}

export const compareCommand: Command = withReport(withPlugins(withStudyOptions(new Command('compare'))))
  .description('Measure what each scheme gains and costs, on one link and channel.')
  .option('--scheme <type|json>', 'a block to compare with plain OFDM (repeatable; default: all kinds)', collect)
  .option('--target-ber <x>', 'where the loss in Eb/N0 is taken (default: 1e-3)', parseNumber)
  .option('--advance <samples>', "the early FFT window's advance (default: 3/4 of the CP)", parseNumber)
  .option('--symbols <n>', 'how many to simulate (default: 3000, or more for a low target)', parseNumber)
  .action(compare);
