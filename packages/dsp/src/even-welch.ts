/**
 * Welch's sum with the same weight on every sample. Segments lie so close that the window's squares add to a
 * constant, and they run over both ends, onto a predicted continuation whose own power is then taken off.
 *
 *     predicted |        samples        | predicted
 *        ╭──────┼╮  ╭───────╮   ╭───────┼─╮
 */
import { extrapolate } from './extrapolate.js';
import { createWelch, type Welch } from './welch.js';

/** Each end is predicted from so many values, two to a sample. */
const FITTED = 2 * 1024;
const RIPPLE = 0.01;
/** The continuation's power is an estimate, so it may not empty a bin. */
const LEAST_KEPT = 0.05;

/** The longest step, of a half, a quarter and so on, at which no sample weighs 1% more than another. */
function evenStep(window: Float64Array): number {
  for (let step = window.length >> 1; step > 1; step >>= 1) {
    const weights = new Float64Array(step);
    for (let n = 0; n < window.length; n++) weights[n % step] += window[n] ** 2;
    weights.sort();
    if (weights[step - 1] <= (1 + RIPPLE) * weights[0]) return step;
  }
  return 1;
}

const reversed = (samples: Float64Array): Float64Array =>
  samples.map((_, i) => samples[samples.length - 2 - i + 2 * (i & 1)]);

/** One running sum, so that its rounding does not depend on how the samples are cut. */
function addEnergy(energy: number, samples: Float64Array): number {
  let sum = energy;
  for (let i = 0; i < samples.length; i++) sum += samples[i] * samples[i];
  return sum;
}

/** Its `segments` are the samples over the step, and so need not be whole. Call `sums` once, at the end. */
export function createEvenWelch(window: Float64Array): Welch {
  const size = window.length;
  const step = evenStep(window);
  const welch = createWelch(window, size - step);
  const recent = new Float64Array(FITTED);
  let before: Float64Array | undefined;
  let [values, energy] = [0, 0];
  const held = (): Float64Array => recent.subarray(Math.max(0, FITTED - values));

  function begin(): Float64Array {
    const lead = reversed(extrapolate(reversed(held()), size));
    welch.add(lead.subarray(2 * step));
    welch.add(held());
    return lead;
  }

  function take(samples: Float64Array): void {
    const kept = samples.subarray(-FITTED);
    recent.copyWithin(0, kept.length).set(kept, FITTED - kept.length);
    values += samples.length;
    energy = addEnergy(energy, samples);
    if (before) welch.add(samples);
    else if (values === FITTED) before = begin();
  }

  function periodogram(segment: Float64Array): Float64Array {
    const one = createWelch(window, 0);
    one.add(segment);
    return one.sums().power;
  }

  return {
    add(samples) {
      const missing = Math.max(0, FITTED - values);
      if (missing > 0) take(samples.subarray(0, missing));
      if (samples.length > missing) take(samples.subarray(missing));
    },
    sums() {
      const samples = values / 2;
      if (samples < size) return { power: new Float64Array(size), segments: 0, samplesLeftOver: samples };
      before ??= begin();
      const after = extrapolate(held(), size);
      welch.add(after.subarray(0, -2));
      const [all, segments] = [welch.sums(), samples / step];
      const [lead, tail] = [before, after].map(periodogram);
      const leadWeight = (size - step) / (2 * step);
      const tailWeight = all.segments - segments - leadWeight;
      const power = all.power.map((sum, k) =>
        Math.max(sum - leadWeight * lead[k] - tailWeight * tail[k], LEAST_KEPT * sum),
      );
      // By Parseval, the bins' mean is the samples' energy over the step.
      const scale = (size * energy) / (step * power.reduce((a, b) => a + b)) || 0;
      return { power: power.map((sum) => scale * sum), segments, samplesLeftOver: 0 };
    },
  };
}
