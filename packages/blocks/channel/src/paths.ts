import type { BlockContext } from '@ncflow/core';
import { warnOf } from '@ncflow/core/internal';
import { type DelayFilter, fractionalDelay } from '@ncflow/dsp';
import { suggesting } from '@ncflow/validation';

const MAX_DELAY = 2 ** 20;
/** About a quarter of a dB. */
const NOTABLE_ERROR = 0.03;

/** How many samples the last echo lags. */
export const spanOf = (paths: readonly DelayFilter[]): number =>
  Math.max(...paths.map(({ first, weights }) => first + weights.length - 1));

export function warnOfSpan(span: number, { stream: { link }, warn }: BlockContext): void {
  const shortestCp = Math.min(...(link?.cpPattern ?? []));
  if (span > shortestCp)
    warn(`its echoes span ${span} samples and the CP only ${shortestCp}, so symbols will interfere.`);
}

/** A filter for each delay, which is a single tap if the delay is whole. */
export function pathsFor(delays: readonly number[], context: BlockContext): DelayFilter[] {
  const { link, refuse } = context;
  const longest = Math.max(...delays);
  if (longest > MAX_DELAY)
    refuse(`its echoes span ${longest} samples, and the limit is ${MAX_DELAY}. Lower the sample rate.`);

  const { carriers, fftSize, cpPattern } = link;
  const shortestCp = Math.min(...cpPattern);
  const band = Math.min(1, (2 * Math.max(-carriers[0], carriers[carriers.length - 1]) + 1) / fftSize);
  const paths = delays.map((delay) => fractionalDelay(delay, band, shortestCp));

  warnOfSpan(spanOf(paths), context);
  const error = Math.max(...paths.map((path) => path.error));
  if (error > NOTABLE_ERROR) {
    const message = `the band is too wide for fractional delays: a path's response is off by up to ${Math.round(100 * error)}%. Raise link.oversample.`;
    warnOf(context, suggesting({ message }, 'oversample', 2));
  }
  return paths;
}
