/**
 * One term of Welch's sum. For a power of two from 16 up, the first pass of fft.ts takes in the window, and leaves its four
 * blocks as two pairs, side by side in the vectors' lanes: a row is (re, re′), (im, im′). The other passes then make the
 * very sums of fft.ts, with nothing to swap.
 */
import { add, both, COMPLEX, mul, signOfIm, sub, sumLanes, timesJ } from './complex';
import { fft, turn, TWIDDLE } from './fft';

const ROW: usize = 2 * COMPLEX;

@inline function tapered(samples: usize, window: usize): v128 { return mul(v128.load(samples), v128.load64_splat(window)); }

@inline function turned(x: v128, twiddle: usize): v128 { return turn(x, v128.load(twiddle), v128.load(twiddle, 16), false); }

@inline function storeRow(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

@inline function storeSideBySide(at: usize, a: v128, b: v128): void {
  storeRow(at, v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** It turns the first row too, by 1, which changes no power. */
function firstPass(samples: usize, window: usize, out: usize, step: usize, twiddles: usize): void {
  const sign = signOfIm(), half = step / 2;
  for (const end = samples + step; samples < end; samples += COMPLEX, window += 8, out += ROW, twiddles += 3 * TWIDDLE) {
    const a = tapered(samples, window), c = tapered(samples + 2 * step, window + step);
    const b = tapered(samples + step, window + half), d = tapered(samples + 3 * step, window + 3 * half);
    const even = add(a, c), middle = sub(a, c), odd = add(b, d), side = timesJ(sub(b, d), sign);
    storeSideBySide(out, add(even, odd), turned(sub(middle, side), twiddles));
    storeSideBySide(out + 2 * step, turned(sub(even, odd), twiddles + TWIDDLE), turned(add(middle, side), twiddles + 2 * TWIDDLE));
  }
}

@inline function storeTurned(at: usize, re: v128, im: v128, twiddle: usize, turns: bool): void {
  const cos = v128.load(twiddle), sin = v128.load64_splat(twiddle, 16);
  storeRow(at, turns ? add(mul(re, cos), mul(im, sin)) : re, turns ? sub(mul(im, cos), mul(re, sin)) : im);
}

@inline function butterfly(a: usize, step: usize, twiddles: usize, turns: bool): void {
  const b = a + step, c = b + step, d = c + step;
  const aRe = v128.load(a), cRe = v128.load(c), evenRe = add(aRe, cRe), middleRe = sub(aRe, cRe);
  const bRe = v128.load(b), dRe = v128.load(d), oddRe = add(bRe, dRe), sideRe = sub(bRe, dRe);
  const aIm = v128.load(a, 16), cIm = v128.load(c, 16), evenIm = add(aIm, cIm), middleIm = sub(aIm, cIm);
  const bIm = v128.load(b, 16), dIm = v128.load(d, 16), oddIm = add(bIm, dIm), sideIm = sub(bIm, dIm);
  storeRow(a, add(evenRe, oddRe), add(evenIm, oddIm));
  storeTurned(b, add(middleRe, sideIm), sub(middleIm, sideRe), twiddles, turns);
  storeTurned(c, sub(evenRe, oddRe), sub(evenIm, oddIm), twiddles + TWIDDLE, turns);
  storeTurned(d, sub(middleRe, sideIm), add(middleIm, sideRe), twiddles + 2 * TWIDDLE, turns);
}

function pass(data: usize, end: usize, step: usize, twiddles: usize): void {
  for (; data < end; data += 4 * step) {
    butterfly(data, step, twiddles, false);
    for (let at = data + ROW, twiddle = twiddles; at < data + step; at += ROW) butterfly(at, step, twiddle += 3 * TWIDDLE, true);
  }
}

@inline function addSquares(power: usize, re: v128, im: v128): void {
  v128.store(power, add(v128.load(power), add(mul(re, re), mul(im, im))));
}

/** Rows r and r + 4 of a DFT of eight are a ± b. */
@inline function addBoth(power: usize, aRe: v128, aIm: v128, bRe: v128, bIm: v128): void {
  addSquares(power, add(aRe, bRe), add(aIm, bIm));
  addSquares(power + 64, sub(aRe, bRe), sub(aIm, bIm));
}

@inline function sumOf(at: usize): v128 { return add(v128.load(at), v128.load(at, 4 * ROW)); }
@inline function gapOf(at: usize): v128 { return sub(v128.load(at), v128.load(at, 4 * ROW)); }

/** The `eights` of fft.ts, straight into the sum. */
function addEights(x0: usize, end: usize, power: usize): void {
  const sin45 = both(sqrt(0.5));
  for (; x0 < end; x0 += 8 * ROW, power += 128) {
    const x1 = x0 + ROW, x2 = x1 + ROW, x3 = x2 + ROW;
    const re0 = sumOf(x0), re1 = sumOf(x1), re2 = sumOf(x2), re3 = sumOf(x3);
    const im0 = sumOf(x0 + 16), im1 = sumOf(x1 + 16), im2 = sumOf(x2 + 16), im3 = sumOf(x3 + 16);
    addBoth(power, add(re0, re2), add(im0, im2), add(re1, re3), add(im1, im3));
    addBoth(power + 32, sub(re0, re2), sub(im0, im2), sub(im1, im3), sub(re3, re1));
    const re15 = gapOf(x1), im15 = gapOf(x1 + 16), re37 = gapOf(x3), im37 = gapOf(x3 + 16);
    const oddRe1 = add(re15, im37), oddIm1 = sub(im15, re37), oddRe3 = sub(re15, im37), oddIm3 = add(im15, re37);
    const re04 = gapOf(x0), im04 = gapOf(x0 + 16), re26 = gapOf(x2), im26 = gapOf(x2 + 16);
    addBoth(power + 16, add(re04, im26), sub(im04, re26), mul(add(oddIm1, oddRe1), sin45), mul(sub(oddIm1, oddRe1), sin45));
    addBoth(power + 48, sub(re04, im26), add(im04, re26), mul(sub(oddIm3, oddRe3), sin45), mul(add(oddRe3, oddIm3), f64x2.neg(sin45)));
  }
}

/** power += |FFT(window · samples)|². For a row of the FFT's block b, the place is (b ÷ 2, row, b mod 2). */
export function addPairedPeriodogram(samples: usize, window: usize, scratch: usize, rows: usize, twiddles: usize, power: usize): void {
  const end = scratch + rows * COMPLEX;
  firstPass(samples, window, scratch, rows / 4 * COMPLEX, twiddles);
  for (; rows > 4 && rows != 32; rows /= 4) {
    twiddles += rows / 4 * 3 * TWIDDLE;
    pass(scratch, end, rows / 16 * ROW, twiddles);
  }
  if (rows == 32) addEights(scratch, end, power);
  else for (; scratch < end; scratch += ROW, power += 16) addSquares(power, v128.load(scratch), v128.load(scratch, 16));
}

/** The same for any size that has a plan, in the FFT's own order. It works in twos, and so up to one number past the end. */
export function addPeriodogram(samples: usize, window: usize, scratch: usize, rows: usize, twiddles: usize, power: usize): void {
  const size = rows * COMPLEX;
  for (let at: usize = 0; at < size; at += COMPLEX) v128.store(scratch + at, tapered(samples + at, window + at / 2));
  fft(scratch, scratch + size, rows, COMPLEX, twiddles);
  for (const end = scratch + size; scratch < end; scratch += 2 * COMPLEX, power += 16) {
    const a = v128.load(scratch), b = v128.load(scratch, 16);
    v128.store(power, add(v128.load(power), sumLanes(mul(a, a), mul(b, b))));
  }
}
