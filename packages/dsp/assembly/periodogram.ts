/** One term of Welch's sum. The window goes into the FFT's first pass, whose multipliers have time to spare. */
import { add, COMPLEX, mul, signOfIm, sub, sumLanes, timesJ } from './complex';
import { fft, turn, TWIDDLE } from './fft';

@inline function tapered(samples: usize, window: usize): v128 { return mul(v128.load(samples), v128.load64_splat(window)); }

@inline function turned(x: v128, twiddle: usize, leg: usize): v128 {
  return turn(x, v128.load(twiddle + leg * TWIDDLE), v128.load(twiddle + leg * TWIDDLE, 16), false);
}

/** A pass of four legs, as in fft.ts, from window · samples to `out`. Turning the first row by 1 changes no power. */
function taperedPass(samples: usize, window: usize, out: usize, step: usize, twiddles: usize): void {
  const sign = signOfIm(), half = step / 2;
  for (let at: usize = 0; at < step; at += COMPLEX, twiddles += 3 * TWIDDLE) {
    const x = samples + at, w = window + at / 2, y = out + at;
    const a = tapered(x, w), c = tapered(x + 2 * step, w + step);
    const b = tapered(x + step, w + half), d = tapered(x + 3 * step, w + 3 * half);
    const even = add(a, c), middle = sub(a, c), odd = add(b, d), side = timesJ(sub(b, d), sign);
    v128.store(y, add(even, odd));
    v128.store(y + step, turned(sub(middle, side), twiddles, 0));
    v128.store(y + 2 * step, turned(sub(even, odd), twiddles, 1));
    v128.store(y + 3 * step, turned(add(middle, side), twiddles, 2));
  }
}

@inline function addTwo(data: usize, power: usize, pair: usize): void {
  const a = v128.load(data + 32 * pair), b = v128.load(data + 32 * pair, 16);
  v128.store(power + 16 * pair, add(v128.load(power + 16 * pair), sumLanes(mul(a, a), mul(b, b))));
}

/** power[n] += |data[n]|², in eights, and so up to seven past the end. */
function addPower(data: usize, power: usize, size: usize): void {
  for (const end = data + size; data < end; data += 8 * COMPLEX, power += 64) {
    addTwo(data, power, 0); addTwo(data, power, 1); addTwo(data, power, 2); addTwo(data, power, 3);
  }
}

/** power += |FFT(window · samples)|², in the FFT's order. The samples may be in `scratch`. */
export function addPeriodogram(samples: usize, window: usize, scratch: usize, rows: usize, twiddles: usize, power: usize): void {
  const size = rows * COMPLEX, part = rows / 4;
  if (rows < 16 || rows & (rows - 1)) {
    for (let at: usize = 0; at < size; at += COMPLEX) v128.store(scratch + at, tapered(samples + at, window + at / 2));
    fft(scratch, scratch + size, rows, COMPLEX, twiddles);
  } else {
    taperedPass(samples, window, scratch, size / 4, twiddles);
    fft(scratch, scratch + size, part, COMPLEX, twiddles + (rows - part) * TWIDDLE);
  }
  addPower(scratch, power, size);
}
