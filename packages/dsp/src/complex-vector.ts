/** Complex vectors are Float64Arrays of interleaved (re, im). Outputs may be the same array as an input. */
import { simd } from './simd/kernels.js';

/** For fewer numbers than this, a loop is done before a kernel has been found. */
const FEWEST = 64;

/** Where each lies in the kernels' memory, if all do. For so little arithmetic, a copy would cost more than they save. */
function addressesOf(a: Float64Array, b: Float64Array, out: Float64Array): number[] | undefined {
  const space = a.length >= FEWEST && a.length % 2 === 0 ? simd() : undefined;
  const aAt = space?.addressOf(a);
  const bAt = aAt && space?.addressOf(b);
  const outAt = bAt && (out === b ? bAt : space?.addressOf(out));
  return outAt ? [aAt, bAt, outAt] : undefined;
}

/** exp(j angle) for each angle. */
export function phasors(angles: ArrayLike<number>): Float64Array {
  const out = new Float64Array(2 * angles.length);
  for (let i = 0; i < angles.length; i++) {
    out[2 * i] = Math.cos(angles[i]);
    out[2 * i + 1] = Math.sin(angles[i]);
  }
  return out;
}

/** out = a · b, element by element. */
export function multiply(a: Float64Array, b: Float64Array, out: Float64Array): Float64Array {
  const at = addressesOf(a, b, out);
  if (at) {
    simd()?.kernels.multiply(at[0], at[1], at[2], 8 * out.length);
    return out;
  }
  for (let i = 0; i < out.length; i += 2) {
    const re = a[i] * b[i] - a[i + 1] * b[i + 1];
    out[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    out[i] = re;
  }
  return out;
}

/** out = a / b, element by element, and 0 where b is 0. */
export function divide(a: Float64Array, b: Float64Array, out: Float64Array): Float64Array {
  const space = simd();
  if (space) {
    const kernels = space.begin();
    const quotient = space.output(out);
    kernels.divide(space.input(a), space.input(b), quotient, 8 * out.length);
    return space.take(quotient, out);
  }
  for (let i = 0; i < out.length; i += 2) {
    const power = b[i] * b[i] + b[i + 1] * b[i + 1];
    const scale = power > 0 ? 1 / power : 0;
    const re = (a[i] * b[i] + a[i + 1] * b[i + 1]) * scale;
    out[i + 1] = (a[i + 1] * b[i] - a[i] * b[i + 1]) * scale;
    out[i] = re;
  }
  return out;
}

/** out = b + scale · a, over the length of a. By default b itself grows. */
export function addScaled(a: Float64Array, scale: number, b: Float64Array, out: Float64Array = b): Float64Array {
  const at = addressesOf(a, b, out);
  if (at) {
    simd()?.kernels.addScaled(at[0], scale, at[1], at[2], 8 * a.length);
    return out;
  }
  for (let i = 0; i < a.length; i++) out[i] = b[i] + scale * a[i];
  return out;
}

/** Fills `out` with whole copies of a. */
export function repeat(a: Float64Array, out: Float64Array): Float64Array {
  for (let at = 0; at < out.length; at += a.length) out.set(a, at);
  return out;
}

/** Σ |a|² */
export function energyOf(a: Float64Array): number {
  let energy = 0;
  for (let i = 0; i < a.length; i++) energy += a[i] * a[i];
  return energy;
}
