/**
 * Complex white Gaussian noise of variance 1 / (bits per point × code rate × Eb/N0). The transforms are unitary, so
 * that is the variance per sample and per subcarrier alike, whatever the oversampling. With no link, the SNR is that of
 * the samples.
 *
 *     samples.pipe(awgn({ ebN0Db: 20 }))
 */
import { type BlockContext, defineBlock, type Link, type Stream, z } from '@ncflow/core/kit';
import { createGaussianNoise } from '@ncflow/dsp';
import { inputPowerSchema } from './back-off.js';

const decibels = z.number().min(-100).max(400).optional();

/** The energy sent over the energy that reaches the FFT. */
const cpOverhead = (link: Link): number =>
  link.sampleCount(0, link.cpPattern.length) / (link.cpPattern.length * link.fftSize);

const pilotOverhead = (link: Link): number => link.carriers.length / link.dataCarriers.length;

const charge = (what: string, isCharged: boolean): string => `${what} energy ${isCharged ? '' : 'not '}charged`;

interface Level {
  readonly ebN0Db?: number;
  readonly snrDb?: number;
  readonly chargeCp: boolean;
  readonly chargePilots: boolean;
  readonly inputPowerDb?: number;
}
type Noise = NonNullable<Stream['noise']>;

function perSubcarrier(level: Level, { link, stream, refuse }: BlockContext): Noise {
  const { ebN0Db, snrDb, chargeCp, chargePilots, inputPowerDb } = level;
  const ratioDb = ebN0Db ?? snrDb ?? refuse('missing. Give ebN0Db or snrDb, in dB.', 'ebN0Db');
  const { code } = stream;
  const perBit = code ? 'Eb/N0 of information bits,' : 'Eb/N0';
  const snr = 10 ** (ratioDb / 10) * (snrDb === undefined ? link.bitsPerPoint * (code ? code.k / code.n : 1) : 1);
  const occupancy = stream.kind === 'samples' ? link.carriers.length / link.fftSize : 1;
  const power = inputPowerDb === undefined ? (stream.pointPower ?? 1) : 10 ** (inputPowerDb / 10) / occupancy;
  const charges = [charge('CP', chargeCp), ...(link.pilots ? [charge('pilot', chargePilots)] : [])];
  return {
    variance: (power * (chargeCp ? cpOverhead(link) : 1) * (chargePilots ? pilotOverhead(link) : 1)) / snr,
    convention: `${snrDb === undefined ? perBit : 'SNR'} per used subcarrier, ${charges.join(', ')}`,
  };
}

function perSample({ snrDb, inputPowerDb = 0, ...perBit }: Level, { refuse }: BlockContext): Noise {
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
  description: 'Adds white Gaussian noise, to samples or, with the same effect and less work, after fft-demod.',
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
    chargeCp: z.boolean().default(false).meta({ description: "Count the CP's energy as spent on the data" }),
    chargePilots: z.boolean().default(false).meta({ description: "Count the pilots' energy as spent on the data" }),
    inputPowerDb: inputPowerSchema.meta({
      description: "The mean |x|² that the ratio counts from. By default, the link's, or 0 dB with no link",
      unit: 'dB',
    }),
  },
  create(level, context) {
    const { stream, random, allocate, refuse } = context;
    if (level.ebN0Db !== undefined && level.snrDb !== undefined)
      refuse('give ebN0Db or snrDb, not both. Remove one, or set it to null.', 'snrDb');
    const { variance, convention } = (stream.link ? perSubcarrier : perSample)(level, context);
    const noise = createGaussianNoise(random);
    return {
      stream: { noise: { variance: variance + (stream.noise?.variance ?? 0), convention } },
      process: (chunk) => ({
        ...chunk,
        data: noise.add(chunk.data, variance, allocate(chunk.kind, chunk.data.length)),
      }),
    };
  },
});
