/**
 * The paper's channel: `tdl-channel` with the EVA profile.
 *
 *     samples.pipe(evaChannel(), awgn({ ebN0Db: 20 }), fftDemod(), equalizer())
 */
import { defineBlock } from '@ncflow/core/kit';
import { resolveProfile } from '@ncflow/link';
import { dopplerSchema, fadingKernel } from './fading.js';

export const evaChannel = defineBlock({
  type: 'eva-channel',
  description: 'Rayleigh fading with the Extended Vehicular A profile and unit mean power.',
  input: 'samples',
  output: 'samples',
  provides: ['response'],
  params: { dopplerHz: dopplerSchema },
  create: (params, context) => fadingKernel(resolveProfile('EVA'), params, context),
});
