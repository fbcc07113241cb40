/**
 * y[n] = Σ_i taps[i] x[n − i]. With `removeDelay`, i counts from the middle tap, and what the filter rings before the
 * first sample is not sent. What it rings after the last is the tail.
 *
 *     samples.pipe(firFilter({ passbandHz: 2.3e6, stopbandHz: 2.7e6, removeDelay: true }))
 */
import { complexTaps, firKernel, MAX_TAPS, tapsSchema } from '@ncflow/core/internal';
import { type BlockContext, defineBlock, z } from '@ncflow/core/kit';
import { designLowPass, lowPassLength } from '@ncflow/dsp';
import { attenuationSchema, firstGiven, middleOf, removeDelaySchema } from './filter-params.js';

const DEFAULT_ATTENUATION_DB = 60;

interface LowPass {
  readonly passbandHz?: number;
  readonly stopbandHz?: number;
  readonly attenuationDb?: number;
}

function lowPassTaps(given: LowPass, { stream: { sampleRateHz }, refuse, settle }: BlockContext): Float64Array {
  const missing = (name: string): never => refuse('missing. Give "taps", or "passbandHz" and "stopbandHz".', name);
  const { passbandHz = missing('passbandHz'), stopbandHz = missing('stopbandHz') } = given;
  const { attenuationDb = DEFAULT_ATTENUATION_DB } = given;
  settle({ attenuationDb });
  if (stopbandHz <= passbandHz) refuse(`it must be above passbandHz, ${passbandHz} Hz.`, 'stopbandHz');
  if (stopbandHz > sampleRateHz / 2)
    refuse(`it may be at most half the sample rate, ${sampleRateHz / 2} Hz.`, 'stopbandHz');
  const [pass, stop] = [passbandHz / sampleRateHz, stopbandHz / sampleRateHz];
  const length = lowPassLength(pass, stop, attenuationDb);
  if (length > MAX_TAPS)
    refuse(
      `so narrow an edge takes ${length} taps, and the limit is ${MAX_TAPS}. Widen it, or resample first.`,
      'stopbandHz',
    );
  return designLowPass(pass, stop, attenuationDb);
}

export const firFilter = defineBlock({
  type: 'fir-filter',
  description:
    'Filters the samples with your taps, or with a low-pass made from its edges. The equaliser knows its response.',
  input: 'samples',
  output: 'samples',
  provides: ['response'],
  params: {
    taps: tapsSchema.meta({ description: 'The impulse response: numbers, or [re, im]. Give this or the two edges' }),
    passbandHz: z.number().min(0).optional().meta({ description: 'The low-pass is flat within ± this', unit: 'Hz' }),
    stopbandHz: z.number().positive().optional().meta({ description: 'The low-pass stops beyond ± this', unit: 'Hz' }),
    attenuationDb: attenuationSchema.meta({
      description: `The least that the low-pass takes off its stopband. By default, ${DEFAULT_ATTENUATION_DB}`,
      unit: 'dB',
    }),
    removeDelay: removeDelaySchema(false),
  },
  create({ taps: given, removeDelay, ...lowPass }, context) {
    const spare = given && firstGiven(lowPass);
    if (spare) context.refuse('it shapes a low-pass, and "taps" are given. Remove one or the other.', spare);
    const taps = given ? complexTaps(given, context) : lowPassTaps(lowPass, context);
    return firKernel(taps, removeDelay ? middleOf(taps) : 0, context);
  },
});
