/** What is known of a recording before any sample is read. */
import { createLink, InputError, type Link, type LinkSpec, type Problem } from '@ncflow/core';
import { diagnosed, quote, refuse } from '@ncflow/validation';
import type { ByteRange } from '../files/read-pieces.js';
import { CONTAINER, DATA, type Dataset, META, openDataset } from './dataset.js';
import { DATATYPE_EXAMPLES, type Datatype, datatypeOfExtension, findDatatype, parseDatatype } from './datatype.js';

export interface RecordingOptions {
  readonly datatype?: string;
  readonly sampleRateHz?: number;
  readonly channel?: number;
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

/** Rates agree if one could be the other rounded, as 9.14 MHz is 64/7 MHz. */
export const isSameRate = (a: number, b: number): boolean => Math.abs(a / b - 1) < 5e-4;

export const refuseMissingRate = ({ path }: Dataset): never =>
  refuse(`"${path}" does not say what its sample rate is. Give it in Hz, such as 30.72e6.`, 'sampleRateHz');

export const refuseEmpty = ({ path }: Dataset): never =>
  refuse(`"${path}" is empty: it holds no whole sample. Record it again, or give another file.`, 'path');

function sampleRanges({ path, start, end, metadata }: Dataset, frameBytes: number): ByteRange[] {
  if (!metadata) return [{ start, end }];
  const { global, captures } = metadata;
  // Indices should count from core:offset, but some tools count from the start of the file.
  const origin = (captures[0]?.['core:sample_start'] ?? 0) >= global['core:offset'] ? global['core:offset'] : 0;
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

function chooseDatatype({ path, metadata }: Dataset, given: string | undefined): Datatype {
  const name = given ?? metadata?.global['core:datatype'];
  const fault = !metadata && path.endsWith(DATA) ? `has no ${META} file to` : 'does not';
  return (
    (name === undefined ? datatypeOfExtension(path) : parseDatatype(name)) ??
    refuse(`"${path}" ${fault} say what its datatype is. Give it, such as ${DATATYPE_EXAMPLES}.`, 'datatype')
  );
}

export function openRecording(path: string, options: RecordingOptions, directory: string): Recording {
  const dataset = openDataset(path, directory);
  if (dataset.end === dataset.start) refuseEmpty(dataset);
  const { global, captures = [] } = dataset.metadata ?? {};
  const datatype = chooseDatatype(dataset, options.datatype);
  const channels = global?.['core:num_channels'] ?? 1;
  const { channel = 0 } = options;
  if (channel >= channels) {
    const choice = channels > 1 ? `0 to ${channels - 1}` : '0';
    refuse(`"${dataset.path}" has no channel ${channel}. They count from 0: give ${choice}.`, 'channel');
  }
  const frameBytes = channels * datatype.sampleBytes;
  const ranges = sampleRanges(dataset, frameBytes);
  const sampleCount = Math.floor(ranges.reduce((sum, { start, end }) => sum + end - start, 0) / frameBytes);
  if (sampleCount === 0) refuseEmpty(dataset);

  const warnings: Problem[] = [];
  if (dataset.metadata?.isGarbled) {
    warnings.push({ message: 'some text in the metadata is not Unicode, and is read as "?". Save the file as UTF-8.' });
  }
  if (!global && CONTAINER.test(dataset.path)) {
    warnings.push({
      message: `"${dataset.path}" is read as raw samples, header and all. Convert it, or skip its header.`,
    });
  }
  // Some recorders write 0 for a rate that they do not know.
  const [statedType, statedRate] = [global?.['core:datatype'], global?.['core:sample_rate'] || undefined];
  const sampleRateHz = options.sampleRateHz ?? statedRate;
  if (statedType && findDatatype(statedType)?.name !== datatype.name) {
    warnings.push({ message: `the metadata says ${quote(statedType)}, and the samples are read as ${datatype.name}.` });
  }
  if (statedRate && sampleRateHz && !isSameRate(statedRate, sampleRateHz)) {
    warnings.push({ message: `the metadata says ${statedRate} Hz, and the samples are read at ${sampleRateHz} Hz.` });
  }
  const centers = [...new Set(captures.flatMap((capture) => capture['core:frequency'] ?? []))];
  if (centers.length > 1) {
    const cause = `its captures have ${centers.length} centre frequencies.`;
    warnings.push(diagnosed('several-captures', cause, 'Pick one capture with skip and count.'));
  }
  return { dataset, datatype, sampleRateHz, channels, frameBytes, ranges, sampleCount, centerHz: centers[0], warnings };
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
export function describeRecording(path: string, options: RecordingOptions = {}): RecordingDescription {
  const { dataset, datatype, sampleRateHz, sampleCount, channels, centerHz } = openRecording(path, options, '.');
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
