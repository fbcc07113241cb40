/**
 * Finds the symbols in samples that start anywhere, and removes their carrier offset. Each symbol gets the tags `start`
 * (its first sample's place in the input), `slip` (how much of that is clock drift) and `offsetHz`.
 *
 *     recording.pipe(synchronizer(), fftDemod({ advance: 4 }), blindEqualizer(), evmSink())
 */
import { type Batch, defineBlock, z } from '@ncflow/core/kit';
import { createSymbolFollower, type FoundSymbol } from './symbol-follower.js';

export const synchronizer = defineBlock({
  type: 'synchronizer',
  description: 'Finds the symbol timing and carrier offset of a recording, and gives its whole symbols with no offset.',
  input: 'samples',
  output: 'samples',
  decides: true,
  provides: ['start', 'slip', 'offsetHz'],
  drops: ['bits', 'points', 'response', 'estimate'],
  params: {
    symbols: z.int().min(8).max(1024).default(64).meta({
      description: 'How many symbols the timing and the offset are estimated from. More help in noise',
    }),
  },
  create({ symbols }, { link, refuse }) {
    if (link.cpPattern.includes(0)) refuse('it finds symbols by their CPs, and this link has symbols with none.');
    const follower = createSymbolFollower(link, symbols);
    function batchesOf(found: readonly FoundSymbol[]): Batch<'samples'>[] {
      if (follower.failure) refuse(follower.failure);
      return found.map(({ samples, index, start, slip }) => ({
        data: samples,
        firstSymbol: index,
        symbolCount: 1,
        tags: {
          start: Float64Array.of(start),
          slip: Float64Array.of(slip),
          offsetHz: Float64Array.of(Number(follower.acquisition?.offsetHz)),
        },
      }));
    }
    return { process: ({ data }) => batchesOf(follower.push(data)), flush: () => batchesOf(follower.flush()) };
  },
});
