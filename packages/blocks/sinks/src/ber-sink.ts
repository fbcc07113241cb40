/**
 * Counts the bits that differ from those that were sent.
 *
 *     const { ber, interval } = await lastValueFrom(points.pipe(demapper(), berSink()));
 */
import { defineBlock } from '@ncflow/core/kit';
import { countErrors, type RateTally } from '@ncflow/dsp';
import { refuse } from '@ncflow/validation';
import { addTallies } from './add-tallies.js';
import { addMoments, type BlockTally, blockRates, createBlockCounter } from './block-errors.js';
import { countedInterval } from './error-intervals.js';

/** What `ber-sink` gives: bit errors, and after a decoder block errors, with their intervals. */
export interface BerResult {
  readonly bits: number;
  readonly errors: number;
  readonly ber: number;
  /** 95% confidence. With no errors it runs from 0 to an upper bound. */
  readonly interval: readonly [number, number];
  /** After a decoder: how many code blocks came, how many had an error, their ratio, and its 95% interval. */
  readonly blocks?: number;
  readonly blockErrors?: number;
  readonly bler?: number;
  readonly blerInterval?: readonly [number, number];
  /** What the noise level means, if noise was added. */
  readonly noiseConvention?: string;
}

export const berSink = defineBlock({
  type: 'ber-sink',
  description:
    'Counts bit errors against the bits that were sent, or against its reference port if that is connected. After a decoder it counts block errors too.',
  input: 'bits',
  sideInputs: { reference: { kind: 'bits', optional: true } },
  create(_, context) {
    const { stream, connected } = context;
    if (!connected.includes('reference') && !stream.tags.includes('bits')) {
      refuse(
        'it needs the bits that were sent, which bit-source, file-source and mapper supply. Or connect its port "reference".',
      );
    }
    const blockCounter = stream.decoded && createBlockCounter(stream.decoded, context);
    // Symbols that see the same fade form one group, whose errors come together.
    const groupSize = stream.coherenceSymbols ?? 1;
    const tally = { groups: 0, bits: 0, errors: 0, moments: [0, 0, 0] };
    const group = { symbols: 0, bits: 0, errors: 0 };
    const closeGroup = (): void => {
      const { bits, errors } = group;
      tally.groups++;
      tally.bits += bits;
      tally.errors += errors;
      addMoments(tally.moments, errors, bits);
      group.symbols = group.bits = group.errors = 0;
    };
    return {
      process(chunk, { reference }) {
        if (chunk.symbolCount === 0) return;
        const sent = reference?.data ?? (chunk.tags.bits as Uint8Array);
        if (sent.length !== chunk.data.length)
          refuse('the bits it compares belong to different links. Use one link for both.');
        const padding = Math.max(chunk.tags.paddingBits ?? 0, reference?.tags.paddingBits ?? 0);
        if (blockCounter) return blockCounter.count(chunk.data, sent, sent.length - padding, chunk.firstSymbol);
        const bitsPerSymbol = sent.length / chunk.symbolCount;
        const counts = countErrors(chunk.data, sent, bitsPerSymbol, sent.length - padding);
        for (let i = 0; i < counts.length; i++) {
          group.bits += bitsPerSymbol - (i === counts.length - 1 ? padding : 0);
          group.errors += counts[i];
          if (++group.symbols >= groupSize) closeGroup();
        }
      },
      flush(): RateTally {
        if (group.symbols > 0) closeGroup();
        return blockCounter?.flush() ?? tally;
      },
    };
  },
  merge: addTallies,
  result(tally, _, stream): BerResult {
    const { noise } = stream;
    const { bits, errors } = tally;
    if (bits === 0) refuse('no bits reached it, so there is no error rate.');
    const counts = { bits, errors, ber: errors / bits };
    const convention = noise && { noiseConvention: noise.convention };
    if (stream.decoded) return { ...counts, ...blockRates(tally as BlockTally), ...convention };
    return { ...counts, interval: countedInterval(tally, stream), ...convention };
  },
  figures: {
    ber: { label: 'BER', scale: 'log', interval: 'interval' },
    bler: { label: 'BLER', scale: 'log', interval: 'blerInterval' },
  },
  charts: ({ bits, errors, ber, interval }) => [
    {
      title: 'Bit error rate',
      x: { label: 'Bits compared' },
      y: { label: 'BER', scale: 'log' },
      series: [
        { label: `${errors} errors, 95% interval`, x: [bits], y: [ber], intervals: [interval], style: 'points' },
      ],
    },
  ],
});
