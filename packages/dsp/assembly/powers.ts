import { add, COMPLEX, mul, sumLanes } from './complex';

/** out = Σ |a|², Σ |b|², max |a|², max |b|². Each run has a lane, so its sum is taken in order. */
export function measurePair(a: usize, b: usize, size: usize, out: usize): void {
  let energy = f64x2(0, 0), peak = energy;
  for (const end = a + size; a < end; a += COMPLEX, b += COMPLEX) {
    const x = v128.load(a), y = v128.load(b), power = sumLanes(mul(x, x), mul(y, y));
    energy = add(energy, power);
    peak = f64x2.pmax(peak, power);
  }
  v128.store(out, energy);
  v128.store(out, peak, 16);
}
