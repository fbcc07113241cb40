/**
 * Complex white Gaussian noise of variance 1 / (bits per point × Eb/N0). The transforms are unitary, so that is the
 * variance per sample and per subcarrier alike, whatever the oversampling.
 *
 *     samples.pipe(awgn({ ebN0Db: 20 }))
 */
import { defineBlock, type Link, z } from '@ncflow/core/kit';
import { createGaussianNoise } from '@ncflow/dsp';

const decibels = z.number().min(-100).max(400).optional();

/** The energy sent over the energy that reaches the FFT. */
const cpOverhead = (link: Link): number =>
  link.sampleCount(0, link.cpPattern.length) / (link.cpPattern.length * link.fftSize);

const pilotOverhead = (link: Link): number => link.carriers.length / link.dataCarriers.length;

const charge = (what: string, isCharged: boolean): string => `${what} energy ${isCharged ? '' : 'not '}charged`;

export const awgn = defineBlock({
  type: 'awgn',
  description: 'Adds white Gaussian noise, to samples or, with the same effect and less work, after fft-demod.',
  input: ['samples', 'subcarriers'],
  output: 'same',
  params: {
    ebN0Db: decibels.meta({ description: 'Eb/N0 on a used subcarrier after the FFT. Give this or snrDb', unit: 'dB' }),
    snrDb: decibels.meta({ description: 'Signal to noise ratio on a used subcarrier after the FFT', unit: 'dB' }),
    chargeCp: z.boolean().default(false).meta({ description: "Count the CP's energy as spent on the data" }),
    chargePilots: z.boolean().default(false).meta({ description: "Count the pilots' energy as spent on the data" }),
  },
  create({ ebN0Db, snrDb, chargeCp, chargePilots }, { link, stream, random, allocate, refuse }) {
    if (ebN0Db !== undefined && snrDb !== undefined)
      refuse('give ebN0Db or snrDb, not both. Remove one, or set it to null.', 'snrDb');
    const ratioDb = ebN0Db ?? snrDb ?? refuse('missing. Give ebN0Db or snrDb, in dB.', 'ebN0Db');
    const snr = 10 ** (ratioDb / 10) * (snrDb === undefined ? link.bitsPerPoint : 1);
    const variance = ((chargeCp ? cpOverhead(link) : 1) * (chargePilots ? pilotOverhead(link) : 1)) / snr;
    const charges = [charge('CP', chargeCp), ...(link.pilots ? [charge('pilot', chargePilots)] : [])];
    const convention = `${snrDb === undefined ? 'Eb/N0' : 'SNR'} per used subcarrier, ${charges.join(', ')}`;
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
