/**
 * Equalises points of which only the modulation is known. Its decisions become the tag `points`, so that `evm-sink` can
 * follow. They are not the bits that were sent: each subcarrier may be turned by a multiple of 90°.
 *
 *     recording.pipe(synchronizer(), fftDemod({ advance: 4 }), blindEqualizer(), evmSink())
 */
import { type Batch, defineBlock, symbolsOf } from '@ncflow/core/kit';
import { divide } from '@ncflow/dsp';
import { createBlindFitter, LEAST_SYMBOLS } from './blind-fit.js';

export const blindEqualizer = defineBlock({
  type: 'blind-equalizer',
  description:
    'Fits a gain to each subcarrier and a phase to each symbol by deciding the points, so that a recording has an EVM.',
  input: 'subcarriers',
  output: 'subcarriers',
  provides: ['points', 'estimate'],
  drops: ['bits', 'response', 'start', 'slip', 'offsetHz'],
  create(_, { link, warn, refuse }) {
    const ready: Batch<'subcarriers'>[] = [];
    let hasWarned = false;
    const fitter = createBlindFitter<{ received: Float64Array; slip: number; index: number }>(link, (symbols, fit) => {
      if (symbols.length < LEAST_SYMBOLS)
        refuse(
          `only ${symbols.length} symbols came, and a fit to so few hides the error. Send at least ${LEAST_SYMBOLS}.`,
        );
      if (!fit.isReliable && !hasWarned)
        warn(`the points lie too far from ${link.modulation} to be decided, so an EVM after it reads too low.`);
      hasWarned ||= !fit.isReliable;
      for (const [s, { received, index }] of symbols.entries()) {
        const tags = { points: fit.points[s], estimate: fit.estimates[s] };
        ready.push({ data: divide(received, tags.estimate, received), firstSymbol: index, symbolCount: 1, tags });
      }
    });
    return {
      stream: { isEqualized: true },
      process(chunk) {
        const slips = chunk.tags.slip as Float64Array | undefined;
        for (const [s, points] of symbolsOf(chunk.data, chunk).entries())
          fitter.push({ received: points.slice(), slip: slips?.[s] ?? 0, index: chunk.firstSymbol + s });
        return ready.splice(0);
      },
      flush() {
        fitter.flush();
        return ready.splice(0);
      },
    };
  },
});
