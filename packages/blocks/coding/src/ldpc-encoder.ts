/**
 * NR's LDPC code (TS 38.212 §5.3.2 and §5.4.2), for one code block with no CRC, at redundancy version 0.
 *
 *     bits.pipe(ldpcEncoder({ k: 500, n: 1000 }), mapper())
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { encoderKernel } from './encoder-kernel.js';
import { ldpcCode } from './ldpc-code.js';

export const ldpcEncoder = defineBlock({
  type: 'ldpc-encoder',
  description: "Encodes each k bits as n, with NR's LDPC code. It gives more symbols than it takes.",
  input: 'bits',
  output: 'bits',
  provides: ['bits'],
  params: {
    k: z.int().min(1).meta({ description: 'The information in a code block', unit: 'bits' }),
    n: z.int().min(1).meta({ description: 'What is sent for it: a whole number of points', unit: 'bits' }),
  },
  create: (size, context) => encoderKernel(ldpcCode(size, context), context),
});
