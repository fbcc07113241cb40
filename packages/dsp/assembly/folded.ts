/**
 * The steps of src/simd/folded-transform.ts. A pair is two complex numbers, an even part and an odd one, side by side
 * in the vectors' lanes: (re, re′), (im, im′).
 */
import { add, COMPLEX, mul, signOfIm, timesJ } from './complex';

const PAIR: usize = 32;
/** A place is four numbers: its phase (re, im), its sign, and the row of its pair. */
const PLACE: usize = 32;

@inline function turned(x: v128, place: usize, sign: v128): v128 {
  return add(mul(x, v128.load64_splat(place)), mul(timesJ(x, sign), v128.load64_splat(place, 8)));
}
@inline function pairOf(pairs: usize, place: usize): usize { return pairs + load<usize>(place, 24) * PAIR; }
@inline function firsts(a: v128, b: v128): v128 { return v128.shuffle<f64>(a, b, 0, 2); }
@inline function seconds(a: v128, b: v128): v128 { return v128.shuffle<f64>(a, b, 1, 3); }

/** Turns each value, and adds it to both parts of its pair: to the odd one with its sign. */
export function fold(values: usize, size: usize, places: usize, pairs: usize): void {
  const sign = signOfIm();
  for (const end = values + size; values < end; values += COMPLEX, places += PLACE) {
    const even = turned(v128.load(values), places, sign), odd = mul(even, v128.load64_splat(places, 16));
    const pair = pairOf(pairs, places);
    v128.store(pair, add(v128.load(pair), firsts(even, odd)));
    v128.store(pair, add(v128.load(pair, 16), seconds(even, odd)), 16);
  }
}

/** values += phase · (even + j sign · odd) */
export function unfold(pairs: usize, places: usize, values: usize, size: usize): void {
  const sign = signOfIm();
  for (const end = values + size; values < end; values += COMPLEX, places += PLACE) {
    const pair = pairOf(pairs, places), re = v128.load(pair), im = v128.load(pair, 16);
    const odd = mul(seconds(re, im), v128.load64_splat(places, 16));
    v128.store(values, add(v128.load(values), turned(add(firsts(re, im), timesJ(odd, sign)), places, sign)));
  }
}

/** One real matrix for the even parts and one for the odd, in strips of four rows, each strip column after column. */
export function mixPairs(matrices: usize, pairs: usize, columns: usize, out: usize, rows: usize): void {
  const zero = f64x2(0, 0), last = pairs + columns * PAIR;
  for (const end = out + rows * PAIR; out < end; out += 4 * PAIR) {
    let re0 = zero, re1 = zero, re2 = zero, re3 = zero, im0 = zero, im1 = zero, im2 = zero, im3 = zero;
    for (let pair = pairs; pair < last; pair += PAIR, matrices += 64) {
      const re = v128.load(pair), im = v128.load(pair, 16);
      let x = v128.load(matrices); re0 = add(re0, mul(x, re)); im0 = add(im0, mul(x, im));
      x = v128.load(matrices, 16); re1 = add(re1, mul(x, re)); im1 = add(im1, mul(x, im));
      x = v128.load(matrices, 32); re2 = add(re2, mul(x, re)); im2 = add(im2, mul(x, im));
      x = v128.load(matrices, 48); re3 = add(re3, mul(x, re)); im3 = add(im3, mul(x, im));
    }
    v128.store(out, re0); v128.store(out, im0, 16); v128.store(out, re1, 32); v128.store(out, im1, 48);
    v128.store(out, re2, 64); v128.store(out, im2, 80); v128.store(out, re3, 96); v128.store(out, im3, 112);
  }
}
