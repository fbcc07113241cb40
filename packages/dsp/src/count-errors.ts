import { simd } from './simd/kernels.js';

/** How many of the first `length` bits differ, in each run of so many. */
export function countErrors(a: Uint8Array, b: Uint8Array, run: number, length: number): number[] {
  const space = simd();
  let count = (start: number, end: number): number => {
    let errors = 0;
    for (let i = start; i < end; i++) errors += a[i] ^ b[i];
    return errors;
  };
  if (space) {
    const kernels = space.begin();
    const [aAt, bAt] = [space.input(a), space.input(b)];
    count = (start, end) => kernels.countErrors(aAt + start, bAt + start, Math.max(0, end - start));
  }
  const counts: number[] = [];
  for (let start = 0; start < a.length; start += run) counts.push(count(start, Math.min(start + run, length)));
  return counts;
}
