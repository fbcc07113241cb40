/** Interleaved complex numbers, with the last index changing fastest. */
export interface ComplexArray {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

/** NumPy's .npy format, version 1.0: a magic string, the header's length, a header padded to 64 bytes, then the data. */
export function toNpy({ shape, data }: ComplexArray): Uint8Array {
  const dictionary = `{'descr': '<c16', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const length = 64 * Math.ceil((dictionary.length + 11) / 64) - 10;
  const header = `\x93NUMPY\x01\x00${String.fromCharCode(length & 0xff, length >> 8)}${dictionary.padEnd(length - 1)}\n`;
  return Buffer.concat([Buffer.from(header, 'latin1'), new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}
