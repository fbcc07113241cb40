import { add, both, COMPLEX, conjugate, mul, signOfIm, sub, sumLanes, swap, timesJ } from './complex';

/**
 * out[n] (+)= Σ_i gains[i] · data[offsets[i] + n]: a delay line, or a matrix's columns. It works in fours, and so reads up
 * to three numbers past the end. The gains' real and imaginary parts are summed apart, and joined once.
 */
export function combine(data: usize, offsets: usize, gains: usize, terms: usize, out: usize, size: usize, adds: bool): void {
  const zero = f64x2(0, 0), sign = signOfIm(), lastGain = gains + terms * COMPLEX;
  for (const end = out + size; out < end; out += 4 * COMPLEX, data += 4 * COMPLEX) {
    let re0 = zero, re1 = zero, re2 = zero, re3 = zero, im0 = zero, im1 = zero, im2 = zero, im3 = zero;
    if (adds) {
      re0 = v128.load(out); re1 = v128.load(out, 16); re2 = v128.load(out, 32); re3 = v128.load(out, 48);
    }
    for (let gain = gains, offset = offsets; gain < lastGain; gain += COMPLEX, offset += 4) {
      const at = data + load<usize>(offset), re = v128.load64_splat(gain), im = v128.load64_splat(gain, 8);
      let x = v128.load(at); re0 = add(re0, mul(x, re)); im0 = add(im0, mul(x, im));
      x = v128.load(at, 16); re1 = add(re1, mul(x, re)); im1 = add(im1, mul(x, im));
      x = v128.load(at, 32); re2 = add(re2, mul(x, re)); im2 = add(im2, mul(x, im));
      x = v128.load(at, 48); re3 = add(re3, mul(x, re)); im3 = add(im3, mul(x, im));
    }
    v128.store(out, add(re0, timesJ(im0, sign)));
    if (out + 16 < end) v128.store(out, add(re1, timesJ(im1, sign)), 16);
    if (out + 32 < end) v128.store(out, add(re2, timesJ(im2, sign)), 32);
    if (out + 48 < end) v128.store(out, add(re3, timesJ(im3, sign)), 48);
  }
}

@inline function storeMirrored(out: usize, place: usize, re: v128, im: v128, sign: v128): void {
  v128.store(out + load<usize>(place, 4), add(conjugate(re, sign), swap(im)));
  v128.store(out + load<usize>(place), add(re, timesJ(im, sign)));
}

/**
 * The sums of `combine` for columns of `size` bytes, in fours of rows. A row's place is two offsets into `out`: that of
 * its sum, and that of the sum which its conjugate would have. If they are the same, its own stands.
 */
export function combineMirrored(matrix: usize, size: usize, places: usize, gains: usize, terms: usize, out: usize): void {
  const zero = f64x2(0, 0), sign = signOfIm(), lastGain = gains + terms * COMPLEX;
  for (const end = matrix + size; matrix < end; matrix += 4 * COMPLEX, places += 32) {
    let re0 = zero, re1 = zero, re2 = zero, re3 = zero, im0 = zero, im1 = zero, im2 = zero, im3 = zero;
    for (let gain = gains, at = matrix; gain < lastGain; gain += COMPLEX, at += size) {
      const re = v128.load64_splat(gain), im = v128.load64_splat(gain, 8);
      let x = v128.load(at); re0 = add(re0, mul(x, re)); im0 = add(im0, mul(x, im));
      x = v128.load(at, 16); re1 = add(re1, mul(x, re)); im1 = add(im1, mul(x, im));
      x = v128.load(at, 32); re2 = add(re2, mul(x, re)); im2 = add(im2, mul(x, im));
      x = v128.load(at, 48); re3 = add(re3, mul(x, re)); im3 = add(im3, mul(x, im));
    }
    storeMirrored(out, places, re0, im0, sign); storeMirrored(out, places + 8, re1, im1, sign);
    storeMirrored(out, places + 16, re2, im2, sign); storeMirrored(out, places + 24, re3, im3, sign);
  }
}

/** *out = Σ conj(a[n]) · b[n]. With `isPair`, the same follows it for the column after a, from the one reading of b. */
@inline function storeDot(out: usize, a: usize, b: usize, size: usize, isPair: bool): void {
  const zero = f64x2(0, 0), last = a + size - COMPLEX;
  let re0 = zero, im0 = zero, re1 = zero, im1 = zero, re2 = zero, im2 = zero, re3 = zero, im3 = zero;
  for (; a < last; a += 2 * COMPLEX, b += 2 * COMPLEX) {
    const y0 = v128.load(b), swapped0 = swap(y0);
    let x = v128.load(a); re0 = add(re0, mul(x, y0)); im0 = add(im0, mul(x, swapped0));
    if (isPair) { x = v128.load(a + size); re2 = add(re2, mul(x, y0)); im2 = add(im2, mul(x, swapped0)); }
    const y1 = v128.load(b, 16), swapped1 = swap(y1);
    x = v128.load(a, 16); re1 = add(re1, mul(x, y1)); im1 = add(im1, mul(x, swapped1));
    if (isPair) { x = v128.load(a + size, 16); re3 = add(re3, mul(x, y1)); im3 = add(im3, mul(x, swapped1)); }
  }
  if (a == last) {
    const y = v128.load(b);
    let x = v128.load(a); re0 = add(re0, mul(x, y)); im0 = add(im0, mul(x, swap(y)));
    if (isPair) { x = v128.load(a + size); re2 = add(re2, mul(x, y)); im2 = add(im2, mul(x, swap(y))); }
  }
  v128.store(out, sumLanes(add(re0, re1), conjugate(add(im0, im1), signOfIm())));
  if (isPair) v128.store(out, sumLanes(add(re2, re3), conjugate(add(im2, im3), signOfIm())), 16);
}

/** out = Aᴴ x, for columns of `size` bytes. */
export function multiplyAdjoint(matrix: usize, size: usize, columns: usize, x: usize, out: usize): void {
  for (; columns > 1; columns -= 2, matrix += 2 * size, out += 2 * COMPLEX) storeDot(out, matrix, x, size, true);
  if (columns > 0) storeDot(out, matrix, x, size, false);
}

/** points[i] = Σ_q conj(weights[n][q]) · grid[row][q], for the nth of `count` places (row, i). */
export function gather(grid: usize, places: usize, width: usize, weights: usize, points: usize, count: usize): void {
  for (const end = places + count * 8; places < end; places += 8, weights += width) {
    storeDot(points + load<usize>(places, 4) * COMPLEX, weights, grid + load<usize>(places) * width, width, false);
  }
}

/** grid[row][q] = weights[n][q] · points[i], likewise. */
export function scatter(grid: usize, places: usize, width: usize, weights: usize, points: usize, count: usize): void {
  for (const end = places + count * 8; places < end; places += 8) {
    const x = v128.load(points + load<usize>(places, 4) * COMPLEX), jx = timesJ(x, signOfIm());
    for (let at = grid + load<usize>(places) * width, rowEnd = at + width; at < rowEnd; at += COMPLEX, weights += COMPLEX) {
      v128.store(at, add(mul(x, v128.load64_splat(weights)), mul(jx, v128.load64_splat(weights, 8))));
    }
  }
}

/** a · conj(b) */
@inline function timesConjugate(a: usize, b: usize, sign: v128): v128 {
  const x = v128.load(a);
  return sub(mul(x, v128.load64_splat(b)), mul(timesJ(x, sign), v128.load64_splat(b, 8)));
}

/** out = a / b, and 0 where b is 0. One division serves two numbers, of which the last may be the same one twice. */
export function divide(a: usize, b: usize, out: usize, size: usize): void {
  const one = both(1), zero = both(0), sign = signOfIm();
  for (const end = a + size; a < end; a += 2 * COMPLEX, b += 2 * COMPLEX, out += 2 * COMPLEX) {
    const next: usize = a + COMPLEX < end ? COMPLEX : 0;
    const y0 = v128.load(b), y1 = v128.load(b + next), power = sumLanes(mul(y0, y0), mul(y1, y1));
    const scale = v128.and(f64x2.div(one, power), f64x2.gt(power, zero));
    const first = timesConjugate(a, b, sign), second = timesConjugate(a + next, b + next, sign);
    v128.store(out, mul(first, v128.shuffle<f64>(scale, scale, 0, 0)));
    v128.store(out + next, mul(second, v128.shuffle<f64>(scale, scale, 1, 1)));
  }
}
