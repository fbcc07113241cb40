import { BER, NO_FUSE, ncflowSweep } from '../ncflow.js';
import { gnuRadio, numPy } from '../peers.js';
import { type Entrant, runRaces } from '../race.js';
import type { Section } from '../section.js';

const ebN0Dbs = [0, 5, 10, 15, 20, 25, 30, 35, 40];

const ours = (name: string, symbols: number, ...flags: string[]): Entrant => ({
  name: `ncflow, ${name}`,
  symbols,
  program: (count) => ncflowSweep(BER, count, 2, '--vary', `noise.ebN0Db=${ebN0Dbs}`, ...flags),
});

const entrants: Entrant[] = [
  { name: 'GNU Radio, nine runs', symbols: 20_000, program: (symbols) => gnuRadio.program('ber', symbols, ebN0Dbs) },
  ours('fused', 300_000),
  ours('every sample computed', 50_000, NO_FUSE),
  { name: 'NumPy, one pass', symbols: 50_000, program: (symbols) => numPy.program('ber', symbols, ebN0Dbs) },
];

export const curve: Section = {
  title: 'A BER curve',
  run: async (settings) => [
    '`ncflow sweep` of examples/ber.json at nine points from 0 to 40 dB; symbols are counted for one point. Fused, it adds the noise ' +
      'on the subcarriers after one pass through transmitter, channel and FFT, and so does NumPy. Each program starts once.',
    ...(await runRaces([{ title: 'Curve, 2 cores', cores: 2, entrants }], settings)),
  ],
};
