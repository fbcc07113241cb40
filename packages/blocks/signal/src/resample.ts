/**
 * y[m] = Σ_n h[m · down − n · up] x[n], with h counted from its middle tap unless `removeDelay` is off. Its own low-pass
 * keeps the signal's amplitude, and stops from half the lower of the two rates.
 *
 *     samples.pipe(resample({ up: 3, down: 2 }))
 */
import { complexTaps, fixedKernel, tapsSchema } from '@ncflow/core/internal';
import { type BlockContext, defineBlock, type Link, z } from '@ncflow/core/kit';
import { createPolyphase, designLowPass, frequencyResponse, lowPassLength } from '@ncflow/dsp';
import { attenuationSchema, firstGiven, middleOf, removeDelaySchema } from './filter-params.js';

const [DEFAULT_PASSBAND, DEFAULT_ATTENUATION_DB] = [0.8, 80];
const MAX_DESIGNED_TAPS = 2 ** 17;
/** A chunk grows by this much. */
const MAX_RATIO = 256;

const factorSchema = z.int().min(1).max(4096).default(1);

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function ownTaps(
  up: number,
  down: number,
  {
    passband = DEFAULT_PASSBAND,
    attenuationDb = DEFAULT_ATTENUATION_DB,
  }: { passband?: number; attenuationDb?: number },
  { refuse, settle }: BlockContext,
): Float64Array {
  settle({ passband, attenuationDb });
  if (up === down) return Float64Array.of(1, 0);
  const stop = 0.5 / Math.max(up, down);
  const length = lowPassLength(passband * stop, stop, attenuationDb);
  if (length > MAX_DESIGNED_TAPS)
    refuse(
      `its filter takes ${length} taps, and the limit is ${MAX_DESIGNED_TAPS}. Lower "passband", or resample in two steps.`,
    );
  return designLowPass(passband * stop, stop, attenuationDb).map((tap) => up * tap);
}

export const resample = defineBlock({
  type: 'resample',
  description:
    'Changes the sample rate by up/down, with a polyphase filter. The link follows if its FFT and CPs stay whole and its subcarriers fit.',
  input: 'samples',
  output: 'samples',
  provides: ['response'],
  params: {
    up: factorSchema.meta({ description: 'The rate is multiplied by this' }),
    down: factorSchema.meta({ description: 'The rate is divided by this' }),
    passband: z
      .number()
      .gt(0)
      .lt(1)
      .optional()
      .meta({
        description: `The share of the lower rate's band that stays flat. By default, ${DEFAULT_PASSBAND}`,
      }),
    attenuationDb: attenuationSchema.meta({
      description: `The least that it takes off images and aliases. By default, ${DEFAULT_ATTENUATION_DB}`,
      unit: 'dB',
    }),
    taps: tapsSchema.meta({
      description:
        'A filter of your own at up times the input rate: numbers, or [re, im]. A sum of up keeps the amplitude',
    }),
    removeDelay: removeDelaySchema(true),
  },
  create({ up: givenUp, down: givenDown, taps: given, removeDelay, ...lowPass }, context) {
    const spare = given && firstGiven(lowPass);
    if (spare) context.refuse('it shapes a low-pass, and "taps" are given. Remove one or the other.', spare);
    const common = given ? 1 : gcd(givenUp, givenDown);
    const [up, down, rateRatio] = [givenUp / common, givenDown / common, givenUp / givenDown];
    if (rateRatio > MAX_RATIO) context.refuse(`the rate may grow at most ${MAX_RATIO} times.`, 'up');
    const taps = given ? complexTaps(given, context) : ownTaps(up, down, lowPass, context);
    const advance = removeDelay ? middleOf(taps) : 0;
    // The FFT is unitary, so one of rateRatio times the size finds that much more power in the same signal.
    const responseOn = ({ fftSize, carriers }: Link): Float64Array =>
      frequencyResponse(taps, fftSize, carriers, advance, up).map((value) => (value * Math.sqrt(rateRatio)) / up);
    const kernel = fixedKernel(createPolyphase(taps, up, down, advance), responseOn, context);
    return {
      ...kernel,
      rateRatio,
      delaySamples: Math.ceil((taps.length / 2 - 1 - advance) / down),
      stream: { ...kernel.stream, pointPower: rateRatio * (context.stream.pointPower ?? 1) },
    };
  },
});
