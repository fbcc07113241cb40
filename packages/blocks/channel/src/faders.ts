/** The ways in which the paths' Rayleigh gains change with time. */
import type { BlockContext } from '@ncflow/core';
import {
  createGaussianNoise,
  createJakes,
  createMovingMultipath,
  createMultipath,
  type DelayFilter,
  type MovingMultipath,
  multiply,
} from '@ncflow/dsp';

/** Its `filter` takes one symbol, or, with a window of 0, samples that belong to none. */
export interface Fader extends MovingMultipath {
  readonly coherenceSymbols: number;
  /** In place of `filter`, if the gains hold still for a symbol: those of the next. */
  nextGains?(): Float64Array;
}

/** Longer than any run, and yet a number that JSON holds. */
const FOR_EVER = Number.MAX_SAFE_INTEGER;
/** The fastest wave turns this far, in radians, between exact gains. The parabolas then err by under −120 dB. */
const TURN_PER_STRIDE = 0.02;
const MAX_STRIDE = 2 ** 13;
/** J₀ dies away so slowly that only stretches of several Doppler periods have nearly independent error counts. */
const PERIODS_PER_DRAW = 4;

function stillFader(
  paths: readonly DelayFilter[],
  powers: readonly number[],
  coherenceSymbols: number,
  { random }: BlockContext,
): Fader {
  const line = createMultipath(paths);
  const gaussian = createGaussianNoise(random);
  const amplitudes = Float64Array.from(powers.flatMap((power) => [Math.sqrt(power), 0]));
  const gains = new Float64Array(amplitudes.length);
  let symbol = 0;
  const nextGains = (): Float64Array =>
    symbol++ % coherenceSymbols === 0 ? multiply(gaussian.add(gains.fill(0), 1, gains), amplitudes, gains) : gains;
  return {
    coherenceSymbols,
    nextGains,
    filter(input, out, window) {
      line.filter(input, window > 0 ? nextGains() : gains, out);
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
  return stillFader(paths, powers, dopplerHz === 0 ? FOR_EVER : 1, context);
}
