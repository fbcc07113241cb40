/** Complex vectors are Float64Arrays of interleaved (re, im). Outputs may be the same array as an input. */
import { simd } from './simd/kernels.js';
import type { Kernels } from './simd/workspace.js';

/** The kernels, if all these lie in their memory. For so little arithmetic, a copy would cost more than they save. */
function kernelsFor(a: Float64Array, b: Float64Array, out: Float64Array): Kernels | undefined {
  const space = a.byteOffset > 0 && a.length % 2 === 0 ? simd() : undefined;
  return space?.holds(a) && space.holds(b) && space.holds(out) ? space.kernels : undefined;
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
  const kernels = kernelsFor(a, b, out);
  kernels?.multiply(a.byteOffset, b.byteOffset, out.byteOffset, out.byteLength);
  if (kernels) return out;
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
    kernels.divide(space.input(a), space.input(b), quotient, out.byteLength);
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
  const kernels = kernelsFor(a, b, out);
  kernels?.addScaled(a.byteOffset, scale, b.byteOffset, out.byteOffset, a.byteLength);
  if (kernels) return out;
  for (let i = 0; i < a.length; i++) out[i] = b[i] + scale * a[i];
  return out;
}

/** Σ |a|² */
export function energyOf(a: Float64Array): number {
  let energy = 0;
  for (let i = 0; i < a.length; i++) energy += a[i] * a[i];
  return energy;
}
