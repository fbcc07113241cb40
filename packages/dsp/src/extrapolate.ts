/** Continues a signal past its end by linear prediction, so that the cut makes no step. */
import { energyOf } from './complex-vector.js';

const ORDER = 32;
/** What is left of a signal below this is rounding, and not worth a higher order. */
const ROUNDING = 1e-26;

/** Burg's prediction error filters a, with a₀ = 1, for each order from 0 up. All are stable. */
function burgFilters(samples: Float64Array): Float64Array[] {
  const [forward, backward] = [samples.slice(), samples.slice()];
  const least = ROUNDING * energyOf(samples);
  const filters = [Float64Array.of(1, 0)];
  for (let order = 1; order <= Math.min(ORDER, samples.length / 4); order++) {
    const lag = 2 * order;
    let [re, im, energy] = [0, 0, 0];
    for (let f = lag, b = 0; f < samples.length; f += 2, b += 2) {
      // With no taper, a tone's frequency would be biased by its phase at the ends.
      const weight = ((b + 2) * (samples.length - f)) ** 2;
      re += weight * (forward[f] * backward[b] + forward[f + 1] * backward[b + 1]);
      im += weight * (forward[f + 1] * backward[b] - forward[f] * backward[b + 1]);
      energy += weight * (forward[f] ** 2 + forward[f + 1] ** 2 + backward[b] ** 2 + backward[b + 1] ** 2);
    }
    if (!(energyOf(forward.subarray(lag)) > least)) break;
    const [kRe, kIm] = [(-2 * re) / energy, (-2 * im) / energy];
    for (let f = lag, b = 0; f < samples.length; f += 2, b += 2) {
      const fRe = forward[f];
      const fIm = forward[f + 1];
      forward[f] += kRe * backward[b] - kIm * backward[b + 1];
      forward[f + 1] += kRe * backward[b + 1] + kIm * backward[b];
      backward[b] += kRe * fRe + kIm * fIm;
      backward[b + 1] += kRe * fIm - kIm * fRe;
    }
    const last = filters[order - 1];
    const next = Float64Array.of(...last, 0, 0);
    for (let i = 2; i <= lag; i += 2) {
      next[i] += kRe * last[lag - i] + kIm * last[lag - i + 1];
      next[i + 1] += kIm * last[lag - i] - kRe * last[lag - i + 1];
    }
    filters.push(next);
  }
  return filters;
}

/** Writes Σ aᵢ x[n − i] to `out` at `to`. Places count values, two to a sample. */
function filterAt(filter: Float64Array, x: Float64Array, at: number, out: Float64Array, to: number, sign = 1): void {
  let re = 0;
  let im = 0;
  for (let i = 0; i < filter.length; i += 2) {
    re += filter[i] * x[at - i] - filter[i + 1] * x[at - i + 1];
    im += filter[i] * x[at - i + 1] + filter[i + 1] * x[at - i];
  }
  out[to] = sign * re;
  out[to + 1] = sign * im;
}

/** A predictor would ring on a bad sample among the last. It is one if it explains half of all the prediction error. */
function withoutGlitch(samples: Float64Array, filter: Float64Array): Float64Array {
  const errors = new Float64Array(samples.length);
  for (let at = filter.length - 2; at < samples.length; at += 2) filterAt(filter, samples, at, errors, at);
  let best = { explained: energyOf(errors) / 2, at: 0, re: 0, im: 0 };
  for (let at = samples.length - filter.length + 2; at < samples.length; at += 2) {
    const seen = filter.subarray(0, samples.length - at);
    let [re, im] = [0, 0];
    for (let i = 0; i < seen.length; i += 2) {
      re += seen[i] * errors[at + i] + seen[i + 1] * errors[at + i + 1];
      im += seen[i] * errors[at + i + 1] - seen[i + 1] * errors[at + i];
    }
    const gain = energyOf(seen);
    const explained = (re * re + im * im) / gain;
    if (explained > best.explained) best = { explained, at, re: re / gain, im: im / gain };
  }
  const mended = samples.slice();
  mended[best.at] -= best.re;
  mended[best.at + 1] -= best.im;
  return mended;
}

function predict(samples: Float64Array, filter: Float64Array, count: number, negligible: number): Float64Array {
  const held = filter.length - 2;
  const run = new Float64Array(held + 2 * count);
  run.set(samples.subarray(samples.length - held));
  for (let at = held, quiet = 0; at < run.length && quiet <= held; at += 2) {
    filterAt(filter, run, at, run, at, -1);
    quiet = Math.abs(run[at]) + Math.abs(run[at + 1]) > negligible ? 0 : quiet + 2;
  }
  return run.subarray(held);
}

const peakOf = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Its last 2 samples lie 33 dB under its last 64, as at the end of a fade. A prediction would rise again. */
const hasFadedOut = (samples: Float64Array): boolean =>
  energyOf(samples.subarray(-4)) / 2 < (5e-4 * energyOf(samples.subarray(-128))) / 64;

/** The `count` samples that would follow. Tones go on, and what cannot be foreseen dies away within its own band. */
export function extrapolate(samples: Float64Array, count: number): Float64Array {
  if (hasFadedOut(samples)) return new Float64Array(2 * count);
  // A continuation that outgrows the signal has mistaken a step for a trend, and a lower order is less bold.
  for (const filter of burgFilters(samples).toReversed()) {
    const past = withoutGlitch(samples, filter);
    const peak = peakOf(past);
    const next = predict(past, filter, count, ROUNDING * peak);
    if (peakOf(next) <= 2 * peak) return next;
  }
  return new Float64Array(2 * count);
}
