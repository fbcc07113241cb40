/** The steps of src/simd/folded-transform.ts. A pair is two complex numbers: an even part, and an odd one. */
import { add, COMPLEX, mul, signOfIm, timesJ } from './complex';

const PAIR: usize = 32;
/** A place is four numbers: its phase (re, im), its sign, and the row of its pair. */
const PLACE: usize = 32;

@inline function turned(x: v128, place: usize, sign: v128): v128 {
  return add(mul(x, v128.load64_splat(place)), mul(timesJ(x, sign), v128.load64_splat(place, 8)));
}
@inline function pairOf(pairs: usize, place: usize): usize { return pairs + load<usize>(place, 24) * PAIR; }

/** Turns each value, and adds it to both parts of its pair: to the odd one with its sign. */
export function fold(values: usize, size: usize, places: usize, pairs: usize): void {
  const sign = signOfIm();
  for (const end = values + size; values < end; values += COMPLEX, places += PLACE) {
    const x = turned(v128.load(values), places, sign), pair = pairOf(pairs, places);
    v128.store(pair, add(v128.load(pair), x));
    v128.store(pair, add(v128.load(pair, 16), mul(x, v128.load64_splat(places, 16))), 16);
  }
}

/** values += phase · (even + j sign · odd) */
export function unfold(pairs: usize, places: usize, values: usize, size: usize): void {
  const sign = signOfIm();
  for (const end = values + size; values < end; values += COMPLEX, places += PLACE) {
    const pair = pairOf(pairs, places), odd = mul(v128.load(pair, 16), v128.load64_splat(places, 16));
    v128.store(values, add(v128.load(values), turned(add(v128.load(pair), timesJ(odd, sign)), places, sign)));
  }
}

/** One real matrix for the even parts and one for the odd, in strips of four rows, each strip column after column. */
export function mixPairs(matrices: usize, pairs: usize, columns: usize, out: usize, rows: usize): void {
  const zero = f64x2(0, 0), last = pairs + columns * PAIR;
  for (const end = out + rows * PAIR; out < end; out += 4 * PAIR) {
    let e0 = zero, e1 = zero, e2 = zero, e3 = zero, o0 = zero, o1 = zero, o2 = zero, o3 = zero;
    for (let pair = pairs; pair < last; pair += PAIR, matrices += 64) {
      const even = v128.load(pair), odd = v128.load(pair, 16);
      e0 = add(e0, mul(even, v128.load64_splat(matrices))); o0 = add(o0, mul(odd, v128.load64_splat(matrices, 8)));
      e1 = add(e1, mul(even, v128.load64_splat(matrices, 16))); o1 = add(o1, mul(odd, v128.load64_splat(matrices, 24)));
      e2 = add(e2, mul(even, v128.load64_splat(matrices, 32))); o2 = add(o2, mul(odd, v128.load64_splat(matrices, 40)));
      e3 = add(e3, mul(even, v128.load64_splat(matrices, 48))); o3 = add(o3, mul(odd, v128.load64_splat(matrices, 56)));
    }
    v128.store(out, e0); v128.store(out, o0, 16); v128.store(out, e1, 32); v128.store(out, o1, 48);
    v128.store(out, e2, 64); v128.store(out, o2, 80); v128.store(out, e3, 96); v128.store(out, o3, 112);
  }
}
