/** The ways in which the paths' Rayleigh gains change with time. */
import type { BlockContext } from '@ncflow/core';
import {
  createGaussianNoise,
  createJakes,
  createMovingMultipath,
  createMultipath,
  type DelayFilter,
  type MovingMultipath,
  repeat,
} from '@ncflow/dsp';

/** Its `filter` takes one symbol, or, with a window of 0, samples that belong to none. */
export interface Fader extends MovingMultipath {
  readonly coherenceSymbols: number;
  /** In place of `filter`, if the gains hold still for a symbol: writes those of as many next symbols as fit. */
  nextGains?(out: Float64Array): Float64Array;
}

/** Longer than any run, and yet a number that JSON holds. */
const FOR_EVER = Number.MAX_SAFE_INTEGER;
/** The fastest wave turns this far, in radians, between exact gains. The parabolas then err by under −120 dB. */
const TURN_PER_STRIDE = 0.02;
const MAX_STRIDE = 2 ** 13;
/** J₀ dies away so slowly that only stretches of several Doppler periods have nearly independent error counts. */
const PERIODS_PER_DRAW = 4;

/** Draws its gains for each symbol, or holds one draw. */
function stillFader(
  paths: readonly DelayFilter[],
  powers: readonly number[],
  isHeld: boolean,
  { random }: BlockContext,
): Fader {
  const line = createMultipath(paths);
  const gaussian = createGaussianNoise(random);
  const amplitudes = Float64Array.from(powers.flatMap((power) => [Math.sqrt(power), Math.sqrt(power)]));
  const gains = new Float64Array(amplitudes.length);

  function draw(out: Float64Array): Float64Array {
    gaussian.add(out.fill(0), 1, out);
    for (let at = 0; at < out.length; at += amplitudes.length)
      for (let i = 0; i < amplitudes.length; i++) out[at + i] *= amplitudes[i];
    return out;
  }
  const held = isHeld && draw(gains.slice());
  const nextGains = (out: Float64Array): Float64Array => (held ? repeat(held, out) : draw(out));
  return {
    coherenceSymbols: isHeld ? FOR_EVER : 1,
    nextGains,
    filter(input, out, window) {
      line.filter(input, window > 0 ? nextGains(gains) : gains, out);
      return gains;
    },
  };
}

function jakesFader(
  paths: readonly DelayFilter[],
  powers: readonly number[],
  dopplerHz: number,
  { link, random }: BlockContext,
): Fader {
  const cyclesPerSample = dopplerHz / link.sampleRateHz;
  const stride = Math.max(1, Math.min(MAX_STRIDE, Math.floor(TURN_PER_STRIDE / (2 * Math.PI * cyclesPerSample))));
  const symbolLength = link.sampleCount(0, link.cpPattern.length) / link.cpPattern.length;
  return {
    ...createMovingMultipath(paths, stride, createJakes(powers, cyclesPerSample * stride, random)),
    coherenceSymbols: Math.min(FOR_EVER, Math.ceil(PERIODS_PER_DRAW / (cyclesPerSample * symbolLength))),
  };
}

export function createFader(
  paths: readonly DelayFilter[],
  powers: readonly number[],
  dopplerHz: number | undefined,
  context: BlockContext,
): Fader {
  if (dopplerHz) return jakesFader(paths, powers, dopplerHz, context);
  return stillFader(paths, powers, dopplerHz === 0, context);
}
