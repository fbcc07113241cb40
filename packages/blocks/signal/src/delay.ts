/**
 * y[n] = x[n − samples], from silence. The symbols' bounds stay where they were, so to a receiver the signal is late.
 *
 *     samples.pipe(delay({ samples: 100 }))
 */
import { fixedKernel } from '@ncflow/core/internal';
import { defineBlock, type Link, z } from '@ncflow/core/kit';
import { type Convolver, phasors } from '@ncflow/dsp';

const MAX_DELAY = 2 ** 24;

function createRing(samples: number): Convolver {
  let ring: Float64Array | undefined;
  let at = 0;
  const push: Convolver['push'] = (piece, allocate) => {
    const out = allocate(piece.length);
    if (samples === 0) out.set(piece);
    ring ??= new Float64Array(2 * samples);
    for (let i = 0; i < out.length && samples > 0; i++) {
      out[i] = ring[at];
      ring[at] = piece[i];
      if (++at === ring.length) at = 0;
    }
    return out;
  };
  return { push, flush: () => push(new Float64Array(2 * samples), (length) => new Float64Array(length)) };
}

export const delay = defineBlock({
  type: 'delay',
  description:
    "Makes the signal late by whole samples. The symbols' bounds stay, and what is pushed past the last is a tail.",
  input: 'samples',
  output: 'samples',
  provides: ['response'],
  params: { samples: z.int().min(0).max(MAX_DELAY).default(0).meta({ description: 'The delay', unit: 'samples' }) },
  create({ samples }, context) {
    const responseOn = ({ carriers, fftSize }: Link): Float64Array =>
      phasors(carriers.map((k) => (-2 * Math.PI * ((k * samples) % fftSize)) / fftSize));
    const kernel = fixedKernel(createRing(samples), responseOn, context);
    return { ...kernel, delaySamples: samples, stream: { ...kernel.stream, noise: context.stream.noise } };
  },
});
