/**
 * The bit error rate that awgn before the equalizer would give, with no noise drawn: the mean of each bit's exact
 * chance of error, from where its point lies and from how much the equaliser would raise the noise on it.
 *
 *     const { ber } = await lastValueFrom(samples.pipe(fftDemod(), equalizer(), expectedBerSink({ ebN0Db: [10, 20] })));
 */
import { chargeParams, type NoiseLevel, noiseOnSubcarriers, ratioDbSchema, roomFor } from '@ncflow/core/internal';
import { type BlockContext, defineBlock, type Link, type Stream, z } from '@ncflow/core/kit';
import { createExpectedErrors, type RateTally } from '@ncflow/dsp';
import { refuse } from '@ncflow/validation';
import { addTallies } from './add-tallies.js';
import { addMoments } from './block-errors.js';
import { expectedInterval } from './error-intervals.js';

/** What `expected-ber-sink` gives: an error rate for each Eb/N0. */
export interface ExpectedBerResult {
  readonly ebN0Db: readonly number[];
  /** At each Eb/N0. */
  readonly ber: readonly number[];
  /** 95% confidence, for each of those. It allows for the luck of the data and of the fades. */
  readonly intervals: readonly (readonly [number, number])[];
  /** How many bits the means are taken over. */
  readonly bits: number;
  /** What Eb/N0 means. */
  readonly noiseConvention: string;
}

/** With no fading a curve falls through hundreds of decades, which would flatten the part that matters. */
const LOWEST_SHOWN = 1e-18;

/** A point that lies further than this from the one sent has more than rounding on it. */
const ROUNDING = 1e-9;

interface ExpectedTally {
  readonly isDistorted: boolean;
  /** For each Eb/N0. */
  readonly curve: readonly RateTally[];
}

function differ(received: Float64Array, sent: Float64Array): boolean {
  for (let i = 0; i < received.length; i++) if (Math.abs(received[i] - sent[i]) > ROUNDING) return true;
  return false;
}

function checkInput({ stream, warn }: BlockContext): void {
  const { noiseBarrier, tags, isEqualized } = stream;
  if (noiseBarrier) {
    refuse(
      `${noiseBarrier.type} before it ${noiseBarrier.reason}, and this sink must stand for all the noise itself. Remove that block, or count errors with awgn, demapper and ber-sink.`,
    );
  }
  if (!tags.includes('points')) refuse('it needs the points that were sent, which mapper supplies.');
  if (tags.includes('response') && !isEqualized)
    warn('the channel is not equalised, so points are decided as they come. Put an equalizer before it.');
}

const noiseAt = (ebN0Db: number, level: Omit<NoiseLevel, 'ebN0Db'>, stream: Stream): NonNullable<Stream['noise']> =>
  noiseOnSubcarriers({ ...level, ebN0Db }, stream.link as Link, stream);

export const expectedBerSink = defineBlock({
  type: 'expected-ber-sink',
  description:
    "Gives the bit error rate at each Eb/N0 from equalised points with no noise on them, by averaging each bit's exact chance of error.",
  input: 'subcarriers',
  params: {
    ebN0Db: z.array(ratioDbSchema).min(1).max(1000).default([0, 5, 10, 15, 20, 25, 30, 35, 40]).meta({
      description: 'Each Eb/N0, as awgn before fft-demod counts it',
      unit: 'dB',
    }),
    ...chargeParams,
    inputPowerDb: z.number().min(-300).max(300).optional().meta({
      description: "The mean |x|² of a point before the equalizer that Eb/N0 counts from. By default, the link's",
      unit: 'dB',
    }),
  },
  create({ ebN0Db, ...level }, context) {
    checkInput(context);
    const { link, stream } = context;
    const { isEqualized, mmseVariance = 0, noiseGain = 1, coherenceSymbols: groupSize = 1 } = stream;
    const pilots = new Set(link.pilotCarriers);
    const offsets = Int32Array.from(link.carriers.flatMap((k, i) => (pilots.has(k) ? [] : 2 * i)));
    const variances = ebN0Db.map((each) => noiseGain * noiseAt(each, level, stream).variance);
    const expected = createExpectedErrors(link.bitsPerPoint, variances, offsets.length);
    // Symbols that see the same fade form one group, as in ber-sink.
    const group = { symbols: 0, bits: 0, errors: new Float64Array(ebN0Db.length) };
    const tallies = ebN0Db.map(() => ({ groups: 0, bits: 0, errors: 0, moments: [0, 0, 0] }));
    let isDistorted = false;

    function closeGroup(): void {
      for (const [i, tally] of tallies.entries()) {
        tally.groups++;
        tally.bits += group.bits;
        tally.errors += group.errors[i];
        addMoments(tally.moments, group.errors[i], group.bits);
      }
      group.symbols = group.bits = 0;
      group.errors.fill(0);
    }

    /** The equaliser multiplies noise by |H| / (|H|² + σ²), and this is the inverse. */
    function clearnessAt(response: Float64Array | undefined, at: number): number {
      if (!isEqualized) return 1;
      const power = response ? response[at] ** 2 + response[at + 1] ** 2 : 1;
      return power > 0 ? (power + mmseVariance) / Math.sqrt(power) : 0;
    }

    return {
      process({ data, symbolCount, tags: { points, response, paddingBits = 0 } }) {
        isDistorted ||= differ(data, points as Float64Array);
        for (let symbol = 0; symbol < symbolCount; symbol++) {
          const padding = symbol === symbolCount - 1 ? Math.floor(paddingBits / link.bitsPerPoint) : 0;
          const [start, count] = [2 * link.carriers.length * symbol, offsets.length - padding];
          for (let k = 0; k < count; k++)
            expected.add(data, points as Float64Array, start + offsets[k], clearnessAt(response, start + offsets[k]));
          expected.flush(group.errors);
          group.bits += count * link.bitsPerPoint;
          if (++group.symbols >= groupSize) closeGroup();
        }
      },
      flush(): ExpectedTally {
        if (group.symbols > 0) closeGroup();
        return { isDistorted, curve: tallies };
      },
    };
  },
  merge: (a, b) => ({
    isDistorted: a.isDistorted || b.isDistorted,
    curve: a.curve.map((tally, i) => addTallies(tally, b.curve[i])),
  }),
  result({ isDistorted, curve }, { ebN0Db, ...level }, stream): ExpectedBerResult {
    const { bits } = curve[0];
    if (bits === 0) refuse('no points reached it, so there is no error rate.');
    return {
      ebN0Db,
      ber: curve.map(({ errors }) => errors / bits),
      intervals: curve.map((tally) => expectedInterval(tally, stream, isDistorted)),
      bits,
      noiseConvention: noiseAt(0, level, stream).convention,
    };
  },
  figures: { ber: { label: 'BER', scale: 'log', interval: 'intervals' } },
  charts({ ebN0Db, ber, intervals }) {
    const ascending = [...ebN0Db.keys()].sort((a, b) => ebN0Db[a] - ebN0Db[b]);
    const sorted = <Value>(values: readonly Value[]): Value[] => ascending.map((i) => values[i]);
    // A rate under the chart is drawn as its upper bound, if that shows.
    const shown = ber.map((rate, i) => (rate < LOWEST_SHOWN && intervals[i][1] > LOWEST_SHOWN ? 0 : rate));
    const curve = { x: sorted(ebN0Db), y: sorted(shown), intervals: sorted(intervals) };
    const isOffScale = ber.some((rate) => rate < LOWEST_SHOWN) && ber.some((rate) => rate > LOWEST_SHOWN);
    return [
      {
        title: 'Expected bit error rate',
        x: { label: 'Eb/N0', unit: 'dB', domain: roomFor(ebN0Db) },
        y: { label: 'BER', scale: 'log', ...(isOffScale && { domain: [LOWEST_SHOWN, 1] as const }) },
        series: [{ label: 'Expected BER, 95% interval', ...curve, style: 'points' }],
      },
    ];
  },
});
