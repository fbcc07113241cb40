import { add, both, COMPLEX, mul, signOfIm, timesJ } from './complex';

/** out = a · b, element by element. */
export function multiply(a: usize, b: usize, out: usize, size: usize): void {
  const sign = signOfIm();
  for (const end = a + size; a < end; a += COMPLEX, b += COMPLEX, out += COMPLEX) {
    const x = v128.load(a);
    v128.store(out, add(mul(x, v128.load64_splat(b)), mul(timesJ(x, sign), v128.load64_splat(b, 8))));
  }
}

/** out = b + scale · a */
export function addScaled(a: usize, scale: f64, b: usize, out: usize, size: usize): void {
  const factor = both(scale);
  for (const end = a + size; a < end; a += COMPLEX, b += COMPLEX, out += COMPLEX) {
    v128.store(out, add(v128.load(b), mul(factor, v128.load(a))));
  }
}
