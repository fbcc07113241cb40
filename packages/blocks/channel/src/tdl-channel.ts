/**
 * A tapped delay line with Rayleigh gains, or with fixed ones.
 *
 *     samples.pipe(tdlChannel({ profile: 'TDL-C', delaySpreadNs: 300, dopplerHz: 100 }), fftDemod(), equalizer())
 */
import { complexTaps, firKernel, type Role, tapsSchema } from '@ncflow/core/internal';
import { type BlockContext, defineBlock, z } from '@ncflow/core/kit';
import { frequencyResponse, repeat } from '@ncflow/dsp';
import { delaySpreadSchema, profileSchema, resolveProfile } from '@ncflow/link';
import { dopplerSchema, fadingKernel } from './fading.js';
import { warnOfSpan } from './paths.js';

const DEFAULT_PROFILE = 'EVA';

function fixedEchoes(taps: Float64Array, context: BlockContext): Role {
  const delays = [...Array(taps.length / 2).keys()].filter((delay) => taps[2 * delay] || taps[2 * delay + 1]);
  const gains = Float64Array.from(delays.flatMap((delay) => [taps[2 * delay], taps[2 * delay + 1]]));
  let own: Float64Array | undefined;
  return {
    is: 'echoes',
    delays,
    draw(_, responses) {
      own ??= frequencyResponse(taps, context.link.fftSize, context.link.carriers);
      repeat(own, responses);
      return () => gains;
    },
  };
}

export const tdlChannel = defineBlock({
  type: 'tdl-channel',
  description: 'Rayleigh fading with a 3GPP profile or paths of your own, and unit mean power; or fixed taps.',
  input: 'samples',
  output: 'samples',
  provides: ['response'],
  params: {
    profile: profileSchema.default(DEFAULT_PROFILE).meta({ description: 'The echoes: a name, or own paths' }),
    delaySpreadNs: delaySpreadSchema,
    dopplerHz: dopplerSchema,
    fractionalDelays: z
      .boolean()
      .default(false)
      .meta({ description: 'Keep each delay as it is, instead of rounding it to a sample' }),
    taps: tapsSchema.meta({
      description:
        'Fixed gains in place of a profile, one for each sample of delay: numbers, or [re, im]. They are not scaled',
    }),
  },
  create({ taps, profile, delaySpreadNs, ...fading }, context) {
    if (!taps) return fadingKernel(resolveProfile(profile, delaySpreadNs), fading, context);
    const others = { profile: profile !== DEFAULT_PROFILE, delaySpreadNs, ...fading };
    const [spare] = Object.entries(others).find(([, value]) => value) ?? [];
    if (spare) context.refuse('it is for fading paths, and "taps" are fixed. Remove one or the other.', spare);
    warnOfSpan(taps.length - 1, context);
    const gains = complexTaps(taps, context);
    return { ...firKernel(gains, 0, context), role: fixedEchoes(gains, context) };
  },
});
