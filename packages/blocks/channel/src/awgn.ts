/**
 * Complex white Gaussian noise of variance 1 / (bits per point × code rate × Eb/N0). The transforms are unitary, so
 * that is the variance per sample and per subcarrier alike, whatever the oversampling. With no link, the SNR is that of
 * the samples.
 *
 *     samples.pipe(awgn({ ebN0Db: 20 }))
 */
import { chargeParams, type NoiseLevel, noiseOnSubcarriers, ratioDbSchema } from '@ncflow/core/internal';
import { type BlockContext, defineBlock, type Stream } from '@ncflow/core/kit';
import { createGaussianNoise } from '@ncflow/dsp';
import { inputPowerSchema, nominalPowerDb } from './back-off.js';

const decibels = ratioDbSchema.optional();

type Noise = NonNullable<Stream['noise']>;

function perSubcarrier(level: NoiseLevel, { link, stream, refuse }: BlockContext): Noise {
  if ((level.ebN0Db ?? level.snrDb) === undefined) refuse('missing. Give ebN0Db or snrDb, in dB.', 'ebN0Db');
  return noiseOnSubcarriers(level, link, stream);
}

function perSample({ snrDb, inputPowerDb = 0, ...perBit }: NoiseLevel, { refuse }: BlockContext): Noise {
  const [spare] = Object.entries(perBit).find(([, value]) => value !== undefined && value !== false) ?? [];
  if (spare)
    refuse('it needs a link, and these samples have none. Give only snrDb, or give the flowgraph a "link".', spare);
  return {
    variance: 10 ** ((inputPowerDb - (snrDb ?? refuse('missing. Give it in dB.', 'snrDb'))) / 10),
    convention: `SNR over the whole sample rate, from a power of ${inputPowerDb} dB`,
  };
}

export const awgn = defineBlock({
  type: 'awgn',
  description: 'Adds white Gaussian noise, to samples or, with the same effect, after fft-demod.',
  input: ['samples', 'subcarriers'],
  output: 'same',
  params: {
    ebN0Db: decibels.meta({
      description: 'Eb/N0 on a used subcarrier after the FFT, for each bit of information. Give this or snrDb',
      unit: 'dB',
    }),
    snrDb: decibels.meta({
      description: 'Signal to noise ratio on a used subcarrier after the FFT; with no link, over the whole sample rate',
      unit: 'dB',
    }),
    ...chargeParams,
    inputPowerDb: inputPowerSchema.meta({
      description: "The mean |x|² that the ratio counts from. By default, the link's, or 0 dB with no link",
      unit: 'dB',
    }),
  },
  create(level, context) {
    const { stream, random, overwrite, refuse } = context;
    if (level.ebN0Db !== undefined && level.snrDb !== undefined)
      refuse('give ebN0Db or snrDb, not both. Remove one, or set it to null.', 'snrDb');
    const { variance, convention } = (stream.link ? perSubcarrier : perSample)(level, context);
    context.settle({ inputPowerDb: nominalPowerDb(stream) });
    const noise = createGaussianNoise(random);
    return {
      role: { is: 'noise', variance },
      stream: { noise: { variance: variance + (stream.noise?.variance ?? 0), convention } },
      process: (chunk) => ({ ...chunk, data: noise.add(chunk.data, variance, overwrite(chunk)) }),
    };
  },
});
