/**
 * A layered decoder for `ldpc-encoder`. It stops as soon as a block's checks hold.
 *
 *     points.pipe(softDemapper(), ldpcDecoder(), berSink())
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { DEFAULT_ITERATIONS } from '@ncflow/dsp';
import { sentCode } from './code.js';
import { decoderKernel } from './decoder-kernel.js';
import { LDPC, ldpcCode } from './ldpc-code.js';

export const ldpcDecoder = defineBlock({
  type: 'ldpc-decoder',
  description:
    'Corrects errors, and gives back the bits that went into ldpc-encoder. It learns k and n from the stream.',
  input: 'soft-bits',
  output: 'bits',
  provides: ['bits'],
  params: {
    iterations: z
      .int()
      .min(1)
      .max(1000)
      .default(DEFAULT_ITERATIONS)
      .meta({ description: 'The most passes over a code block' }),
  },
  create: ({ iterations }, context) =>
    decoderKernel(ldpcCode(sentCode(context, { name: LDPC }), context, iterations), context),
});
