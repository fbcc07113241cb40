/**
 * At a low error rate, Rayleigh fading makes its errors in rare deep fades. A run that has met few of those cannot
 * measure how many errors one brings, so its upper bound takes that from the channel.
 */
import type { Stream } from '@ncflow/core';
import { type RateTally, rateInterval } from '@ncflow/dsp';

/** The share of bits that are wrong in a deep fade: E[p²] / E[p] over the gain, which is 0.18 for BPSK. */
const WRONG_IN_A_FADE = 1 / 4;
/** From so many deep fades' worth of errors on, the spread between groups can be trusted. */
const ENOUGH_DEEP_FADES = 16;

/**
 * The gain's power is under ε for a share ε of the time, and it moves by 2π · delay spread · spacing from one
 * subcarrier to the next. With no known spread, all of them may fade together.
 */
function pointsInFade({ link, delaySpreadSeconds = 0 }: Stream, rate: number): number {
  if (!link) return 1;
  const depth = Math.sqrt(rate / WRONG_IN_A_FADE);
  return Math.min(link.dataCarriers.length, (2 * depth) / (2 * Math.PI * delaySpreadSeconds * link.spacingHz));
}

/** The 95% upper bound that allows for deep fades not yet met, or 0 once enough have been. */
export function deepFadeBound(tally: RateTally, stream: Stream, fadeSymbols: number): number {
  const errorsInFade = (rate: number): number =>
    WRONG_IN_A_FADE * pointsInFade(stream, rate) * (stream.link?.bitsPerPoint ?? 1) * fadeSymbols;
  // The bound and the width of a fade at that rate depend on each other, and settle within a few rounds.
  let bound = 1;
  for (let round = 0; round < 16; round++) bound = rateInterval(tally, errorsInFade(bound))[1];
  return tally.errors < ENOUGH_DEEP_FADES * errorsInFade(bound) ? bound : 0;
}
