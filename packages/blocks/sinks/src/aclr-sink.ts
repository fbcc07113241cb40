/**
 * The adjacent channel leakage ratio: the power in the channel over that in a band to each side.
 *
 *     |  lower  |     | channel |     |  upper  |
 *          ↑← offsetHz → ↑ ← offsetHz →↑
 *
 *     const { lowerDb, upperDb } = await lastValueFrom(samples.pipe(aclrSink({ offsetHz: 5e6 })));
 */

import { frequencyAxis } from '@ncflow/core/internal';
import { type Chart, defineBlock, type Stream, z } from '@ncflow/core/kit';
import { spectralWindow } from '@ncflow/dsp';
import { adjacentBandwidthHz, measuredBand } from '@ncflow/link';
import { InputError, refuse, suggesting } from '@ncflow/validation';
import { addTallies } from './add-tallies.js';
import { ratioDb } from './decibels.js';
import {
  bandPower,
  KAISER_BETA,
  limitKernel,
  needsEvenWeights,
  occupiedBand,
  type SpectrumKernel,
  segmentSchema,
  spectrumOf,
} from './spectrum.js';

export interface Bands {
  readonly centerHz: number;
  readonly bandwidthHz: number;
  readonly offsetHz: number;
  /** The width of the bands beside the channel, if it is not `bandwidthHz`. */
  readonly adjacentBandwidthHz?: number;
}

/** What `aclr-sink` gives: the leakage to each side, and the bands that it measured. */
export interface AclrResult extends Bands {
  readonly lowerDb: number;
  readonly upperDb: number;
  /** The width that holds 99% of the power. */
  readonly occupiedBandwidthHz: number;
}

/** On the paper's link, as in UMTS, channels of 3.84 MHz lie 5 MHz apart. */
const SPACING_OVER_BANDWIDTH = 5 / 3.84;

function oversampleTo(rateHz: number, { link, sampleRateHz }: Stream): string {
  const factor = Math.ceil(rateHz / sampleRateHz);
  return link ? `Oversample ${factor} times more, with link.oversample` : `Oversample ${factor} times`;
}

/** `remedy` says how to come by the sample rate that the bands need. */
export function bandsOf(given: Partial<Bands>, stream: Stream, remedy: typeof oversampleTo = oversampleTo): Bands {
  const { link, sampleRateHz } = stream;
  const band = link && measuredBand(link);
  const centerHz = given.centerHz ?? band?.centerHz ?? 0;
  const bandwidthHz =
    given.bandwidthHz ??
    band?.bandwidthHz ??
    refuse('missing. With no link, give the width of the channel in Hz.', 'bandwidthHz');
  const offsetHz =
    given.offsetHz ?? link?.channelSpacingHz ?? Number((bandwidthHz * SPACING_OVER_BANDWIDTH).toPrecision(12));
  const besideHz =
    given.adjacentBandwidthHz ?? (link && given.bandwidthHz === undefined ? adjacentBandwidthHz(link) : bandwidthHz);
  if (offsetHz < besideHz)
    refuse(`bands of ${besideHz} Hz would overlap ${offsetHz} Hz apart. Use at least ${besideHz}.`, 'offsetHz');
  const reach = Math.abs(centerHz) + offsetHz + besideHz / 2;
  if (reach > sampleRateHz / 2) {
    const message = `the adjacent band reaches ${Number(reach.toPrecision(9))} Hz, beyond the Nyquist frequency of ${sampleRateHz / 2} Hz. ${remedy(2 * reach, stream)}, or narrow the bands.`;
    const factor = Math.ceil((2 * reach) / sampleRateHz);
    throw new InputError([suggesting({ message, path: ['offsetHz'] }, 'oversample', factor)]);
  }
  return { centerHz, bandwidthHz, offsetHz, ...(besideHz !== bandwidthHz && { adjacentBandwidthHz: besideHz }) };
}

/** Where the lower band, the channel and the upper band start and end. */
export function edgesOf({
  centerHz,
  bandwidthHz,
  offsetHz,
  adjacentBandwidthHz: besideHz = bandwidthHz,
}: Bands): number[][] {
  return [besideHz, bandwidthHz, besideHz].map((width, i) =>
    [-0.5, 0.5].map((edge) => centerHz + (i - 1) * offsetHz + edge * width),
  );
}

/** Fine enough that the window's main lobe blurs neither the channel's edges nor the gap beside it, which a wider neighbour at most halves. */
export function segmentFor({ bandwidthHz, offsetHz }: Bands, sampleRateHz: number): number {
  const binHz = Math.min(bandwidthHz / 512, Math.max((offsetHz - bandwidthHz) / 32, bandwidthHz / 4096));
  return Math.min(2 ** 20, 2 ** Math.ceil(Math.log2(sampleRateHz / binHz)));
}

export const leakageKernel = (segment: number, isEven = true): SpectrumKernel =>
  limitKernel(spectralWindow('kaiser', segment, KAISER_BETA), isEven);

function chart({ lowerDb, upperDb, ...bands }: AclrResult): Chart {
  const edges = edgesOf(bands).flatMap(([from, to]) => [from, to, to]);
  const { axis, values } = frequencyAxis(edges);
  const y = [-lowerDb, 0, -upperDb].flatMap((level) => [level, level, Number.NaN]);
  return {
    title: 'Power in the channel and beside it',
    x: axis,
    y: { label: 'Power', unit: 'dBc' },
    series: [{ label: 'Band power', x: values, y, style: 'points' }],
  };
}

const hertz = z.number().positive().optional();

export const aclrSink = defineBlock({
  type: 'aclr-sink',
  description: 'Measures the leakage into the adjacent channels, true to beyond 140 dB, and the occupied bandwidth.',
  input: 'samples',
  params: {
    bandwidthHz: hertz.meta({
      description:
        "The width of each band. By default, the link's measurementBandwidthHz, or that of the used subcarriers, and NR's adjacent bands are the widest grid of its channel",
      unit: 'Hz',
    }),
    offsetHz: hertz.meta({
      description: "The channel spacing. By default, the link's, or 5/3.84 of the width",
      unit: 'Hz',
    }),
    centerHz: z.number().optional().meta({
      description:
        "The channel's centre. By default, that of the used subcarriers, or 0 if the link has a measurementBandwidthHz",
      unit: 'Hz',
    }),
    segment: segmentSchema
      .optional()
      .meta({ description: 'Length of each FFT. By default, at least 512 bins to a band', unit: 'samples' }),
  },
  create(params, context) {
    const { stream } = context;
    const bands = bandsOf(params, stream);
    const segment = params.segment ?? segmentFor(bands, stream.sampleRateHz);
    context.settle({ ...bands, segment });
    return leakageKernel(segment, needsEvenWeights(context));
  },
  merge: addTallies,
  result(tally, params, stream): AclrResult {
    const spectrum = spectrumOf(tally, stream.sampleRateHz);
    const bands = bandsOf(params, stream);
    const [lower, channel, upper] = edgesOf(bands).map(([from, to]) => bandPower(spectrum, from, to));
    if (channel === 0) refuse('there is no power in the channel, so there is no ratio.');
    return {
      lowerDb: ratioDb(channel, lower),
      upperDb: ratioDb(channel, upper),
      occupiedBandwidthHz: occupiedBand(spectrum).bandwidthHz,
      ...bands,
    };
  },
  figures: { lowerDb: { label: 'Lower ACLR', unit: 'dB' }, upperDb: { label: 'Upper ACLR', unit: 'dB' } },
  charts: (result) => [chart(result)],
});
