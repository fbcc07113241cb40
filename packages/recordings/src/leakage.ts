/** What aclr-sink measures, for a signal whose length and band may be known only when it has ended. */

import { type SinkDefinition, sinkResult } from '@ncflow/core/internal';
import { defineBlock, InputError, type Stream, z } from '@ncflow/core/kit';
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

export interface Leakage {
  readonly samples: number;
  readonly spectrum: Spectrum;
  /** The band that holds 99% of the power. Of a real signal, among the positive frequencies. */
  readonly occupied: { readonly centerHz: number; readonly bandwidthHz: number };
  readonly aclr?: AclrResult;
  /** Why there is no ACLR, or what its bands rest on. */
  readonly note?: string;
}

const DEFAULT_SEGMENT = 4096;
/** A short signal gets segments of an eighth of it, or the window would hide most of it. */
const LEAST_SEGMENTS = 8;
/** With fewer bins to a band, the window's main lobe would cross the gap beside it. */
const LEAST_BINS = 32;

const hertz = z.number().positive().optional();
const params = { bandwidthHz: hertz, offsetHz: hertz, segment: z.int().optional(), isReal: z.boolean().default(false) };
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

function firstSegment(given: Params, stream: Stream): number {
  const least = Math.max(DEFAULT_SEGMENT, given.segment ?? 0);
  if (!stream.link && given.bandwidthHz === undefined) return least;
  const bands = attempt(() => bandsOf(given, stream, recordAt));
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

function chooseBands(given: Params, { spectrum, occupied }: Leakage, stream: Stream): Bands {
  const [centerHz, bandwidthHz] = [occupied.centerHz, occupied.bandwidthHz].map((hz) => Number(hz.toPrecision(5)));
  const isCentred = stream.link || (given.bandwidthHz !== undefined && !given.isReal);
  const bands = bandsOf(
    isCentred ? given : { ...given, centerHz, bandwidthHz: given.bandwidthHz ?? bandwidthHz },
    stream,
    recordAt,
  );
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

    function begin(): ReturnType<typeof leakageKernel> {
      const fitting = 2 ** Math.floor(Math.log2(samples / LEAST_SEGMENTS));
      const kernel = leakageKernel(Math.max(2, Math.min(segment, fitting)));
      for (const data of held) kernel.process({ data });
      held = [];
      return kernel;
    }

    return {
      process(chunk) {
        samples += chunk.data.length / 2;
        if (welch) return welch.process(chunk);
        held.push(chunk.data.slice());
        if (samples >= LEAST_SEGMENTS * segment) welch = begin();
      },
      flush: (): { sums: SpectrumTally; samples: number } => ({ sums: (welch ?? begin()).flush(), samples }),
    };
  },
  result({ sums, samples }, given, stream): Leakage {
    const spectrum = spectrumOf(sums, stream.sampleRateHz);
    const found = { samples, spectrum, occupied: occupiedBand(given.isReal ? positiveHalf(spectrum) : spectrum) };
    const bands = attempt(() => chooseBands(given, found, stream));
    if (bands instanceof InputError) {
      if (isAsked(given)) throw bands;
      return { ...found, note: `There is no ACLR: ${bands.problems[0].message}` };
    }
    const aclr = sinkResult(aclrSink.definition as SinkDefinition, { ...bands }, sums, stream, 'aclr') as AclrResult;
    const isGuessed = !stream.link && given.bandwidthHz === undefined;
    const note =
      "ACLR takes the occupied band for the channel. For a standard's, give --link, or --bandwidth and --offset.";
    return {
      ...found,
      aclr: Object.assign(aclr, { occupiedBandwidthHz: found.occupied.bandwidthHz }),
      ...(isGuessed && { note }),
    };
  },
});
