import { BER, flowgraphIn, ncflowSweep, PSD, pathOf } from '../ncflow.js';
import { gnuRadio, numPy, type Peer, untunedGnuRadio } from '../peers.js';
import { type Entrant, type Race, runRaces } from '../race.js';
import type { Section } from '../section.js';

const ebN0Db = Number(flowgraphIn(BER).blocks.noise.ebN0Db);

const ours = (file: string, workers: number, symbols: number): Entrant => ({
  name: 'ncflow',
  symbols,
  program: (count) => ncflowSweep(file, count, workers),
});

const theirs = (peer: Omit<Peer, 'description'>, chain: 'ber' | 'psd', symbols: number, target?: number): Entrant => ({
  name: peer.name,
  symbols,
  target,
  program: (count) => peer.program(chain, count, [ebN0Db]),
});

const races: Race[] = [
  {
    title: 'BER, 2 cores',
    cores: 2,
    entrants: [ours(BER, 2, 160_000), theirs(gnuRadio, 'ber', 160_000, 2), theirs(untunedGnuRadio, 'ber', 50_000)],
  },
  {
    title: 'BER, 1 core',
    cores: 1,
    entrants: [ours(BER, 1, 90_000), theirs(gnuRadio, 'ber', 100_000, 1), theirs(numPy, 'ber', 45_000)],
  },
  {
    title: 'Blocks made of blocks, 1 core',
    cores: 1,
    entrants: [
      { ...ours(BER, 1, 90_000), name: 'ncflow, wired by hand' },
      { ...ours(pathOf('./probes/chains.json'), 1, 90_000), name: 'ofdm-transmitter and ofdm-receiver' },
    ],
  },
  {
    title: 'PSD, 2 cores',
    cores: 2,
    entrants: [
      ours(PSD, 2, 250_000),
      theirs(gnuRadio, 'psd', 400_000, 1.5),
      theirs(untunedGnuRadio, 'psd', 100_000),
      theirs(numPy, 'psd', 150_000),
    ],
  },
];

export const chains: Section = {
  title: 'Whole chains',
  run: async (settings) => [
    `\`ncflow sweep\` of examples/ber.json (${ebN0Db} dB, noise on the samples) and examples/psd.json, with a worker for each core. ` +
      'Times are of whole processes, start-up included.',
    await runRaces(races, settings),
  ],
};
