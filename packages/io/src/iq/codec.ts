/** Between a datatype's bytes and interleaved complex numbers. */
import { type Datatype, parseDatatype } from './datatype.js';

const MACHINE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 'LE' : 'BE';

/** The bytes of a Float64Array of samples. */
export const DOUBLES: Datatype = parseDatatype(`cf64_${MACHINE_ORDER}`);

/** Turns the file's byte order into the machine's, or back, in place. */
function reorder({ buffer, byteOffset, length }: Uint8Array, { array, isBigEndian }: Datatype): void {
  if (isBigEndian === (MACHINE_ORDER === 'BE') || array.BYTES_PER_ELEMENT === 1) return;
  Buffer.from(buffer, byteOffset, length)[`swap${8 * array.BYTES_PER_ELEMENT}` as 'swap16']();
}

/** One channel of whole samples, from aligned bytes that it may change. Real samples get a Q of 0. */
export function decode(bytes: Uint8Array, datatype: Datatype, channel: number, channels: number): Float64Array {
  const { array, isComplex, isInteger, zero, fullScale } = datatype;
  reorder(bytes, datatype);
  const stored = new array(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / array.BYTES_PER_ELEMENT);
  if (isComplex && !isInteger && channels === 1) return new Float64Array(stored);
  const parts = isComplex ? 2 : 1;
  const [stride, step] = [parts * channels, 1 / fullScale];
  const samples = new Float64Array((2 * stored.length) / stride);
  for (let to = 0, from = parts * channel; to < samples.length; to += 2, from += stride) {
    samples[to] = (stored[from] - zero) * step;
    if (isComplex) samples[to + 1] = (stored[from + 1] - zero) * step;
  }
  return samples;
}

const MAX_FLOAT32 = (2 - 2 ** -23) * 2 ** 127;

function rangeOf({ array, isInteger, fullScale }: Datatype): [number, number] {
  if (isInteger) return [-fullScale, fullScale - 1];
  const largest = array === Float32Array ? MAX_FLOAT32 : Number.MAX_VALUE;
  return [-largest, largest];
}

/** The bytes of `scale` times the samples, and how many samples had their I or Q clipped. */
export function encode(samples: Float64Array, datatype: Datatype, scale: number): [Uint8Array, number] {
  const { array, isInteger, zero, fullScale } = datatype;
  const [lowest, highest] = rangeOf(datatype);
  const gain = scale * fullScale;
  const stored = new array(samples.length);
  let [clipped, lastClipped] = [0, -1];
  for (let i = 0; i < samples.length; i++) {
    let value = isInteger ? Math.round(gain * samples[i]) : gain * samples[i];
    if (value < lowest || value > highest) {
      value = value < 0 ? lowest : highest;
      if (lastClipped !== i >> 1) clipped++;
      lastClipped = i >> 1;
    }
    stored[i] = isInteger ? value + zero : value;
  }
  const bytes = new Uint8Array(stored.buffer);
  reorder(bytes, datatype);
  return [bytes, clipped];
}
