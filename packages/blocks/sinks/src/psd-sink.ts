/**
 * Welch's estimate: the mean of |FFT(window · segment)|² / (f_s Σ window²). It is two-sided, never detrended, and
 * integrates to the mean power. Its window hides what lies between segments, so a mask is held against a second
 * estimate, which weighs every sample alike.
 *
 *     const { frequencyHz, densityDb } = await lastValueFrom(samples.pipe(psdSink({ segment: 2048 })));
 */

import { frequencyAxis, type Verdict, warnOf } from '@ncflow/core/internal';
import {
  type Chart,
  defineBlock,
  InputError,
  type Link,
  type Problem,
  type Series,
  type Stream,
  z,
} from '@ncflow/core/kit';
import { spectralWindow, spectralWindows } from '@ncflow/dsp';
import { usedBand } from '@ncflow/link';
import { diagnosed, refuse, suggesting } from '@ncflow/validation';
import { addTallies } from './add-tallies.js';
import { LIMIT_DB, ratioDb, sum } from './decibels.js';
import { limitAt, maskSchema } from './mask.js';
import {
  evenKernel,
  KAISER_BETA,
  needsEvenWeights,
  type SpectrumTally,
  segmentSchema,
  spectrumOf,
  welchKernel,
} from './spectrum.js';

/** What `psd-sink` gives: the spectrum, and its margin to any mask. */
export interface PsdResult {
  /** Ascending. */
  readonly frequencyHz: readonly number[];
  /** In dB over a power of 1 per Hz. */
  readonly densityDb: readonly number[];
  /** The same with equal weight on every sample. Where it is given, the reference, mask and chart rest on it. */
  readonly evenDensityDb?: readonly number[];
  /** The mean density over the used subcarriers, or the peak if there is no link. dBr = densityDb − referenceDb. */
  readonly referenceDb: number;
  /** How far the spectrum stays under the mask at its worst. It is negative if the mask is broken. */
  readonly maskMarginDb?: number;
  readonly maskWorstHz?: number;
  /** The mask at each frequency, and null where it sets no limit. */
  readonly maskDbr?: readonly (number | null)[];
  /** How many segments were averaged. An exact spectrum has none. */
  readonly segments?: number;
  /** Samples at the end that fill no segment. */
  readonly samplesLeftOver?: number;
}

interface PsdTally extends SpectrumTally {
  readonly even?: SpectrumTally;
}

const centreOf = ({ link }: Stream): number => (link ? usedBand(link).centerHz : 0);

/** Whether a frequency lies on a used subcarrier, if the link's 0 Hz lies at `shiftHz`. */
export function usedBins(link: Link, shiftHz: number): (hertz: number) => boolean {
  const used = new Set(link.carriers);
  return (hertz) => used.has(Math.round((hertz - shiftHz) / link.spacingHz));
}

/** The reference, which is the mean in the band or else the peak, and the margin to the mask. */
export function judgePsd(
  { frequencyHz, densityDb, evenDensityDb: levels = densityDb, maskDbr }: Omit<PsdResult, 'referenceDb'>,
  isInBand?: (hertz: number) => boolean,
): Pick<PsdResult, 'referenceDb' | 'maskMarginDb' | 'maskWorstHz'> {
  const inBand = levels.filter((_, i) => isInBand?.(frequencyHz[i])).map((level) => 10 ** (level / 10));
  const referenceDb = inBand.length > 0 ? ratioDb(sum(inBand), inBand.length) : levels.reduce((a, b) => Math.max(a, b));
  if (!maskDbr) return { referenceDb };
  if (referenceDb < 1 - LIMIT_DB) refuse('there is no power in the band, so a mask has no reference.', 'mask');
  const margins = maskDbr.map((limit, i) => (limit === null ? LIMIT_DB : limit - levels[i] + referenceDb));
  const maskMarginDb = margins.reduce((a, b) => Math.min(a, b));
  return { referenceDb, maskMarginDb, maskWorstHz: frequencyHz[margins.indexOf(maskMarginDb)] };
}

function chart({ frequencyHz, densityDb, evenDensityDb: levels = densityDb, referenceDb, maskDbr }: PsdResult): Chart {
  const { axis, values: x } = frequencyAxis(frequencyHz);
  const series: Series[] = [
    { label: 'PSD', x, y: levels.map((level) => (level > -LIMIT_DB ? level - referenceDb : Number.NaN)) },
  ];
  if (maskDbr) series.push({ label: 'Mask', x, y: maskDbr.map((limit) => limit ?? Number.NaN), style: 'reference' });
  return { title: 'Power spectral density', x: axis, y: { label: 'PSD', unit: 'dBr' }, series };
}

export function maskVerdict({
  frequencyHz,
  maskDbr,
  maskMarginDb: marginDb,
  maskWorstHz = 0,
}: PsdResult): Verdict | undefined {
  if (marginDb === undefined) return undefined;
  if (maskDbr?.every((limit) => limit === null))
    return { status: 'not tested', text: 'The mask sets no limit at any frequency of the spectrum.' };
  const { axis, values } = frequencyAxis([frequencyHz[0], maskWorstHz, frequencyHz[frequencyHz.length - 1]]);
  const [from, worst, to] = values.map((value) => Number(value.toPrecision(4)));
  const where = `${Math.abs(marginDb).toFixed(2)} dB, at ${worst} ${axis.unit}`;
  const scope = `It is checked only from ${from} to ${to} ${axis.unit}.`;
  return marginDb >= 0
    ? { status: 'pass', text: `The spectrum keeps under the mask. The least margin is ${where}.\n${scope}`, marginDb }
    : { status: 'fail', text: `The spectrum breaks the mask by ${where}.`, marginDb };
}

export const psdSink = defineBlock({
  type: 'psd-sink',
  description: "Estimates the spectrum, as a power density, by Welch's method, and checks it against a mask.",
  input: 'samples',
  params: {
    segment: segmentSchema.default(2048).meta({ description: 'Length of each FFT', unit: 'samples' }),
    overlap: z.int().min(0).optional().meta({
      description: 'What each segment shares with the last. By default, a quarter of it, as in the paper',
      unit: 'samples',
    }),
    window: z
      .enum(spectralWindows)
      .default('hann')
      .meta({ description: 'The window, in its periodic form. kaiser shows the deepest skirts' }),
    beta: z
      .number()
      .min(0)
      .max(50)
      .optional()
      .meta({ description: `The kaiser window's shape. By default ${KAISER_BETA}, with sidelobes near −190 dB` }),
    mask: maskSchema.optional().meta({
      description:
        "Corners [offset in Hz from the used band's centre, limit in dBr], joined by lines and level past the last. " +
        'With no negative offsets it is mirrored, and sets no limit inside the first',
    }),
    centerHz: z.number().optional().meta({
      description: "Where the used band's centre lies, if the signal was moved. By default, the link's, or 0",
      unit: 'Hz',
    }),
    even: z.boolean().optional().meta({
      description: 'Also give evenDensityDb, which weighs every sample alike. A mask on a recording always does',
    }),
  },
  create({ segment, overlap = Math.floor(segment / 4), window, beta, mask, centerHz, even }, context) {
    const { stream } = context;
    if (overlap >= segment) refuse(`${overlap} leaves no step between segments. Use less than ${segment}.`, 'overlap');
    if (beta !== undefined && window !== 'kaiser')
      refuse(`a ${window} window has no beta. Remove it, or set "window" to "kaiser".`, 'beta');
    const used = { overlap, centerHz: centerHz ?? centreOf(stream) };
    context.settle(window === 'kaiser' ? { ...used, beta: beta ?? KAISER_BETA } : used);
    const reach = stream.sampleRateHz / 2 + Math.abs(used.centerHz);
    const outOfReach = (fault: string, ...path: string[]): Problem => {
      const cause = `${fault} the spectrum ends ${reach} Hz from the centre.`;
      const problem = diagnosed('mask-out-of-reach', cause, 'Raise link.oversample to see further.', ...path);
      const farthest = Math.max(...(mask ?? []).map(([offset]) => Math.abs(offset)));
      return suggesting(problem, 'oversample', Math.floor((2 * (farthest - reach)) / stream.sampleRateHz) + 2);
    };
    if (mask && mask[0][0] >= reach) throw new InputError([outOfReach(`it starts at ${mask[0][0]} Hz, but`, 'mask')]);
    if (mask?.some(([offset]) => Math.abs(offset) > reach))
      warnOf(context, outOfReach('part of the mask is not checked:'));
    const taper = spectralWindow(window, segment, beta ?? KAISER_BETA);
    const welch = welchKernel(taper, overlap);
    if (!even && !(mask && needsEvenWeights(context))) return welch;
    const evenly = evenKernel(taper);
    return {
      span: segment,
      process(chunk) {
        welch.process(chunk);
        evenly.process(chunk);
      },
      flush: (): PsdTally => ({ ...welch.flush(), even: evenly.flush() }),
    };
  },
  merge: ({ even: first, ...a }: PsdTally, { even: second, ...b }: PsdTally): PsdTally => ({
    ...addTallies(a, b),
    ...(first && second && { even: addTallies(first, second) }),
  }),
  result(tally: PsdTally, params, stream): PsdResult {
    const { link, sampleRateHz } = stream;
    const { mask, centerHz = centreOf(stream) } = params;
    const { segments, samplesLeftOver, even } = tally;
    const levelsOf = (sums: SpectrumTally): number[] =>
      spectrumOf(sums, sampleRateHz).density.map((density) => ratioDb(density));
    const { frequencyHz } = spectrumOf(tally, sampleRateHz);
    const psd = {
      frequencyHz,
      densityDb: levelsOf(tally),
      ...(even && { evenDensityDb: levelsOf(even) }),
      ...(mask && { maskDbr: frequencyHz.map((hertz) => limitAt(mask, hertz - centerHz)) }),
      segments,
      samplesLeftOver,
    };
    const { referenceDb, ...margin } = judgePsd(psd, link && usedBins(link, centerHz - centreOf(stream)));
    // The order of the keys is that of a sweep's columns, which programs may count on.
    return { referenceDb, ...psd, ...margin };
  },
  figures: { maskMarginDb: { label: 'Mask margin', unit: 'dB' } },
  verdict: maskVerdict,
  charts: (result) => [chart(result)],
});
