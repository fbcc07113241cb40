/**
 * Soft decisions: ln(P(0) / P(1)) for each bit, from its subcarrier's own gain, and the noise and interference there.
 *
 *     points.pipe(softDemapper(), ldpcDecoder())
 *
 * It learns the mean power of the interference from earlier symbols. The first ones wait, and share one measurement.
 */
import { type Batch, type BlockContext, type Chunk, defineBlock, z } from '@ncflow/core/kit';
import { createConstellation } from '@ncflow/dsp';
import { Disturbance } from './disturbance.js';
import { createLikelihoods } from './likelihoods.js';

/** How many symbols wait at the start, and go by between one fit and the next. */
const SYMBOLS_PER_FIT = 16;

/** One symbol's data subcarriers: their points, equalised with no bias, those that were sent, and |H|². */
interface Reading {
  readonly points: Float64Array;
  readonly sent: Float64Array;
  readonly powers: Float64Array;
}

function createReader({ link, stream }: BlockContext): (chunk: Chunk<'subcarriers'>, symbol: number) => Reading {
  const { isEqualized, mmseVariance = 0 } = stream;
  const pilots = new Set(link.pilotCarriers);
  const offsets = Int32Array.from(link.carriers.flatMap((k, i) => (pilots.has(k) ? [] : 2 * i)));
  const [points, sent, powers] = [2, 2, 1].map((size) => new Float64Array(size * offsets.length));
  const constellation = createConstellation(link.bitsPerPoint);
  const bits = new Uint8Array(link.bitsPerSymbol);
  return ({ data, tags }, symbol) => {
    const channel = tags.estimate ?? tags.response;
    const known = tags.points;
    const start = 2 * link.carriers.length * symbol;
    for (let k = 0; k < offsets.length; k++) {
      const at = start + offsets[k];
      const re = channel ? channel[at] : 1;
      const im = channel ? channel[at + 1] : 0;
      const power = re * re + im * im;
      const scale = power > 0 ? (isEqualized ? power + mmseVariance : 1) / power : 0;
      points[2 * k] = scale * (isEqualized ? data[at] : data[at] * re + data[at + 1] * im);
      points[2 * k + 1] = scale * (isEqualized ? data[at + 1] : data[at + 1] * re - data[at] * im);
      powers[k] = power;
      if (!known) continue;
      sent[2 * k] = known[at];
      sent[2 * k + 1] = known[at + 1];
    }
    // Of a recording, the nearest points are all that is known.
    if (!known) constellation.map(constellation.demap(points, bits), sent);
    return { points, sent, powers };
  };
}

export const softDemapper = defineBlock({
  type: 'soft-demapper',
  description:
    'Gives a log-likelihood ratio for each bit, before or after an equalizer. It counts interference as noise, and skips pilots.',
  input: 'subcarriers',
  output: 'soft-bits',
  params: {
    method: z.enum(['exact', 'max-log']).default('exact').meta({
      description: 'Sum over all points, or take only the nearest with a 0 and with a 1. They differ from 16-QAM up',
    }),
  },
  create({ method }, context) {
    const { link, stream, allocate } = context;
    const read = createReader(context);
    const likelihoods = createLikelihoods(link.bitsPerPoint, method === 'exact');
    const weights = new Float64Array(link.dataCarriers.length);
    const disturbance = new Disturbance(weights.length, stream.noise?.variance ?? 0);
    const waiting: Chunk<'subcarriers'>[] = [];
    let [observed, demapped] = [0, 0];

    function observe({ points, sent, powers }: Reading): void {
      disturbance.observe(points, sent, powers);
      if (++observed % SYMBOLS_PER_FIT === 0) disturbance.fit();
    }

    function demap(chunk: Chunk<'subcarriers'>): Batch<'soft-bits'> {
      const size = link.bitsPerSymbol;
      const data = allocate('soft-bits', chunk.symbolCount * size);
      for (let i = 0; i < chunk.symbolCount; i++) {
        const reading = read(chunk, i);
        likelihoods(
          reading.points,
          disturbance.weigh(reading.powers, weights),
          data.subarray(i * size, (i + 1) * size),
        );
        if (++demapped > observed) observe(reading);
      }
      return { ...chunk, data };
    }

    return {
      process(chunk) {
        for (let i = 0; i < chunk.symbolCount && observed < SYMBOLS_PER_FIT; i++) observe(read(chunk, i));
        waiting.push(chunk);
        return observed < SYMBOLS_PER_FIT ? undefined : waiting.splice(0).map(demap);
      },
      flush() {
        disturbance.fit();
        return waiting.splice(0).map(demap);
      },
    };
  },
});
