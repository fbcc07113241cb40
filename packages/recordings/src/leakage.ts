/** What aclr-sink measures, for a signal whose length and band may be known only when it has ended. */

import { type SinkDefinition, sinkResult } from '@ncflow/core/internal';
import { defineBlock, InputError, type Stream, z } from '@ncflow/core/kit';
import { measuredBand } from '@ncflow/link';
import { type AclrResult, aclrSink } from '@ncflow/sinks';
import {
  type Bands,
  bandsOf,
  leakageKernel,
  occupiedBand,
  type Spectrum,
  type SpectrumTally,
  segmentFor,
  spectrumOf,
} from '@ncflow/sinks/internal';
import { refuse } from '@ncflow/validation';
import { type DcSpike, findDcSpike } from './dc-spike.js';
import { floorOf, isOccupiedByNoise } from './floor.js';
import { checkTuning } from './tuning.js';

export interface Leakage {
  readonly samples: number;
  /** With no spike at 0 Hz. */
  readonly spectrum: Spectrum;
  readonly dcSpike?: DcSpike;
  /** The band that holds 99% of the power. Of a real signal, among the positive frequencies. */
  readonly occupied: { readonly centerHz: number; readonly bandwidthHz: number };
  readonly aclr?: AclrResult;
  /** Why there is no ACLR, or what its bands rest on. */
  readonly notes: readonly string[];
}

const DEFAULT_SEGMENT = 4096;
/** A short signal gets segments of an eighth of it, so that there are some to average. */
const LEAST_SEGMENTS = 8;
/** With fewer bins to a band, the window's main lobe would cross the gap beside it. */
export const LEAST_BINS = 32;
/** Far beyond any float32, and short of where powers overflow. */
const LARGEST_SAMPLE = 1e40;

const hertz = z.number().positive().optional();
const params = {
  bandwidthHz: hertz,
  offsetHz: hertz,
  /** Where the signal's own 0 Hz lies. */
  centerHz: z.number().optional(),
  segment: z.int().optional(),
  isReal: z.boolean().default(false),
  checksTuning: z.boolean().default(false),
  /** Whether a mask takes the signal to lie about its centre. */
  hasMirroredMask: z.boolean().default(false),
  /** The number of the first sample. */
  skip: z.number().default(0),
};
type Params = z.infer<z.ZodObject<typeof params>>;

function attempt<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Resampling would not bring back what was never captured. */
const recordAt = (rateHz: number): string => `Use a recording made at ${Math.ceil(rateHz)} Hz or more`;

const isAsked = ({ bandwidthHz, offsetHz }: Params): boolean => (bandwidthHz ?? offsetHz) !== undefined;

/** The bands as they were given, about the signal's centre. */
function tuned({ centerHz = 0, ...given }: Params, { link }: Stream): Partial<Bands> {
  return { ...given, centerHz: centerHz + (link ? measuredBand(link).centerHz : 0) };
}

function firstSegment(given: Params, stream: Stream): number {
  const least = Math.max(DEFAULT_SEGMENT, given.segment ?? 0);
  if (!stream.link && given.bandwidthHz === undefined) return least;
  const bands = attempt(() => bandsOf(tuned(given, stream), stream, recordAt));
  if (!(bands instanceof InputError)) return segmentFor(bands, stream.sampleRateHz);
  if (isAsked(given)) throw bands;
  return least;
}

function positiveHalf({ frequencyHz, density }: Spectrum): Spectrum {
  const dc = frequencyHz.indexOf(0);
  // Half of the bin at DC belongs to the mirror image, and the one at −f_s/2 is also the one at +f_s/2.
  return {
    frequencyHz: [...frequencyHz.slice(dc), -frequencyHz[0]],
    density: [density[dc] / 2, ...density.slice(dc + 1), density[0] / 2],
  };
}

type Found = Omit<Leakage, 'aclr' | 'notes'>;

const isPlaced = ({ centerHz, bandwidthHz, isReal }: Params, { link }: Stream): boolean =>
  Boolean(link) || centerHz !== undefined || (bandwidthHz !== undefined && !isReal);

/** Where the user said that the signal lies, or else where it does. */
function channelOf(given: Params, { occupied }: Found, stream: Stream): Leakage['occupied'] {
  const [centerHz, bandwidthHz] = [occupied.centerHz, occupied.bandwidthHz].map((hz) => Number(hz.toPrecision(5)));
  return {
    centerHz: isPlaced(given, stream) ? Number(tuned(given, stream).centerHz) : centerHz,
    bandwidthHz: given.bandwidthHz ?? (stream.link ? measuredBand(stream.link).bandwidthHz : bandwidthHz),
  };
}

function tuningNotes(given: Params, found: Found, stream: Stream): string[] {
  const placed = isPlaced(given, stream);
  if (given.isReal ? given.centerHz === undefined : !placed && !given.hasMirroredMask) return [];
  const channel = { ...channelOf(given, found, stream), ...(!placed && { centerHz: 0 }) };
  return checkTuning(given.isReal ? positiveHalf(found.spectrum) : found.spectrum, channel, given.centerHz);
}

function chooseBands(given: Params, found: Found, stream: Stream): Bands {
  const { spectrum } = found;
  const channel = channelOf(given, found, stream);
  if (!stream.link && given.bandwidthHz === undefined && isOccupiedByNoise(spectrum, floorOf(spectrum)))
    refuse("the noise hides the channel's width. Give --bandwidth, or --link.", 'bandwidthHz');
  const bands = bandsOf({ ...given, ...(stream.link ? { centerHz: channel.centerHz } : channel) }, stream, recordAt);
  if (given.isReal && bands.centerHz - bands.offsetHz - bands.bandwidthHz / 2 < 0) {
    refuse(
      'the signal is real, and the lower adjacent band would reach below 0 Hz, into its mirror image.',
      'offsetHz',
    );
  }
  const bins = (bands.bandwidthHz * spectrum.density.length) / stream.sampleRateHz;
  if (bins < LEAST_BINS) {
    refuse(
      `a band of ${bands.bandwidthHz} Hz is too narrow to resolve. Give a wider --bandwidth, or a longer recording and --segment.`,
      'bandwidthHz',
    );
  }
  return bands;
}

function tallyOf({ frequencyHz, density }: Spectrum, { sampleRateHz }: Stream): SpectrumTally {
  const dc = frequencyHz.indexOf(0);
  const power = [...density.slice(dc), ...density.slice(0, dc)].map((level) => level * sampleRateHz);
  return { power, segments: 1, samplesLeftOver: 0 };
}

export const leakageSink = defineBlock({
  type: 'leakage-sink',
  description: 'Measures the occupied bandwidth, and the ACLR where the adjacent bands can be seen.',
  input: 'samples',
  params,
  create(given, { stream }) {
    const segment = firstSegment(given, stream);
    let held: Float64Array[] = [];
    let welch: ReturnType<typeof leakageKernel> | undefined;
    let samples = 0;
    const total = [0, 0];

    function sum(data: Float64Array): void {
      for (let i = 0; i < data.length; i++) {
        total[i & 1] += data[i];
        if (Math.abs(data[i]) < LARGEST_SAMPLE) continue;
        const fault = `sample ${given.skip + samples + (i >> 1)} is ${data[i].toPrecision(3)}, too large to be a sample.`;
        refuse(`${fault} Check --datatype, or pass over a header with --skip.`);
      }
    }

    function begin(): ReturnType<typeof leakageKernel> {
      const fitting = 2 ** Math.floor(Math.log2(samples / LEAST_SEGMENTS));
      const kernel = leakageKernel(Math.max(2, Math.min(segment, fitting)));
      for (const data of held) kernel.process({ data });
      held = [];
      return kernel;
    }

    return {
      process(chunk) {
        sum(chunk.data);
        samples += chunk.data.length / 2;
        if (welch) return welch.process(chunk);
        held.push(chunk.data.slice());
        if (samples >= LEAST_SEGMENTS * segment) welch = begin();
      },
      flush: (): { sums: SpectrumTally; samples: number; dcPower: number } => ({
        sums: (welch ?? begin()).flush(),
        samples,
        dcPower: (Math.hypot(...total) / samples) ** 2,
      }),
    };
  },
  result({ sums, samples, dcPower }, given, stream): Leakage {
    const { spectrum, dcSpike } = findDcSpike(spectrumOf(sums, stream.sampleRateHz), dcPower);
    const occupied = occupiedBand(given.isReal ? positiveHalf(spectrum) : spectrum);
    if (occupied.bandwidthHz === 0) refuse('every sample is 0, so there is nothing to measure.');
    const found = { samples, spectrum, occupied, dcSpike };
    const notes = given.checksTuning ? tuningNotes(given, found, stream) : [];
    const bands = attempt(() => chooseBands(given, found, stream));
    if (bands instanceof InputError) {
      if (isAsked(given)) throw bands;
      return { ...found, notes: [...notes, `There is no ACLR: ${bands.problems[0].message}`] };
    }
    const aclr = sinkResult(
      aclrSink.definition as SinkDefinition,
      { ...bands },
      tallyOf(spectrum, stream),
      stream,
      'aclr',
    ) as AclrResult;
    const isGuessed = !stream.link && given.bandwidthHz === undefined;
    const note =
      "ACLR takes the occupied band for the channel. For a standard's, give --link, or --bandwidth and --offset.";
    return {
      ...found,
      aclr: Object.assign(aclr, { occupiedBandwidthHz: found.occupied.bandwidthHz }),
      notes: isGuessed ? [...notes, note] : notes,
    };
  },
});
