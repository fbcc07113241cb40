/** What is known of a recording before any sample is read. */
import { createLink, InputError, type Link, type LinkSpec, type Problem } from '@ncflow/core';
import { refuse } from '@ncflow/validation';
import type { ByteRange } from '../pieces.js';
import { describeCaptures, originOf } from './captures.js';
import { type Dataset, openDataset } from './dataset.js';
import type { Datatype } from './datatype.js';
import type { Host } from './host.js';
import { chooseSettings } from './settings.js';

export interface RecordingOptions {
  readonly datatype?: string;
  readonly sampleRateHz?: number;
  readonly channel?: number;
  /** The tuning and the warnings are those of the samples that these choose. */
  readonly skip?: number;
  readonly count?: number;
}

export interface Recording {
  readonly dataset: Dataset;
  readonly datatype: Datatype;
  readonly sampleRateHz?: number;
  readonly channels: number;
  /** The bytes of one sample of every channel. */
  readonly frameBytes: number;
  /** Where the samples lie, between any headers. */
  readonly ranges: readonly ByteRange[];
  /** Infinity for a pipe. */
  readonly sampleCount: number;
  readonly centerHz?: number;
  readonly warnings: readonly Problem[];
}

export const refuseMissingRate = ({ path }: Dataset): never =>
  refuse(`"${path}" does not say what its sample rate is. Give it in Hz, such as 30.72e6.`, 'sampleRateHz');

export const refuseEmpty = ({ path }: Dataset): never =>
  refuse(`"${path}" is empty: it holds no whole sample. Record it again, or give another file.`, 'path');

function sampleRanges({ path, start, end, metadata }: Dataset, frameBytes: number): ByteRange[] {
  if (!metadata) return [{ start, end }];
  const { global, captures } = metadata;
  const origin = originOf(metadata);
  const ranges: ByteRange[] = [];
  let [at, sample] = [start, 0];
  const add = (until: number): void => {
    if (until < at) {
      const fault = 'its header_bytes, trailing_bytes and sample_start do not fit the file';
      refuse(`"${path}" is cut short or its metadata is wrong: ${fault}. Mend them, or copy it again.`, 'path');
    }
    ranges.push({ start: at, end: until });
  };
  for (const { 'core:sample_start': index = origin, 'core:header_bytes': headerBytes } of captures) {
    if (headerBytes === 0) continue;
    const header = at + (index - origin - sample) * frameBytes;
    add(header);
    [at, sample] = [header + headerBytes, index - origin];
  }
  add(end - global['core:trailing_bytes']);
  return ranges;
}

/** Only a caller that needs what a pipe's header may say should wait for it. */
export function openRecording(
  host: Host,
  path: string,
  options: RecordingOptions,
  directory: string,
  waitsForPipe = true,
): Recording {
  const dataset = openDataset(host, path, directory, waitsForPipe);
  if (dataset.end <= dataset.start) refuseEmpty(dataset);
  const { datatype, sampleRateHz, centerHz, channels, sideFile, notes } = chooseSettings(dataset, options);
  const { channel = 0 } = options;
  if (channel >= channels) {
    const choice = channels > 1 ? `0 to ${channels - 1}` : '0';
    refuse(`"${dataset.path}" has no channel ${channel}. They count from 0: give ${choice}.`, 'channel');
  }
  const frameBytes = channels * datatype.sampleBytes;
  const ranges = sampleRanges(dataset, frameBytes);
  const stored = Math.floor(ranges.reduce((sum, { start, end }) => sum + end - start, 0) / frameBytes);
  if (stored === 0) refuseEmpty(dataset);

  const warnings: Problem[] = [...(dataset.notes ?? []), ...notes].map((message) => ({ message }));
  if (dataset.metadata?.isGarbled) {
    warnings.push({ message: 'some text in the metadata is not Unicode, and is read as "?". Save the file as UTF-8.' });
  }
  const captures = dataset.metadata && describeCaptures(dataset.metadata, options);
  return {
    dataset: sideFile ? { ...dataset, files: [...dataset.files, sideFile] } : dataset,
    datatype,
    sampleRateHz,
    channels,
    frameBytes,
    ranges,
    // A pipe may end before its header says.
    sampleCount: Number.isFinite(dataset.bytes.size) ? stored : Number.POSITIVE_INFINITY,
    centerHz: captures?.centerHz ?? centerHz,
    warnings: [...warnings, ...(captures?.warnings ?? [])],
  };
}

export interface RecordingDescription {
  readonly datatype: string;
  readonly sampleRateHz: number;
  /** In each channel. A pipe has none. */
  readonly sampleCount?: number;
  readonly channels: number;
  readonly isComplex: boolean;
  readonly centerHz?: number;
  readonly description?: string;
  /** The link that `iq-sink` recorded. */
  readonly link?: Link;
  /** Every file that is read for it. */
  readonly files: readonly string[];
}

function recordedLink({ metadata }: Dataset): Link | undefined {
  const spec = metadata?.global['ncflow:link'];
  try {
    return spec === undefined ? undefined : createLink(spec as LinkSpec);
  } catch (error) {
    // A later release may record fields that this one does not know, and the samples are still good.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Reads no samples. Each refusal names the parameter of `iq-source` that mends it. */
export function describeOn(host: Host, path: string, options: RecordingOptions = {}): RecordingDescription {
  const { dataset, datatype, sampleRateHz, sampleCount, channels, centerHz } = openRecording(host, path, options, '.');
  return {
    datatype: datatype.name,
    sampleRateHz: sampleRateHz ?? refuseMissingRate(dataset),
    sampleCount: Number.isFinite(sampleCount) ? sampleCount : undefined,
    channels,
    isComplex: datatype.isComplex,
    centerHz,
    description: dataset.metadata?.global['core:description'],
    link: recordedLink(dataset),
    files: dataset.files,
  };
}
