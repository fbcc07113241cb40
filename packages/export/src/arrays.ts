import type { Chunk } from '@ncflow/core';
import type { ComplexMatrix } from '@ncflow/dsp';
import { lastValueFrom, map, type Observable, toArray } from 'rxjs';

export function join(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export const rowByRow = ({ rows, columns, data }: ComplexMatrix): Float64Array =>
  data.map((_, i) => data[2 * (((i >> 1) % columns) * rows + Math.floor(i / 2 / columns)) + (i % 2)]);

export const collect = async (chunks: Observable<Chunk>): Promise<Float64Array> =>
  join(
    await lastValueFrom(
      chunks.pipe(
        map(({ data }) => Float64Array.from(data)),
        toArray(),
      ),
    ),
  );

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
