/**
 * Welch's estimate: the mean of |FFT(window · segment)|² / (f_s Σ window²). It is two-sided, never detrended, and
 * integrates to the mean power.
 *
 *     const { frequencyHz, densityDb } = await lastValueFrom(samples.pipe(psdSink({ segment: 2048 })));
 */

import { frequencyAxis, warnOf } from '@ncflow/core/internal';
import { type Chart, defineBlock, InputError, type Problem, type Series, type Stream, z } from '@ncflow/core/kit';
import { spectralWindow, spectralWindows } from '@ncflow/dsp';
import { usedBand } from '@ncflow/link';
import { diagnosed, refuse } from '@ncflow/validation';
import { addTallies } from './add-tallies.js';
import { LIMIT_DB, ratioDb, sum } from './decibels.js';
import { limitAt, type Mask, maskSchema } from './mask.js';
import { KAISER_BETA, type Spectrum, segmentSchema, spectrumOf, welchKernel } from './spectrum.js';

export interface PsdResult {
  /** Ascending. */
  readonly frequencyHz: readonly number[];
  /** In dB over a power of 1 per Hz. */
  readonly densityDb: readonly number[];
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

function referenceDensity({ frequencyHz, density }: Spectrum, { link }: Stream): number {
  const used = new Set(link?.carriers);
  const inBand = density.filter((_, i) => link && used.has(Math.round(frequencyHz[i] / link.spacingHz)));
  return inBand.length > 0 ? sum(inBand) / inBand.length : density.reduce((a, b) => Math.max(a, b));
}

const centreOf = ({ link }: Stream): number => (link ? usedBand(link).centerHz : 0);

function againstMask(psd: PsdResult, mask: Mask, stream: Stream): PsdResult {
  const maskDbr = psd.frequencyHz.map((hertz) => limitAt(mask, hertz - centreOf(stream)));
  const margins = maskDbr.map((limit, i) => (limit === null ? LIMIT_DB : limit - psd.densityDb[i] + psd.referenceDb));
  const maskMarginDb = margins.reduce((a, b) => Math.min(a, b));
  return { ...psd, maskMarginDb, maskWorstHz: psd.frequencyHz[margins.indexOf(maskMarginDb)], maskDbr };
}

function chart({ frequencyHz, densityDb, referenceDb, maskDbr }: PsdResult): Chart {
  const { axis, values: x } = frequencyAxis(frequencyHz);
  const series: Series[] = [
    { label: 'PSD', x, y: densityDb.map((level) => (level > -LIMIT_DB ? level - referenceDb : Number.NaN)) },
  ];
  if (maskDbr) series.push({ label: 'Mask', x, y: maskDbr.map((limit) => limit ?? Number.NaN), style: 'reference' });
  return { title: 'Power spectral density', x: axis, y: { label: 'PSD', unit: 'dBr' }, series };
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
  },
  create({ segment, overlap = Math.floor(segment / 4), window, beta, mask }, context) {
    const { stream } = context;
    if (overlap >= segment) refuse(`${overlap} leaves no step between segments. Use less than ${segment}.`, 'overlap');
    if (beta !== undefined && window !== 'kaiser')
      refuse(`a ${window} window has no beta. Remove it, or set "window" to "kaiser".`, 'beta');
    const reach = stream.sampleRateHz / 2 + Math.abs(centreOf(stream));
    const outOfReach = (fault: string, ...path: string[]): Problem => {
      const cause = `${fault} the spectrum ends ${reach} Hz from the centre.`;
      return diagnosed('mask-out-of-reach', cause, 'Raise link.oversample to see further.', ...path);
    };
    if (mask && mask[0][0] >= reach) throw new InputError([outOfReach(`it starts at ${mask[0][0]} Hz, but`, 'mask')]);
    if (mask?.some(([offset]) => Math.abs(offset) > reach))
      warnOf(context, outOfReach('part of the mask is not checked:'));
    return welchKernel(spectralWindow(window, segment, beta ?? KAISER_BETA), overlap);
  },
  merge: addTallies,
  result(tally, { mask }, stream): PsdResult {
    const spectrum = spectrumOf(tally, stream.sampleRateHz);
    const { segments, samplesLeftOver } = tally;
    const densityDb = spectrum.density.map((density) => ratioDb(density));
    const psd = {
      frequencyHz: spectrum.frequencyHz,
      densityDb,
      referenceDb: ratioDb(referenceDensity(spectrum, stream)),
      segments,
      samplesLeftOver,
    };
    return mask ? againstMask(psd, mask, stream) : psd;
  },
  figures: { maskMarginDb: { label: 'Mask margin', unit: 'dB' } },
  charts: (result) => [chart(result)],
});
