import { z } from '@ncflow/core';

/** Corners [offset from the centre of the used band in Hz, limit in dBr], joined by straight lines. */
export type Mask = readonly (readonly [number, number])[];

export const maskSchema = z
  .array(z.tuple([z.number(), z.number().min(-400).max(400)]))
  .min(1)
  .max(10_000)
  .refine(
    (corners) => corners.every(([offset], i) => i === 0 || offset >= corners[i - 1][0]),
    'list the corners [offsetHz, dBr] in ascending order of offset.',
  );

/** The limit at that offset. With no negative offsets a mask holds on both sides, and not inside its first corner. */
export function limitAt(mask: Mask, offsetHz: number): number | null {
  const isMirrored = mask[0][0] >= 0;
  const offset = isMirrored ? Math.abs(offsetHz) : offsetHz;
  const next = mask.findIndex(([corner]) => corner > offset);
  if (next === 0) return isMirrored ? null : mask[0][1];
  if (next < 0) return mask[mask.length - 1][1];
  const [[from, start], [to, end]] = [mask[next - 1], mask[next]];
  return start + ((end - start) * (offset - from)) / (to - from);
}
