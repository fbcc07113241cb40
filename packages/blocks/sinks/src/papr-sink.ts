/**
 * Peak power over mean power, and the share of symbols (or samples) whose peak is above each level.
 *
 *     const { paprDb, ccdf } = await lastValueFrom(samples.pipe(paprSink()));
 */

import { defineBlock, type Stream, symbolsOf, z } from '@ncflow/core/kit';
import { powersOf } from '@ncflow/dsp';
import { refuse } from '@ncflow/validation';
import { ratioDb, sum } from './decibels.js';

/** What `papr-sink` gives: how often the peaks pass each level. */
export interface PaprResult {
  /** The strongest sample of all. */
  readonly paprDb: number;
  /** The level that one symbol, or sample, in a thousand exceeds. It needs a thousand of them. */
  readonly paprAt1e3Db?: number;
  readonly per: 'symbol' | 'sample';
  readonly ccdf: { readonly levelDb: readonly number[]; readonly probability: readonly number[] };
}

interface PaprTally {
  readonly energy: number;
  readonly samples: number;
  readonly peak: number;
  /** How many peaks fell in each hundredth of a dB. The mean is not known until the end, so levels are absolute. */
  readonly counts: Readonly<Record<string, number>>;
}

const BINS_PER_DB = 100;
const unitOf = (per: PaprResult['per'] | undefined, { link }: Stream): PaprResult['per'] =>
  per ?? (link ? 'symbol' : 'sample');

function distribution({ energy, samples, peak, counts }: PaprTally): Omit<PaprResult, 'per'> {
  if (!(energy > 0)) refuse('no power reached it, so there is no ratio.');
  const meanDb = ratioDb(energy, samples);
  const paprDb = ratioDb(peak) - meanDb;
  const bins = Object.entries(counts)
    .map(([bin, count]) => ({ levelDb: Number(bin) / BINS_PER_DB - meanDb, count }))
    .sort((a, b) => b.levelDb - a.levelDb);
  const total = sum(bins.map(({ count }) => count));
  const levelDb = Array.from({ length: Math.ceil(10 * paprDb) || 1 }, (_, i) => i / 10);
  const probability = levelDb.map(
    (level) => sum(bins.filter((bin) => bin.levelDb > level).map(({ count }) => count)) / total,
  );
  let above = 0;
  const oneInThousand = bins.find(({ count }) => {
    above += count;
    return 1000 * above > total;
  });
  return { paprDb, ...(total >= 1000 && { paprAt1e3Db: oneInThousand?.levelDb }), ccdf: { levelDb, probability } };
}

export const paprSink = defineBlock({
  type: 'papr-sink',
  description: 'Measures the peak to average power ratio, and how often each level is exceeded.',
  input: 'samples',
  params: {
    per: z.enum(['symbol', 'sample']).optional().meta({
      description:
        "Count each symbol's peak, as papers do, or every sample, as instruments do. By default symbols, if there is a link",
    }),
  },
  create({ per }, context) {
    const link = unitOf(per, context.stream) === 'symbol' ? context.link : undefined;
    context.settle({ per: unitOf(per, context.stream) });
    const tally = { energy: 0, samples: 0, peak: 0 };
    const counts = new Map<number, number>();

    function countPeak(peak: number): void {
      const bin = Math.round(BINS_PER_DB * ratioDb(peak));
      counts.set(bin, (counts.get(bin) ?? 0) + 1);
      if (peak > tally.peak) tally.peak = peak;
    }

    function addSymbols(symbols: readonly Float64Array[]): void {
      for (const [i, { energy, peak }] of powersOf(symbols).entries()) {
        countPeak(peak);
        tally.energy += energy;
        tally.samples += symbols[i].length / 2;
      }
    }

    function addSamples(data: Float64Array): void {
      let energy = 0;
      for (let i = 0; i < data.length; i += 2) {
        const power = data[i] * data[i] + data[i + 1] * data[i + 1];
        energy += power;
        countPeak(power || 0);
      }
      tally.energy += energy;
      tally.samples += data.length / 2;
    }

    return {
      process(chunk) {
        if (link) addSymbols(symbolsOf(chunk.data, chunk, link));
        else addSamples(chunk.data);
      },
      flush: (): PaprTally => ({ ...tally, counts: Object.fromEntries([...counts].sort(([a], [b]) => a - b)) }),
    };
  },
  merge(a, b) {
    const counts = { ...a.counts };
    for (const bin of Object.keys(b.counts)) counts[bin] = (counts[bin] ?? 0) + b.counts[bin];
    return { energy: a.energy + b.energy, samples: a.samples + b.samples, peak: Math.max(a.peak, b.peak), counts };
  },
  result: (tally, { per }, stream): PaprResult => ({ ...distribution(tally), per: unitOf(per, stream) }),
  figures: {
    paprAt1e3Db: { label: 'PAPR exceeded once in 1000', unit: 'dB' },
    // It grows with the length of a run, which differs from point to point of a sweep.
    paprDb: { label: 'Highest PAPR', unit: 'dB', isUncharted: true },
  },
  charts: ({ ccdf, per }) => [
    {
      title: 'Peak to average power ratio',
      x: { label: 'Level above the mean power', unit: 'dB' },
      y: { label: `Share of ${per}s above it`, scale: 'log' },
      series: [{ label: 'CCDF', x: ccdf.levelDb, y: ccdf.probability }],
    },
  ],
});
