/** 95% intervals for a bit error rate, whose tally has a group for each independent draw of the channel. */
import type { Stream } from '@ncflow/core';
import { type RateTally, rateInterval } from '@ncflow/dsp';
import { deepFadeBound } from './deep-fades.js';

type Interval = [low: number, high: number];

/** Fewer long fades than this may all have missed the deep ones, so each counts as a single trial. */
const ENOUGH_SLOW_FADES = 16;
/** A mean that is less sure than this, as its interval's width over itself, rests on a few rare symbols. */
const WIDEST_TRUSTED = 0.15;
/** Distortion gives the symbols' errors a long upper tail, so a run that has a low mean has too low a spread as well. */
const SKEW_ALLOWANCE = 2;
/** The square of a smaller rate would underflow. */
const LEAST_RATE = 1e-140;

export function countedInterval(tally: RateTally, stream: Stream): Interval {
  const { link, coherenceSymbols } = stream;
  const { bits, groups } = tally;
  // A fade takes at least a whole point for as long as it lasts, and one fade alone says nothing of the others.
  const fadeSymbols = Math.min(coherenceSymbols ?? 1, Math.ceil(bits / groups / (link?.bitsPerSymbol ?? 1)));
  const hasEnoughFades = groups >= (fadeSymbols > 1 ? ENOUGH_SLOW_FADES : 2);
  const fadeBits = hasEnoughFades ? (link?.bitsPerPoint ?? 1) * fadeSymbols : bits / groups;
  const interval = rateInterval(tally, coherenceSymbols ? fadeBits : 1);
  if (coherenceSymbols) interval[1] = Math.max(interval[1], deepFadeBound(tally, stream, fadeSymbols));
  return interval;
}

/**
 * For a sum of chances of error. Its spread between groups holds unless rare events make the errors: deep fades, or
 * peaks of distortion. Worse ones may then be yet to come, and no more can be said of those than counting could say.
 */
export function expectedInterval(tally: RateTally, stream: Stream, isDistorted: boolean): Interval {
  const rate = tally.errors / tally.bits;
  const counted = countedInterval(tally, stream);
  if (stream.coherenceSymbols || tally.groups < 2) return counted;
  if (rate < LEAST_RATE) return [0, isDistorted ? counted[1] : LEAST_RATE];
  const [low, high] = rateInterval(tally, rate * Number.EPSILON);
  if (!isDistorted) return [low, high];
  const unseen = high - low > WIDEST_TRUSTED * rate ? counted[1] : 0;
  return [low, Math.min(1, Math.max(rate + SKEW_ALLOWANCE * (high - rate), unseen))];
}
