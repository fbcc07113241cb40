/** Streams part of one channel of a recording. */

import { InputError } from '@ncflow/core';
import { diagnosed, refuse } from '@ncflow/validation';
import { type ByteRange, regroup } from '../pieces.js';
import { decode } from './codec.js';
import type { Dataset } from './dataset.js';
import type { Datatype } from './datatype.js';
import { betterByteOrder, betterSignedness } from './misreading.js';
import { type Recording, refuseEmpty } from './recording.js';

export interface Selection {
  readonly skip: number;
  readonly count?: number;
  readonly channel: number;
  readonly verify: boolean;
  readonly nan: 'refuse' | 'zero';
}

const [PIECE_SAMPLES, MAX_PIECE_BYTES] = [2 ** 14, 2 ** 20];
/** No recorder writes more, and powers of it soon overflow. */
const MAX_MAGNITUDE = 1e30;

/** What is left of the ranges without their first `skip` bytes, up to `length` bytes in all. */
function narrow(ranges: readonly ByteRange[], skip: number, length: number): ByteRange[] {
  let before = 0;
  return ranges.flatMap(({ start, end }) => {
    const first = start + skip - before;
    before += end - start;
    const part = { start: Math.max(start, first), end: Math.min(end, first + length) };
    return part.start < part.end ? [part] : [];
  });
}

/** The bytes in these ranges. A checksum is of the whole dataset, so with one all of that is read. */
async function* readRanges(
  dataset: Dataset,
  ranges: readonly ByteRange[],
  sha512?: string,
): AsyncGenerator<Uint8Array> {
  const { path } = dataset;
  if (ranges.length === 0) return;
  const hash = sha512 ? dataset.host.sha512() : undefined;
  const { start, end } = hash ? dataset : { start: ranges[0].start, end: ranges[ranges.length - 1].end };
  let [at, next] = [start, 0];
  for await (const bytes of dataset.bytes.stream({ start, end })) {
    hash?.update(bytes);
    for (; next < ranges.length && ranges[next].start < at + bytes.length; next++) {
      yield bytes.subarray(Math.max(0, ranges[next].start - at), ranges[next].end - at);
      if (ranges[next].end > at + bytes.length) break;
    }
    at += bytes.length;
    if (at >= end) break;
  }
  if (hash && Buffer.from(hash.digest()).toString('hex') !== sha512) {
    const fault = `"${path}" does not match the SHA-512 checksum in its metadata, so it is damaged or was changed`;
    const remedy = 'Copy it again, or turn verify off to read it as it is.';
    throw new InputError([diagnosed('bad-checksum', `${fault}.`, remedy, 'verify')]);
  }
}

/** The indices of the samples that are NaN, infinite or absurdly large. */
function findUnfit(samples: Float64Array): number[] {
  const found: number[] = [];
  for (let i = 0; i < samples.length; i += 2) {
    if (!(Math.abs(samples[i]) <= MAX_MAGNITUDE && Math.abs(samples[i + 1]) <= MAX_MAGNITUDE)) found.push(i / 2);
  }
  return found;
}

function checkReading(bytes: Uint8Array, datatype: Datatype, path: string, warn: (message: string) => void): void {
  const swapped = betterByteOrder(bytes, datatype);
  if (swapped) {
    const fault = `"${path}" is noise as ${datatype.name} and a signal as ${swapped}, so the byte order is wrong`;
    refuse(`${fault}. Give ${swapped}.`, 'datatype');
  }
  const other = betterSignedness(bytes, datatype);
  if (other) {
    warn(`as ${datatype.name}, "${path}" crowds both ends of the range, so the signedness looks wrong. Try ${other}.`);
  }
}

export const refuseSkip = ({ path }: Dataset, skip: number): never =>
  refuse(`skipping ${skip} samples leaves none of "${path}". Skip fewer.`, 'skip');

export async function* readSamples(
  { dataset, datatype, channels, frameBytes, ranges }: Recording,
  { skip, count = Number.POSITIVE_INFINITY, channel, verify, nan }: Selection,
  warn: (message: string) => void,
): AsyncGenerator<Float64Array> {
  const { path, metadata } = dataset;
  const sha512 = verify ? metadata?.global['core:sha512']?.trim().toLowerCase() : undefined;
  const wanted = readRanges(dataset, narrow(ranges, skip * frameBytes, count * frameBytes), sha512);
  const pieceBytes = frameBytes * Math.min(PIECE_SAMPLES, Math.ceil(MAX_PIECE_BYTES / frameBytes));
  let [read, zeroed, isChecked] = [0, 0, false];
  for await (const bytes of regroup<Uint8Array>(wanted, () => new Uint8Array(pieceBytes))) {
    const stray = bytes.length % frameBytes;
    if (stray > 0) {
      warn(`"${path}" ends mid-sample, so its last ${stray} bytes are left out. Is ${datatype.name} its datatype?`);
    }
    const whole = bytes.subarray(0, bytes.length - stray);
    // Silence at the start shows nothing.
    if (!isChecked && whole.some((byte) => byte !== 0)) {
      checkReading(whole, datatype, path, warn);
      isChecked = true;
    }
    const samples = decode(whole, datatype, channel, channels);
    const bad = datatype.isInteger ? [] : findUnfit(samples);
    const huge = bad.find((i) => Number.isFinite(samples[2 * i]) && Number.isFinite(samples[2 * i + 1]));
    if (huge !== undefined) {
      const fault = `sample ${skip + read + huge} of "${path}" is too large to be a sample: over ${MAX_MAGNITUDE}`;
      refuse(`${fault}. If it is a header, skip past it. If not, ${datatype.name} is not the datatype.`, 'path');
    }
    for (const i of bad) samples.fill(0, 2 * i, 2 * i + 2);
    if (bad.length > 0 && nan === 'refuse') {
      const fault = `sample ${skip + read + bad[0]} of "${path}" is NaN or infinite`;
      const cause = `${fault}, if ${datatype.name} is its datatype.`;
      throw new InputError([diagnosed('non-finite-sample', cause, 'Skip past it, or set nan to "zero".', 'nan')]);
    }
    zeroed += bad.length;
    read += samples.length / 2;
    if (samples.length > 0) yield samples;
  }
  if (read === 0 && skip > 0) refuseSkip(dataset, skip);
  if (read === 0) refuseEmpty(dataset);
  if (zeroed > 0) warn(`${zeroed} samples of "${path}" were NaN or infinite, and were read as 0.`);
  if (Number.isFinite(count) && read < count) warn(`"${path}" ended after ${read} of the ${count} samples asked for.`);
}
