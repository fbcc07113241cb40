/** What an Eb/N0 or an SNR means on a link, for every block that takes one. */
import type { Link } from '@ncflow/link';
import { z } from 'zod';
import type { Stream } from '../stream/chunk.js';

export const ratioDbSchema = z.number().min(-100).max(400);

export const chargeParams = {
  chargeCp: z.boolean().default(false).meta({ description: "Count the CP's energy as spent on the data" }),
  chargePilots: z.boolean().default(false).meta({ description: "Count the pilots' energy as spent on the data" }),
};

/** One of the two ratios is given. */
export interface NoiseLevel {
  readonly ebN0Db?: number;
  readonly snrDb?: number;
  readonly chargeCp: boolean;
  readonly chargePilots: boolean;
  readonly inputPowerDb?: number;
}

/** The energy sent over the energy that reaches the FFT. */
const cpOverhead = (link: Link): number =>
  link.sampleCount(0, link.cpPattern.length) / (link.cpPattern.length * link.fftSize);

const pilotOverhead = (link: Link): number => link.carriers.length / link.dataCarriers.length;

const charge = (what: string, isCharged: boolean): string => `${what} energy ${isCharged ? '' : 'not '}charged`;

export function noiseOnSubcarriers(level: NoiseLevel, link: Link, stream: Stream): NonNullable<Stream['noise']> {
  const { ebN0Db, snrDb, chargeCp, chargePilots, inputPowerDb } = level;
  const ratioDb = Number(ebN0Db ?? snrDb);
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
