/**
 * Lowers the peaks by moving the points, so the symbols stay cyclic, nothing leaves the band, and any scheme may follow.
 * Every symbol is cut at one level: that at which random data has the given EVM.
 *
 *     bits.pipe(mapper(), peakReducer({ evmPercent: 3 }), ifft(), cpInsert(), optimalSmoother())
 */
import { defineBlock, symbolsOf, z } from '@ncflow/core/kit';
import { createClipper, levelFor, PASSES, PEAK_MARGIN } from './peak-clipping.js';

export const peakReducer = defineBlock({
  type: 'peak-reducer',
  description:
    'Spends some EVM on lower peaks, those between samples too, and leaves the pilots alone. It goes straight after mapper.',
  input: 'subcarriers',
  output: 'subcarriers',
  params: {
    evmPercent: z
      .number()
      .min(0)
      .max(30)
      .meta({ description: 'The distortion that it may spend, as a mean over many symbols', unit: '%' }),
  },
  create({ evmPercent }, { link, stream, allocate, refuse }) {
    if (evmPercent === 0) return { isIdle: true, operations: 0, process: (chunk) => chunk };
    if (stream.projection) refuse("it would undo the precoder's work. Put it before the precoder.");
    const { size, clip, operations } = createClipper(link);
    // Finding the level takes a moment, which a flowgraph that is only checked need not wait.
    const findLevel = (): number => levelFor(link, (evmPercent / 100) ** 2);
    let level: number | undefined;
    return {
      role: {
        is: 'clipping',
        size,
        passes: PASSES,
        margin: PEAK_MARGIN,
        ceiling: () => (findLevel() * link.carriers.length) / size,
      },
      operations,
      process(chunk) {
        level ??= findLevel();
        const data = allocate('subcarriers', chunk.data.length);
        data.set(chunk.data);
        for (const points of symbolsOf(data, chunk)) clip(points, level);
        return { ...chunk, data };
      },
    };
  },
});
