/**
 * y[n] = Σ_l h_l[n] x[n − τ_l], with Rayleigh gains h_l. It filters the real sample stream, so the end of one symbol
 * reaches into the next, and gains that move within a symbol make its subcarriers interfere.
 */
import { type BlockContext, type Kernel, symbolsOf, withTags, z } from '@ncflow/core';
import { createPathResponse, multiply, repeat, tapsOfPaths } from '@ncflow/dsp';
import { type DelayProfile, sampleProfile, type Taps } from '@ncflow/link';
import { createFader } from './faders.js';
import { pathsFor, spanOf } from './paths.js';

export const dopplerSchema = z.number().min(0).optional().meta({
  description:
    "The largest Doppler shift, with Jakes's spectrum. 0 holds one draw. By default, gains are redrawn for each symbol",
  unit: 'Hz',
});

interface Fading {
  readonly dopplerHz?: number;
  readonly fractionalDelays?: boolean;
}

/** The RMS delay spread, in samples. */
function spreadOf({ delays, powers }: Taps): number {
  const meanOf = (values: readonly number[]): number => values.reduce((sum, value, i) => sum + powers[i] * value, 0);
  const mean = meanOf(delays);
  return Math.sqrt(meanOf(delays.map((delay) => (delay - mean) ** 2)));
}

export function fadingKernel(
  profile: DelayProfile,
  { dopplerHz, fractionalDelays }: Fading,
  context: BlockContext,
): Kernel<'samples', 'samples'> {
  const { link, stream, allocate, refuse } = context;
  if (dopplerHz && dopplerHz > link.spacingHz)
    refuse(`it may be at most the subcarrier spacing, ${link.spacingHz} Hz.`, 'dopplerHz');
  const taps = sampleProfile(profile, link.sampleRateHz, fractionalDelays);
  const paths = pathsFor(taps.delays, context);
  const fader = createFader(paths, taps.powers, dopplerHz, context);
  const toResponse = createPathResponse(link.fftSize, link.carriers, paths);
  const isBlockFading = dopplerHz === undefined && taps.delays.every(Number.isInteger);

  function filterLoose(input: Float64Array, out: Float64Array): Float64Array {
    fader.filter(input, out, 0);
    return out;
  }

  let held: Float64Array | undefined;
  /** Writes the response of each symbol's gains. A draw that is held has only one. */
  function respond(gains: Float64Array, responses: Float64Array): void {
    if (held) repeat(held, responses);
    else toResponse(gains, responses);
    if (dopplerHz === 0 && responses.length > 0) held ??= responses.slice(0, 2 * link.carriers.length);
  }

  const { delays, weigh } = tapsOfPaths(paths);
  let drawn = new Float64Array(0);
  function draw(symbols: number, responses: Float64Array): (symbol: number) => Float64Array {
    const length = 2 * paths.length;
    if (drawn.length !== symbols * length) drawn = new Float64Array(symbols * length);
    fader.nextGains?.(drawn);
    respond(drawn, responses);
    return (symbol) => weigh(drawn.subarray(symbol * length, (symbol + 1) * length));
  }

  return {
    role: fader.nextGains && { is: 'echoes', delays, draw },
    stream: {
      coherenceSymbols: Math.max(fader.coherenceSymbols, stream.coherenceSymbols ?? 1),
      blockFading: isBlockFading ? taps : undefined,
      delaySpreadSeconds: Math.min(spreadOf(taps) / link.sampleRateHz, stream.delaySpreadSeconds ?? Infinity),
      isEqualized: false,
    },
    process(chunk) {
      const data = allocate('samples', chunk.data.length);
      if (chunk.symbolCount === 0) return { ...chunk, data: filterLoose(chunk.data, data) };
      const response = allocate('subcarriers', 2 * link.carriers.length * chunk.symbolCount);
      const [inputs, responses] = [symbolsOf(chunk.data, chunk, link), symbolsOf(response, chunk)];
      for (const [i, out] of symbolsOf(data, chunk, link).entries()) {
        respond(fader.filter(inputs[i], out, link.fftSize), responses[i]);
      }
      if (chunk.tags.response) multiply(response, chunk.tags.response, response);
      return { ...chunk, data, tags: withTags(chunk.tags, { response }) };
    },
    flush() {
      const length = 2 * spanOf(paths);
      return { data: filterLoose(new Float64Array(length), new Float64Array(length)), symbolCount: 0 };
    },
  };
}
