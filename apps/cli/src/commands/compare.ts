import { Command, checkDestination, collect, parseNumber, parseRatio, present, readBlock } from '@ncflow/command';
import { createRegistry } from '@ncflow/flowgraph/internal';
import { answerToText } from '@ncflow/report/internal';
import { compare, comparisonAnswers, comparisonReport, withSchemeNames } from '@ncflow/schemes/internal';
import { withReport } from '../options.js';
import { loadStudy, refuseInFlags, type StudyFlags, withStudyOptions } from '../study.js';

interface CompareFlags extends StudyFlags {
  readonly scheme?: string[];
  readonly codeRate?: number;
  readonly targetBer?: number;
  readonly symbols?: number;
  readonly out?: string;
}

async function run(file: string | undefined, flags: CompareFlags): Promise<void> {
  const { files, ...study } = await loadStudy(file, flags);
  const destination = { ...flags, files };
  checkDestination(destination);

  const schemes = flags.scheme?.map((text) => readBlock(text, '--scheme'));
  const { codeRate, targetBer, advance, symbols } = flags;
  const { comparison, spectra } = await compare({ ...study, schemes, codeRate, targetBer, advance, symbols }).catch(
    refuseInFlags,
  );

  const named = withSchemeNames(comparison, createRegistry(study.blocks));
  const text = comparisonAnswers(named).map(answerToText).join('\n\n');
  await present(
    { document: comparison, text, isAbridged: true, report: () => comparisonReport(named, spectra) },
    destination,
  );
}

export const compareCommand: Command = withReport(withStudyOptions(new Command('compare')))
  .description('Measure what each scheme gains and costs, on one link and channel.')
  .option('--scheme <type|json>', 'a block to compare with plain OFDM (repeatable; default: all kinds)', collect)
  .option('--target-ber <x>', 'where the loss in Eb/N0 is taken (default: 1e-3)', parseNumber)
  .option('--code-rate <rate>', "also give the losses with NR's LDPC code at this rate, such as 1/2", parseRatio)
  .option('--advance <samples>', "the early FFT window's advance (default: 3/4 of the CP)", parseNumber)
  .option('--symbols <n>', 'how many to simulate (default: 3000, or more for a low target)', parseNumber)
  .action(run);
