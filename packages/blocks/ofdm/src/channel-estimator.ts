/**
 * Least squares on each pilot, r_p / x_p, interpolated within each band. Each symbol stands alone.
 *
 *     samples.pipe(fftDemod(), channelEstimator(), equalizer())
 */

import { type BlockContext, defineBlock, symbolsOf, withTags, z } from '@ncflow/core/kit';
import { divide } from '@ncflow/dsp';
import { createPilotGrid, pilotValues } from '@ncflow/link';
import { noiseVarianceSchema } from './noise-variance.js';
import { designStencils, interpolate, pilotBands } from './pilot-interpolation.js';

function checkPilots(maxDelay: number, { link, refuse, warn }: BlockContext): void {
  let widest = 0;
  for (const { band, pilots } of pilotBands(link)) {
    if (pilots.length === 0)
      refuse(`the band from ${band[0]} to ${band.at(-1)} has no pilot. Add one to the link's "pilots".`);
    widest = pilots.reduce((most, k, i) => Math.max(most, k - (pilots[i - 1] ?? k)), widest);
  }
  if (widest * maxDelay > link.fftSize) {
    warn(
      `pilots ${widest} subcarriers apart tell echoes apart up to ${Math.floor(link.fftSize / widest)} samples, not ${maxDelay}. Put them closer, or lower "maxDelay".`,
    );
  }
}

export const channelEstimator = defineBlock({
  type: 'channel-estimator',
  description: "Estimates the channel from each symbol's pilots, for the equalizer to use in place of the true one.",
  input: 'subcarriers',
  output: 'subcarriers',
  provides: ['estimate'],
  params: {
    interpolation: z.enum(['wiener', 'linear']).default('wiener').meta({
      description: 'Least mean square error from 16 nearby pilots, or a straight line between two',
    }),
    maxDelay: z.number().min(0).max(1e6).optional().meta({
      description: 'The latest echo to allow for. By default, the shortest CP',
      unit: 'samples',
    }),
    noiseVariance: noiseVarianceSchema,
  },
  create({ interpolation, ...given }, context) {
    const { link, stream, allocate, refuse } = context;
    const grid = createPilotGrid(link) ?? refuse('the link has no pilots. Give it some, such as "pilots": 6.');
    if (stream.isEqualized) refuse('its input is already equalised. Put it before the equalizer.');
    const { maxDelay = Math.min(...link.cpPattern), noiseVariance = stream.noise?.variance ?? 0 } = given;
    context.settle({ maxDelay, noiseVariance });
    checkPilots(maxDelay, context);
    const stencils = designStencils(link, interpolation === 'wiener' ? { maxDelay, noiseVariance } : undefined);
    const [sent, onPilots] = [0, 1].map(() => new Float64Array(2 * link.pilotCarriers.length));
    return {
      process(chunk) {
        const data = allocate('subcarriers', chunk.data.length);
        data.set(chunk.data);
        const estimate = allocate('subcarriers', data.length);
        const received = symbolsOf(data, chunk);
        for (const [i, out] of symbolsOf(estimate, chunk).entries()) {
          divide(grid.takePilots(received[i], onPilots), pilotValues(chunk.firstSymbol + i, sent), onPilots);
          interpolate(stencils, onPilots, out);
        }
        return { ...chunk, data, tags: withTags(chunk.tags, { estimate }) };
      },
    };
  },
});
