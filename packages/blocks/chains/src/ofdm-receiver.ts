/**
 * Samples to bits:
 *
 *     fft-demod → [channel-estimator] → equalizer → [nc-recovery] → demapper
 *
 *     samples.pipe(ofdmReceiver({ recover: true }), berSink())
 */
import type { ProcessorDefinition } from '@ncflow/core/internal';
import { defineBlock, z } from '@ncflow/core/kit';
import { demapper } from '@ncflow/modem';
import { channelEstimator, equalizer, fftDemod } from '@ncflow/ofdm';
import { ncRecovery } from '@ncflow/smoothing';
import { identity, pipe } from 'rxjs';

const recovery = defineBlock({
  type: 'recovery',
  description: 'nc-recovery if the transmitter has a precoder, and else nothing.',
  input: 'subcarriers',
  output: 'subcarriers',
  create(_, context) {
    if (!context.stream.projection) return { isIdle: true, process: (chunk) => chunk };
    return (ncRecovery.definition as ProcessorDefinition).create(ncRecovery.schema.parse({}), context) as never;
  },
});

export const ofdmReceiver = defineBlock({
  type: 'ofdm-receiver',
  description: 'Turns samples into bits: fft-demod, a zero-forcing equalizer and demapper.',
  input: 'samples',
  output: 'bits',
  params: {
    recover: z
      .boolean()
      .default(false)
      .meta({ description: "Undo the transmitter's precoder, if it has one, with nc-recovery" }),
    estimate: z
      .boolean()
      .default(false)
      .meta({ description: 'Estimate the channel from the pilots, in place of knowing it' }),
    advance: fftDemod.schema.shape.advance as z.ZodDefault<z.ZodInt>,
    taper: fftDemod.schema.shape.taper as z.ZodDefault<z.ZodInt>,
  },
  compose: ({ recover, estimate, advance, taper }) =>
    pipe(
      fftDemod({ advance, taper }),
      estimate ? channelEstimator() : identity,
      equalizer(),
      recover ? recovery() : identity,
      demapper(),
    ),
});
