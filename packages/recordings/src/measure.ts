/** The spectrum, leakage and peaks of a recording, in one pass. */
import type { Link, LinkSpec } from '@ncflow/core';
import { runFlowgraph } from '@ncflow/flowgraph';
import { resultHeader } from '@ncflow/flowgraph/internal';
import { type Host, iqSourceOn } from '@ncflow/io/reading';
import { readLink, usedBand } from '@ncflow/link';
import type { AclrResult, ConformanceResult, PaprResult, PsdResult } from '@ncflow/sinks';
import { judgePsd, usedBins } from '@ncflow/sinks/internal';
import { refuse } from '@ncflow/validation';
import { type Burst, burstSink, burstsInWords } from './bursts.js';
import { caveats } from './caveats.js';
import { type DcSpike, dcSpikeInWords, lobeBins } from './dc-spike.js';
import type { RecordingEvm } from './demodulation.js';
import { evmSinks } from './evm.js';
import { type Leakage, leakageSink } from './leakage.js';
import {
  describe,
  lengthOf,
  lengthSink,
  type Recording,
  type RecordingHooks,
  type RecordingSpec,
  sourceOf,
  withoutLeftover,
} from './recording.js';

export interface MeasureRequest {
  readonly input: RecordingSpec;
  /** By default, the one that the recording states. */
  readonly link?: LinkSpec;
  /** How far the signal lies above the recording's centre. The bands and the mask move with it. */
  readonly centerHz?: number;
  /** The standard to test the transmitter against, and its mean power at the antenna. By default, the link's. */
  readonly standard?: Link['standard'];
  readonly powerDbm?: number;
  /** ACLR's band width and channel spacing. By default the link's, or else from the occupied bandwidth. */
  readonly bands?: { readonly bandwidthHz?: number; readonly offsetHz?: number };
  /** The parameters of `psd-sink`. */
  readonly psd?: { readonly segment?: number; readonly [parameter: string]: unknown };
}

/** Beside these, the parameters of `iq-source` that say which samples to read, and how. */
export interface MeasureOptions extends Omit<MeasureRequest, 'input'>, Omit<RecordingSpec, 'path'>, RecordingHooks {}

/** A recording's figures, as `ncflow measure --json` prints them. */
export interface Measurement {
  readonly formatVersion: number;
  readonly version: string;
  readonly recording: Omit<Recording, 'files'> & { readonly path: string; readonly samplesMeasured: number };
  readonly results: {
    readonly psd: PsdResult;
    readonly occupied: Leakage['occupied'];
    readonly aclr?: AclrResult;
    readonly papr: PaprResult;
    /** With a link, if its symbols are found. */
    readonly evm?: RecordingEvm;
    /** With a standard. */
    readonly conformance?: ConformanceResult;
    /** It is left out of every figure but the PAPR. */
    readonly dcSpike?: DcSpike;
    /** Only if the signal has gaps. */
    readonly bursts?: readonly Burst[];
  };
  readonly notes: readonly string[];
}

/** That of `psd-sink`. A shorter recording is one segment. */
const SEGMENT = 2048;

/** Sets 0 dBr to the mean over the channel, and keeps a spike at 0 Hz out of that and of the mask. */
function refer(psd: PsdResult, { aclr, occupied, dcSpike }: Leakage, request: MeasureRequest, link?: Link): void {
  const { frequencyHz, maskDbr } = psd;
  const spikeHz = dcSpike ? (lobeBins(request.psd) + 0.5) * (frequencyHz[1] - frequencyHz[0]) : 0;
  const isClear = (hertz: number): boolean => Math.abs(hertz) >= spikeHz;
  const givenHz = request.bands?.bandwidthHz;
  const { centerHz, bandwidthHz } = givenHz !== undefined && aclr ? aclr : occupied;
  const isInBand = link
    ? usedBins(link, request.centerHz ?? 0)
    : (hertz: number): boolean => Math.abs(hertz - centerHz) <= bandwidthHz / 2;
  // In place, as the result is known by its identity when it is drawn.
  if (maskDbr) Object.assign(psd, { maskDbr: maskDbr.map((limit, i) => (isClear(frequencyHz[i]) ? limit : null)) });
  Object.assign(
    psd,
    judgePsd(psd, (hertz) => isClear(hertz) && isInBand(hertz)),
  );
}

export async function measureOn(
  host: Host,
  { input, link: givenLink, centerHz, standard, powerDbm, bands, psd }: MeasureRequest,
  { onWarning, onProgress }: RecordingHooks = {},
): Promise<Measurement> {
  const { files: _, ...recording } = describe(host, input, givenLink);
  const length = lengthOf(recording, input);
  if (length === 1) refuse('one sample has no spectrum. Give a longer recording, or check --skip and --count.');
  const nyquistHz = recording.sampleRateHz / 2;
  if (centerHz !== undefined && !(Math.abs(centerHz) <= nyquistHz)) {
    const fault = `${centerHz} Hz is not within the recording's ±${nyquistHz} Hz.`;
    refuse(`${fault} Give the distance from the recording's centre, and not the radio frequency.`, 'centerHz');
  }
  const linkSpec = givenLink ?? recording.link;
  const link = linkSpec === undefined ? undefined : readLink(linkSpec);
  const { skip = 0 } = input;
  const demodulation = evmSinks(link, { centerHz, skip, standard, powerDbm });
  const sinks = {
    papr: { type: 'papr-sink', per: 'sample' },
    aclr: {
      type: 'leakage-sink',
      ...bands,
      centerHz,
      skip,
      segment: psd?.segment,
      isReal: !recording.isComplex,
      checksTuning: true,
      hasMirroredMask: Array.isArray(psd?.mask) && psd.mask[0]?.[0] >= 0,
    },
    psd: {
      type: 'psd-sink',
      ...psd,
      segment: psd?.segment ?? Math.min(SEGMENT, length || SEGMENT),
      even: true,
      ...(centerHz !== undefined && { centerHz: centerHz + (link ? usedBand(link).centerHz : 0) }),
    },
    ...demodulation.sinks,
    bursts: { type: 'burst-sink' },
    length: { type: 'length-sink' },
  };
  const { results } = await runFlowgraph<
    { psd: PsdResult; papr: PaprResult; aclr: Leakage; bursts: Burst[] } & Pick<
      Measurement['results'],
      'evm' | 'conformance'
    >
  >(
    {
      link: linkSpec,
      blocks: { in: sourceOf(input), ...sinks },
      connections: Object.keys(sinks).map((id) => ['in', id]),
    },
    {
      blocks: [iqSourceOn(host), leakageSink, burstSink, ...demodulation.blocks, lengthSink(length, onProgress)],
      onWarning: withoutLeftover(onWarning),
    },
  );
  const { samples, occupied, aclr, dcSpike } = results.aclr;
  refer(results.psd, results.aclr, { input, centerHz, bands, psd }, link);
  const bursts = results.bursts.map(({ start, length }) => ({ start: skip + start, length }));
  const gaps = `The silence counts too, and raises the PAPR. To measure one alone, pick from ${burstsInWords(bursts)}.`;
  const real = 'The signal is real, so its spectrum is mirrored. The occupied band is that of the positive half.';
  return {
    ...resultHeader,
    recording: { path: input.path, ...recording, samplesMeasured: samples },
    results: {
      psd: results.psd,
      occupied,
      ...(aclr && { aclr }),
      papr: results.papr,
      ...(results.evm && { evm: results.evm }),
      ...(results.conformance && { conformance: results.conformance }),
      ...(dcSpike && { dcSpike }),
      ...(bursts.length > 0 && { bursts }),
    },
    notes: [
      ...(recording.isComplex ? [] : [real]),
      ...(dcSpike ? [dcSpikeInWords(dcSpike)] : []),
      ...(bursts.length > 0 ? [gaps] : []),
      ...caveats(results.aclr, results.psd),
      ...results.aclr.notes,
      ...demodulation.notes,
    ],
  };
}
