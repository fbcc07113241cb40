import { BER, flowgraphIn, NO_FUSE, ncflowSweep, PSD, pathOf } from '../ncflow.js';
import { gnuRadio, numPy, type Peer, untunedGnuRadio } from '../peers.js';
import { type Entrant, type Race, runRaces } from '../race.js';
import type { Section } from '../section.js';

const ebN0Db = Number(flowgraphIn(BER).blocks.noise.ebN0Db);
const [PLAIN_BER, PLAIN_PSD] = ['ber', 'psd'].map((chain) => pathOf(`probes/plain-${chain}.json`));

const ours = (name: string, file: string, workers: number, symbols: number, ...flags: string[]): Entrant => ({
  name: `ncflow, ${name}`,
  symbols,
  program: (count) => ncflowSweep(file, count, workers, ...flags),
});

const theirs = (peer: Omit<Peer, 'description'>, chain: 'ber' | 'psd', symbols: number): Entrant => ({
  name: peer.name,
  symbols,
  program: (count) => peer.program(chain, count, [ebN0Db]),
});

const berRace = (cores: number, other: Entrant): Race => ({
  title: `BER, ${cores} ${cores > 1 ? 'cores' : 'core'}`,
  cores,
  entrants: [
    theirs(gnuRadio, 'ber', cores * 100_000),
    ours('ber.json, fused', BER, cores, cores * 400_000),
    ours('ber.json, every sample computed', BER, cores, cores * 100_000, NO_FUSE),
    ours('the same job, every sample computed', PLAIN_BER, cores, cores * 120_000, NO_FUSE),
    other,
  ],
});

const races: Race[] = [
  berRace(2, theirs(untunedGnuRadio, 'ber', 50_000)),
  berRace(1, theirs(numPy, 'ber', 45_000)),
  {
    title: 'PSD, 2 cores',
    cores: 2,
    entrants: [
      theirs(gnuRadio, 'psd', 500_000),
      ours('psd.json, every sample computed', PSD, 2, 400_000),
      ours('the same job, every sample computed', PLAIN_PSD, 2, 600_000),
      theirs(untunedGnuRadio, 'psd', 100_000),
      theirs(numPy, 'psd', 150_000),
    ],
  },
  {
    title: 'Blocks made of blocks, 1 core',
    cores: 1,
    entrants: [
      ours('wired by hand, fused', BER, 1, 200_000),
      ours('ofdm-transmitter and ofdm-receiver, fused', pathOf('probes/chains.json'), 1, 200_000),
    ],
  },
];

export const chains: Section = {
  title: 'Whole chains',
  run: async (settings) => [
    `\`ncflow sweep\` with a worker for each core. examples/ber.json (${ebN0Db} dB) has a smoother and redraws its EVA taps for each symbol, ` +
      "and examples/psd.json has a smoother and Welch's overlap. The same job is GNU Radio's, with none of those. " +
      `A spectrum needs every sample, and for the BER \`${NO_FUSE}\` has them all computed.`,
    ...(await runRaces(races, settings)),
  ],
};
