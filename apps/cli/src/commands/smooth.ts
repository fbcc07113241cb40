import {
  Command,
  checkDestination,
  guardStandardOutput,
  parseNumber,
  parseValues,
  present,
  readBlock,
  withProgress,
} from '@ncflow/command';
import { InputError, type Problem } from '@ncflow/core';
import { createRegistry, parseValue } from '@ncflow/flowgraph/internal';
import { loadPlugins } from '@ncflow/io/internal';
import {
  filesOf,
  smoothingAnswer,
  smoothingSections,
  smoothingTable,
  smoothRecording,
} from '@ncflow/recordings/internal';
import { schemeLabel } from '@ncflow/report/internal';
import { outcomeOf, outline } from '../findings.js';
import { type CommonFlags, withPlugins, withReport } from '../options.js';
import { type RecordingFlags, reading, readRecordingFlags, withFlagNames, withRecordingOptions } from '../recording.js';

interface SmoothFlags extends RecordingFlags, CommonFlags {
  readonly fftSize?: number;
  readonly cp?: number[];
  readonly subcarriers?: number[][];
  readonly scheme: string;
  readonly order?: number;
  readonly length?: string;
  readonly keepEnds?: boolean;
  readonly halfShift?: boolean;
}

const FLAG_NAMES = {
  fftSize: '--fft-size',
  cpLength: '--cp',
  subcarriers: '--subcarriers',
  type: '--scheme',
  order: '--order',
  length: '--length',
};

function parseSubcarriers(text: string): number[][] {
  return text.split(',').map((range) => {
    const ends = range.split(/:|\.\./).map(parseNumber);
    return ends.length === 1 ? [ends[0], ends[0]] : ends;
  });
}

async function smooth(
  file: string,
  output: string,
  flags: SmoothFlags,
  onWarning: (warning: Problem) => void,
): Promise<void> {
  const { fftSize, cp, subcarriers, order, length, keepEnds, halfShift, plugin = [] } = flags;
  const isPiped = output === '-';
  if (isPiped && flags.json) {
    throw new InputError('the samples and --json cannot share standard output. Use --out, which writes the JSON too.');
  }
  if (isPiped) guardStandardOutput();
  const request = {
    ...readRecordingFlags(file, flags),
    output,
    keepEnds,
    halfShift,
    numerology: { fftSize, cpLength: cp?.length === 1 ? cp[0] : cp, subcarriers },
    scheme: {
      ...readBlock(flags.scheme, '--scheme'),
      ...(order !== undefined && { order }),
      ...(length !== undefined && { length: parseValue(length, '--length') }),
    },
    plugins: { blocks: await loadPlugins(plugin), files: plugin.map(reading) },
  };
  const files = [...filesOf(request), ...plugin, output].map(reading);
  const destination = { ...flags, files, isPiped };
  checkDestination(destination, outline(['psd']));
  const { result, spectra } = await withProgress('Smoothing', (onProgress) =>
    smoothRecording(request, { onWarning, onProgress }),
  );
  const scheme = schemeLabel(request.scheme, createRegistry(request.plugins.blocks));
  const findings = {
    document: result,
    answer: smoothingAnswer(result, scheme),
    table: smoothingTable(result),
    notes: result.notes,
  };
  await present(outcomeOf(file, { ...findings, sections: () => smoothingSections(spectra, scheme) }), destination);
}

export const smoothCommand: Command = withReport(
  withPlugins(
    withRecordingOptions(new Command('smooth'), "where the first symbol's CP starts (default: found from the CPs)")
      .description('Smooth a CP-OFDM recording, and report its leakage before and after.')
      .argument('<in>', 'a raw IQ file, a SigMF file or archive, or - for standard input')
      .argument('<out>', 'the file to write: raw or SigMF by its extension, or - for standard output')
      .option('--fft-size <samples>', 'the size of the FFT', parseNumber)
      .option('--cp <samples,…>', 'the length of the CP, or a pattern of them', (text) =>
        parseValues(text, parseNumber),
      )
      .option('--subcarriers <A:B,…>', 'the used subcarriers, with 0 at DC', parseSubcarriers)
      .option('--scheme <type|json>', 'the block that smooths', 'td-smoother')
      .option('--order <n>', "the scheme's order", parseNumber)
      .option('--length <samples>', "the scheme's length")
      .option('--keep-ends', 'pass on the preamble and a last, partial symbol as they are')
      .option('--half-shift', "the subcarriers lie at k + ½, as in LTE's uplink (default: found, except in a pipe)"),
  ),
)
  .option('--json', 'print only JSON on standard output')
  .action((file, output, flags) => withFlagNames(FLAG_NAMES, (onWarning) => smooth(file, output, flags, onWarning)));
