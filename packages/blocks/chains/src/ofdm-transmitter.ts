/**
 * Bits to samples, with a scheme in its place:
 *
 *     [an encoder] → mapper → [peak-reducer] → [a precoder] → ifft → [a scheme on symbols] → cp-insert
 *       → [a smoother or a filter]
 *
 *     bits.pipe(ofdmTransmitter({ scheme: tdSmoother({ order: 4 }) }))
 */
import { type Chunk, defineBlock, type Kind, z } from '@ncflow/core/kit';
import { mapper } from '@ncflow/modem';
import { cpInsert, ifft } from '@ncflow/ofdm';
import { peakReducer } from '@ncflow/smoothing';
import { identity, type MonoTypeOperatorFunction, pipe } from 'rxjs';
import { encoderOf, encoderSchema } from './code.js';
import { placedScheme, schemeSchema } from './scheme.js';

export const ofdmTransmitter = defineBlock({
  type: 'ofdm-transmitter',
  description: 'Turns bits into samples: mapper, ifft and cp-insert, with any scheme in its place.',
  input: 'bits',
  output: 'samples',
  params: {
    scheme: schemeSchema.meta({
      description: "What shapes the spectrum: a block's type, or the block with its parameters. bypass is plain OFDM",
      isScheme: true,
    }),
    peakEvmPercent: z
      .number()
      .min(0)
      .max(30)
      .optional()
      .meta({ description: 'The EVM to spend on lower peaks, with peak-reducer', unit: '%' }),
    code: encoderSchema.optional().meta({
      description: `Error correction: { "k": 500, "n": 1000 } for NR's LDPC code, or an encoder block. By default, none`,
    }),
  },
  compose({ scheme, peakEvmPercent, code }, { find }) {
    const { operator, place } = placedScheme(scheme, find);
    const on = <K extends Kind>(kind: K): MonoTypeOperatorFunction<Chunk<K>> =>
      kind === place ? (operator as never) : identity;
    return pipe(
      code ? encoderOf(code, find) : identity,
      mapper(),
      peakEvmPercent ? peakReducer({ evmPercent: peakEvmPercent }) : identity,
      on('subcarriers'),
      ifft(),
      on('symbols'),
      cpInsert(),
      on('samples'),
    );
  },
});
