/**
 * An FFT in place, down `rows` = 2^a·3^b rows of `width` bytes, each column on its own. It leaves the rows in
 * digit-reversed order, and its adjoint takes them so: whatever reads or writes them puts them in order for free.
 * A twiddle factor c + js is stored as (c, c, −s, s).
 */
import { add, both, COMPLEX, mul, signOfIm, sub, swap, timesJ } from './complex';

export const TWIDDLE: usize = 32;
/** Blocks up to this size go through all their passes in the first-level cache. */
const CACHE: usize = 32768;

/** As in src/simd/fft-plan.ts, which makes the twiddle factors for these passes. */
function radixOf(rows: usize): usize { return rows & (rows - 1) ? 3 : rows == 2 || rows == 8 ? rows : 4; }

@inline export function turn(x: v128, cos: v128, sin: v128, isAdjoint: bool): v128 {
  return isAdjoint ? sub(mul(x, cos), mul(swap(x), sin)) : add(mul(x, cos), mul(swap(x), sin));
}

/** The butterflies of a pass that share their twiddle factors: one row's worth in each block from `start` to `end`. */
@inline function butterflies(
  legs: usize, start: usize, end: usize, step: usize, width: usize, twiddles: usize, turns: bool, isAdjoint: bool,
): void {
  const cos1 = v128.load(twiddles), sin1 = v128.load(twiddles, 16);
  const cos2 = legs > 2 ? v128.load(twiddles, 32) : cos1, sin2 = legs > 2 ? v128.load(twiddles, 48) : sin1;
  const cos3 = legs > 3 ? v128.load(twiddles, 64) : cos1, sin3 = legs > 3 ? v128.load(twiddles, 80) : sin1;
  const sign = signOfIm(), half = legs == 3 ? both(0.5) : sign, sin120 = legs == 3 ? both(sqrt(0.75)) : sign;
  let at = start, rowEnd = start + width;
  do {
    const at1 = at + step, at2 = at1 + step, at3 = at2 + step;
    let a = v128.load(at), b = v128.load(at1), c = legs > 2 ? v128.load(at2) : a, d = legs > 3 ? v128.load(at3) : a;
    if (turns && isAdjoint) {
      b = turn(b, cos1, sin1, true);
      c = turn(c, cos2, sin2, true);
      d = turn(d, cos3, sin3, true);
    }
    if (legs == 2) {
      v128.store(at, add(a, b));
      b = sub(a, b);
    } else if (legs == 3) {
      const sum = add(b, c), middle = sub(a, mul(sum, half));
      const side = mul(timesJ(sub(b, c), sign), sin120);
      v128.store(at, add(a, sum));
      b = isAdjoint ? add(middle, side) : sub(middle, side);
      c = isAdjoint ? sub(middle, side) : add(middle, side);
    } else {
      const even = add(a, c), middle = sub(a, c), odd = add(b, d), side = timesJ(sub(b, d), sign);
      v128.store(at, add(even, odd));
      b = isAdjoint ? add(middle, side) : sub(middle, side);
      c = sub(even, odd);
      d = isAdjoint ? sub(middle, side) : add(middle, side);
    }
    v128.store(at1, turns && !isAdjoint ? turn(b, cos1, sin1, false) : b);
    if (legs > 2) v128.store(at2, turns && !isAdjoint ? turn(c, cos2, sin2, false) : c);
    if (legs > 3) v128.store(at3, turns && !isAdjoint ? turn(d, cos3, sin3, false) : d);
    at += COMPLEX;
    if (at == rowEnd) {
      rowEnd += legs * step;
      at = rowEnd - width;
    }
  } while (at < end);
}

@inline function pass(legs: usize, data: usize, end: usize, step: usize, width: usize, twiddles: usize, isAdjoint: bool): void {
  butterflies(legs, data, end, step, width, twiddles, false, isAdjoint);
  for (let row = data + width; row < data + step; row += width) {
    twiddles += (legs - 1) * TWIDDLE;
    butterflies(legs, row, end, step, width, twiddles, true, isAdjoint);
  }
}

@inline function storeSumAndDifference(at: usize, distance: usize, a: v128, b: v128): void {
  v128.store(at, add(a, b));
  v128.store(at + distance, sub(a, b));
}

/** Whole DFTs of eight rows, which end an odd power of two. The adjoint is the same with j conjugated. */
function eights(data: usize, end: usize, width: usize, isAdjoint: bool): void {
  const sign = isAdjoint ? signOfIm() : swap(signOfIm()), sin45 = both(sqrt(0.5)), half = width * 4;
  for (let block = data; block < end; block += 2 * half) {
    for (let at = block, rowEnd = block + width; at < rowEnd; at += COMPLEX) {
      const at1 = at + width, at2 = at1 + width, at3 = at2 + width;
      const x0 = v128.load(at), x4 = v128.load(at + half), x2 = v128.load(at2), x6 = v128.load(at2 + half);
      const sum04 = add(x0, x4), gap04 = sub(x0, x4), sum26 = add(x2, x6), gap26 = timesJ(sub(x2, x6), sign);
      const x1 = v128.load(at1), x5 = v128.load(at1 + half), x3 = v128.load(at3), x7 = v128.load(at3 + half);
      const sum15 = add(x1, x5), gap15 = sub(x1, x5), sum37 = add(x3, x7), gap37 = timesJ(sub(x3, x7), sign);
      const odd1 = add(gap15, gap37), odd3 = sub(gap15, gap37);
      storeSumAndDifference(at, half, add(sum04, sum26), add(sum15, sum37));
      storeSumAndDifference(at2, half, sub(sum04, sum26), timesJ(sub(sum15, sum37), sign));
      storeSumAndDifference(at1, half, add(gap04, gap26), mul(add(timesJ(odd1, sign), odd1), sin45));
      storeSumAndDifference(at3, half, sub(gap04, gap26), mul(sub(timesJ(odd3, sign), odd3), sin45));
    }
  }
}

// Each is a function, or the optimiser folds them into one loop that tests `legs` at every butterfly.
function pass2(data: usize, end: usize, step: usize, width: usize, twiddles: usize): void {
  pass(2, data, end, step, width, twiddles, false);
}
function pass3(data: usize, end: usize, step: usize, width: usize, twiddles: usize): void {
  pass(3, data, end, step, width, twiddles, false);
}
function pass4(data: usize, end: usize, step: usize, width: usize, twiddles: usize): void {
  pass(4, data, end, step, width, twiddles, false);
}
function adjointPass2(data: usize, end: usize, step: usize, width: usize, twiddles: usize): void {
  pass(2, data, end, step, width, twiddles, true);
}
function adjointPass3(data: usize, end: usize, step: usize, width: usize, twiddles: usize): void {
  pass(3, data, end, step, width, twiddles, true);
}
function adjointPass4(data: usize, end: usize, step: usize, width: usize, twiddles: usize): void {
  pass(4, data, end, step, width, twiddles, true);
}

/** Decimation in frequency, of each block of `rows` rows from `data` to `end`. */
export function fft(data: usize, end: usize, rows: usize, width: usize, twiddles: usize): void {
  if (rows == 1) return;
  if (rows == 8) return eights(data, end, width, false);
  const legs = radixOf(rows), part = rows / legs, step = part * width, span = end - data > CACHE ? step : end - data;
  if (legs == 4) pass4(data, end, step, width, twiddles);
  else if (legs == 3) pass3(data, end, step, width, twiddles);
  else pass2(data, end, step, width, twiddles);
  for (let at = data; at < end; at += span) fft(at, at + span, part, width, twiddles + (rows - part) * TWIDDLE);
}

/** The unscaled inverse. */
export function adjointFft(data: usize, end: usize, rows: usize, width: usize, twiddles: usize): void {
  if (rows == 1) return;
  if (rows == 8) return eights(data, end, width, true);
  const legs = radixOf(rows), part = rows / legs, step = part * width, span = end - data > CACHE ? step : end - data;
  for (let at = data; at < end; at += span) adjointFft(at, at + span, part, width, twiddles + (rows - part) * TWIDDLE);
  if (legs == 4) adjointPass4(data, end, step, width, twiddles);
  else if (legs == 3) adjointPass3(data, end, step, width, twiddles);
  else adjointPass2(data, end, step, width, twiddles);
}
