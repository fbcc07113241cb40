import { add, COMPLEX, mul, sub, swap } from './complex';

/** b = c b − s a, with s = re + j im. */
export function subtractScaled(a: usize, b: usize, size: usize, c: f64, re: f64, im: f64): void {
  const keep = f64x2.splat(c), real = f64x2.splat(re), imaginary = f64x2(-im, im);
  for (const end = a + size; a < end; a += COMPLEX, b += COMPLEX) {
    const x = v128.load(a);
    v128.store(b, sub(mul(keep, v128.load(b)), add(mul(real, x), mul(imaginary, swap(x)))));
  }
}

/** (a, b) = (c a + s̄ b, c b − s a) */
export function rotate(a: usize, b: usize, size: usize, c: f64, re: f64, im: f64): void {
  const keep = f64x2.splat(c), real = f64x2.splat(re), imaginary = f64x2(-im, im);
  for (const end = a + size; a < end; a += COMPLEX, b += COMPLEX) {
    const x = v128.load(a), y = v128.load(b);
    v128.store(a, add(mul(keep, x), sub(mul(real, y), mul(imaginary, swap(y)))));
    v128.store(b, sub(mul(keep, y), add(mul(real, x), mul(imaginary, swap(x)))));
  }
}
