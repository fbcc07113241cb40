/** The spectrum, leakage and peaks of a recording, in one pass. */
import type { LinkSpec } from '@ncflow/core';
import { runFlowgraph } from '@ncflow/flowgraph';
import { resultHeader } from '@ncflow/flowgraph/internal';
import type { AclrResult, PaprResult, PsdResult } from '@ncflow/sinks';
import { refuse } from '@ncflow/validation';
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
  /** ACLR's band width and channel spacing. By default the link's, or else from the occupied bandwidth. */
  readonly bands?: { readonly bandwidthHz?: number; readonly offsetHz?: number };
  /** The parameters of `psd-sink`. */
  readonly psd?: { readonly segment?: number; readonly [parameter: string]: unknown };
}

/** Beside these, the parameters of `iq-source` that say which samples to read, and how. */
export interface MeasureOptions extends Omit<MeasureRequest, 'input'>, Omit<RecordingSpec, 'path'>, RecordingHooks {}

export interface Measurement {
  readonly formatVersion: number;
  readonly version: string;
  readonly recording: Omit<Recording, 'files'> & { readonly path: string; readonly samplesMeasured: number };
  readonly results: {
    readonly psd: PsdResult;
    readonly occupied: Leakage['occupied'];
    readonly aclr?: AclrResult;
    readonly papr: PaprResult;
  };
  readonly notes: readonly string[];
}

/** That of `psd-sink`. A shorter recording is one segment. */
const SEGMENT = 2048;

export async function measure(
  { input, link: givenLink, bands, psd }: MeasureRequest,
  { onWarning, onProgress }: RecordingHooks = {},
): Promise<Measurement> {
  const { files: _, ...recording } = describe(input, givenLink);
  const length = lengthOf(recording, input);
  if (length === 1) refuse('one sample has no spectrum. Give a longer recording, or check --skip and --count.');
  const sinks = {
    papr: { type: 'papr-sink', per: 'sample' },
    psd: { type: 'psd-sink', ...psd, segment: psd?.segment ?? Math.min(SEGMENT, length || SEGMENT) },
    aclr: { type: 'leakage-sink', ...bands, segment: psd?.segment, isReal: !recording.isComplex },
    length: { type: 'length-sink' },
  };
  const { results } = await runFlowgraph<{ psd: PsdResult; papr: PaprResult; aclr: Leakage }>(
    {
      link: givenLink ?? recording.link,
      blocks: { in: sourceOf(input), ...sinks },
      connections: Object.keys(sinks).map((id) => ['in', id]),
    },
    { blocks: [leakageSink, lengthSink(length, onProgress)], onWarning: withoutLeftover(onWarning) },
  );
  const { samples, occupied, aclr, note } = results.aclr;
  const real = 'The signal is real, so its spectrum is mirrored. The occupied band is that of the positive half.';
  return {
    ...resultHeader,
    recording: { path: input.path, ...recording, samplesMeasured: samples },
    results: { psd: results.psd, occupied, ...(aclr && { aclr }), papr: results.papr },
    notes: [...(recording.isComplex ? [] : [real]), ...(note ? [note] : [])],
  };
}
