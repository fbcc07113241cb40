/**
 * A tapped delay line with Rayleigh gains.
 *
 *     samples.pipe(tdlChannel({ profile: 'TDL-C', delaySpreadNs: 300, dopplerHz: 100 }), fftDemod(), equalizer())
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { delaySpreadSchema, profileSchema, resolveProfile } from '@ncflow/link';
import { dopplerSchema, fadingKernel } from './fading.js';

export const tdlChannel = defineBlock({
  type: 'tdl-channel',
  description: 'Rayleigh multipath with a 3GPP profile or paths of your own, and unit mean power.',
  input: 'samples',
  output: 'samples',
  provides: ['response'],
  params: {
    profile: profileSchema.default('EVA').meta({ description: 'The echoes: a name, or own paths' }),
    delaySpreadNs: delaySpreadSchema,
    dopplerHz: dopplerSchema,
    fractionalDelays: z
      .boolean()
      .default(false)
      .meta({ description: 'Keep each delay as it is, instead of rounding it to a sample' }),
  },
  create: ({ profile, delaySpreadNs, ...fading }, context) =>
    fadingKernel(resolveProfile(profile, delaySpreadNs), fading, context),
});
