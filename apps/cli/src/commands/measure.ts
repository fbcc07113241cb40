import { Command, checkDestination, parseNumber, present, withProgress } from '@ncflow/command';
import { readStandard } from '@ncflow/io';
import { isStandardFile } from '@ncflow/link';
import { filesOf, measure, measurementAnswer, measurementTable } from '@ncflow/recordings/internal';
import { runSections } from '@ncflow/report/internal';
import { outcomeOf, outline } from '../findings.js';
import { maskFiles, readMask } from '../mask.js';
import { withReport } from '../options.js';
import { type RecordingFlags, reading, readRecordingFlags, withFlagNames, withRecordingOptions } from '../recording.js';

interface MeasureFlags extends RecordingFlags {
  readonly center?: number;
  readonly standard?: string;
  readonly power?: number;
  readonly bandwidth?: number;
  readonly offset?: number;
  readonly segment?: number;
  readonly overlap?: number;
  readonly window?: string;
  readonly mask?: string;
}

const FLAG_NAMES = {
  centerHz: '--center',
  standard: '--standard',
  powerDbm: '--power',
  bandwidthHz: '--bandwidth',
  offsetHz: '--offset',
  segment: '--segment',
  overlap: '--overlap',
  window: '--window',
  mask: '--mask',
};

const run = (file: string, flags: MeasureFlags): Promise<void> =>
  withFlagNames(FLAG_NAMES, async (onWarning) => {
    const { segment, overlap, window, mask, standard } = flags;
    const standardFiles = isStandardFile(standard) ? [standard] : [];
    const request = {
      ...readRecordingFlags(file, flags),
      centerHz: flags.center,
      standard: isStandardFile(standard) ? readStandard(standard) : standard,
      powerDbm: flags.power,
      bands: { bandwidthHz: flags.bandwidth, offsetHz: flags.offset },
      psd: { segment, overlap, window, mask: await readMask(mask) },
    };
    const files = [...filesOf(request), ...maskFiles(mask), ...standardFiles].map(reading);
    const destination = { ...flags, files };
    checkDestination(destination, outline(['psd', 'aclr', 'papr', 'evm', 'conformance']));
    const document = await withProgress('Measuring', (onProgress) => measure(request, { onWarning, onProgress }));
    const { recording, results, notes } = document;
    const table = measurementTable(document);
    await present(
      outcomeOf(file, {
        document,
        answer: measurementAnswer(document),
        table,
        notes,
        description: recording.description,
        sections: () => runSections(results),
      }),
      destination,
    );
  });

export const measureCommand: Command = withReport(
  withRecordingOptions(new Command('measure'), 'leave out this many at the start')
    .description('Measure the spectrum, occupied bandwidth, ACLR and PAPR of a recording, and with a link its EVM.')
    .argument('<recording>', 'a raw IQ file, a SigMF file or archive, or - for standard input')
    .option('--center <Hz>', "how far the signal lies above the recording's centre, such as -1.5M", parseNumber)
    .option('--standard <name|file>', "run this standard's transmitter test, such as nr-bs-b2 (default: the link's)")
    .option('--power <dBm>', "the mean power at the antenna (default: the link's)", parseNumber)
    .option('--bandwidth <Hz>', "ACLR's band width (default: the link's, or else the occupied bandwidth)", parseNumber)
    .option('--offset <Hz>', "ACLR's channel spacing (default: the link's, or else 5/3.84 of the width)", parseNumber)
    .option('--segment <samples>', "the length of each of the PSD's FFTs (default: 2048)", parseNumber)
    .option('--overlap <samples>', 'what each segment shares with the last (default: a quarter)', parseNumber)
    .option('--window <name>', "the PSD's window (default: hann; kaiser shows the deepest skirts)")
    .option('--mask <file|json>', 'a spectral mask to check: [[offsetHz, dBr], …], or a CSV file of them'),
)
  .option('--json', 'print only JSON on standard output')
  .action(run);
