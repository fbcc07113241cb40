/**
 * Samples to bits:
 *
 *     fft-demod → [channel-estimator] → equalizer → [nc-recovery] → demapper, or soft-demapper and a decoder
 *
 *     samples.pipe(ofdmReceiver({ recover: true }), berSink())
 */
import type { ProcessorDefinition } from '@ncflow/core/internal';
import { defineBlock, z } from '@ncflow/core/kit';
import { demapper, softDemapper } from '@ncflow/modem';
import { channelEstimator, equalizer, fftDemod } from '@ncflow/ofdm';
import { ncRecovery } from '@ncflow/smoothing';
import { identity, pipe } from 'rxjs';
import { decoderOf, decoderSchema } from './code.js';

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

/** `demapper`, under the name that journals know it by. A receiver that gave coded bits would pass them off as data. */
const uncodedDemapper = defineBlock({
  type: demapper.type,
  description: demapper.definition.description,
  input: 'subcarriers',
  output: 'bits',
  create(_, context) {
    if (context.stream.code)
      context.refuse('the transmitter has a code, and nothing here decodes it. Give ofdm-receiver "code": true.');
    return (demapper.definition as ProcessorDefinition).create({}, context) as never;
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
    code: decoderSchema.optional().meta({
      description: "true decodes the transmitter's code, from soft bits. Or give its k and n, or a decoder block",
    }),
  },
  compose: ({ recover, estimate, advance, taper, code }, { find }) =>
    pipe(
      fftDemod({ advance, taper }),
      estimate ? channelEstimator() : identity,
      equalizer(),
      recover ? recovery() : identity,
      code ? pipe(softDemapper(), decoderOf(code, find)) : uncodedDemapper(),
    ),
});
