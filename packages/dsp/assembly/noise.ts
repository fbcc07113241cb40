import { add, both, COMPLEX, mul, sub } from './complex';

const LAYERS = 2048;

@inline function rotate(x: v128, bits: i32): v128 { return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits)); }

/** The draws of src/gaussian.ts. It adds the inner ones, lists the misses as (index, layer, x), and returns their end. */
export function addInnerDraws(state: usize, edges: usize, sigma: f64, data: usize, out: usize, size: usize, misses: usize): usize {
  let s0 = v128.load(state), s1 = v128.load(state, 16), s2 = v128.load(state, 32), s3 = v128.load(state, 48);
  const scale = both(sigma), two = both(2), three = both(3);
  for (let at = data, end = data + size; at < end; at += COMPLEX, out += COMPLEX) {
    const words = i32x4.add(rotate(i32x4.add(s0, s3), 7), s0), shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = rotate(s3, 11);

    const layer0 = i32x4.extract_lane(words, 0) & (LAYERS - 1), layer1 = i32x4.extract_lane(words, 2) & (LAYERS - 1);
    const edges0 = v128.load(edges + 8 * layer0), edges1 = v128.load(edges + 8 * layer1);
    // 52 bits under the exponent of 2 make a number in [2, 4).
    const uniform = sub(v128.or(i64x2.shr_u(words, 12), two), three);
    const x = mul(uniform, v128.shuffle<f64>(edges0, edges1, 0, 2));
    const isInner = f64x2.lt(f64x2.abs(x), v128.shuffle<f64>(edges0, edges1, 1, 3));
    v128.store(out, add(v128.load(at), v128.and(mul(scale, x), isInner)));
    const hits = i64x2.bitmask(isInner);
    if (hits == 3) continue;
    if (!(hits & 1)) misses = note(misses, (at - data) / 8, layer0, f64x2.extract_lane(x, 0));
    if (!(hits & 2)) misses = note(misses, (at - data) / 8 + 1, layer1, f64x2.extract_lane(x, 1));
  }
  v128.store(state, s0); v128.store(state, s1, 16); v128.store(state, s2, 32); v128.store(state, s3, 48);
  return misses;
}

@inline function note(misses: usize, index: usize, layer: i32, x: f64): usize {
  store<f64>(misses, <f64>index);
  store<f64>(misses, <f64>layer, 8);
  store<f64>(misses, x, 16);
  return misses + 24;
}
