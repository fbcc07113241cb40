/** What `measure` and `smooth` share: the flags that describe a recording, and problems told in terms of flags. */
import { type Command, parseNumber, printWarning } from '@ncflow/command';
import type { LinkSpec, Problem } from '@ncflow/core';
import type { FileUse } from '@ncflow/core/internal';
import { parseValue, placed } from '@ncflow/flowgraph/internal';
import type { RecordingSpec } from '@ncflow/recordings/internal';
import { diagnosisOf, type ProblemKind } from '@ncflow/validation';

export interface RecordingFlags {
  readonly datatype?: string;
  readonly rate?: number;
  readonly channelIndex?: number;
  readonly skip?: number;
  readonly count?: number;
  readonly verify?: boolean;
  readonly nan?: string;
  readonly link?: string;
  readonly out?: string;
  readonly json?: boolean;
}

/** By the name of the parameter that each sets. */
type FlagNames = Readonly<Record<string, string>>;

const RECORDING_FLAGS: FlagNames = {
  datatype: '--datatype',
  sampleRateHz: '--rate',
  channel: '--channel-index',
  skip: '--skip',
  count: '--count',
  verify: '--no-verify',
  nan: '--nan',
  link: '--link',
};

/** The blocks' remedies that a command line spells otherwise, or lacks. */
const REMEDIES: Partial<Record<ProblemKind, string>> = {
  'bad-checksum': 'Copy it again, or give --no-verify to read it as it is.',
  'mask-out-of-reach': 'Use a recording at a higher rate to see further.',
  'non-finite-sample': 'Skip past it, or give --nan zero.',
  'rate-mismatch': 'Correct --rate, or --link and its fftSize, spacingHz or oversample.',
  'several-captures': 'Pick one capture with --skip and --count.',
  'unfit-scale': 'Write floats, such as a .cf32 file, to keep every sample.',
};

export const reading = (path: string): FileUse => ({ path, mode: 'read' });

export const withRecordingOptions = (command: Command, skipHelp: string): Command =>
  command
    .option('--datatype <type>', "a raw file's format, such as cf32_le, ci16_le or cu8")
    .option('--rate <Hz>', "a raw file's sample rate, such as 30.72M", parseNumber)
    .option('--channel-index <n>', "which of the file's channels, from 0", parseNumber)
    .option('--skip <samples>', skipHelp, parseNumber)
    .option('--count <samples>', 'read no more than this', parseNumber)
    .option('--no-verify', "do not check a SigMF file's checksum")
    .option('--nan <refuse|zero>', 'what to do with NaN or infinite samples (default: refuse)')
    .option('--link <preset|json>', 'the link (default: the one that the recording states)');

export function readRecordingFlags(path: string, flags: RecordingFlags): { input: RecordingSpec; link?: LinkSpec } {
  const { datatype, rate, channelIndex, skip, count, verify, nan, link } = flags;
  return {
    input: { path, datatype, sampleRateHz: rate, channel: channelIndex, skip, count, verify, nan },
    link: link === undefined ? undefined : (parseValue(link, '--link') as LinkSpec),
  };
}

/** The user wrote no flowgraph, so blocks go unnamed, and a parameter is known by the flag that sets it. */
function inFlags(problem: Problem, names: FlagNames): Problem {
  const { message, file, line, path = [] } = problem;
  const flagOf = (key: string | number): string | undefined => (Object.hasOwn(names, key) ? names[key] : undefined);
  const flag = path.map(flagOf).findLast(Boolean);
  const diagnosis = diagnosisOf(problem);
  const remedy = diagnosis && REMEDIES[diagnosis.kind];
  const text = remedy ? `${diagnosis.cause} ${remedy}` : message;
  return flag
    ? { file: [file, flag].filter(Boolean).join(', '), message: text }
    : { file, line, path: path[0] === 'path' ? [] : path, message: text };
}

/** Does the work, and words its refusals and warnings in the command's flags. */
export async function withFlagNames<Result>(
  ownNames: FlagNames,
  work: (onWarning: (warning: Problem) => void) => Promise<Result>,
): Promise<Result> {
  const reword = (problem: Problem): Problem => inFlags(problem, { ...RECORDING_FLAGS, ...ownNames });
  try {
    return await work((warning) => printWarning(reword(warning)));
  } catch (error) {
    throw placed(error, reword);
  }
}
