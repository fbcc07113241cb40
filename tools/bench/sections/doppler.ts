import { ncflowRun, pathOf } from '../ncflow.js';
import { gnuRadio } from '../peers.js';
import { type Race, runRaces } from '../race.js';
import type { Section } from '../section.js';

const FLOWGRAPH = pathOf('probes/doppler.json');

const race = (title: string, fractionalDelays: boolean, symbols: number): Race => ({
  title,
  cores: 1,
  entrants: [
    { name: gnuRadio.name, symbols: 600, program: (count) => gnuRadio.program('doppler', count) },
    {
      name: 'ncflow, every sample computed',
      symbols,
      program: (count) => ncflowRun(FLOWGRAPH, count, '--set', `channel.fractionalDelays=${fractionalDelays}`),
    },
  ],
});

export const doppler: Section = {
  title: 'EVA at 70 Hz',
  run: async (settings) => [
    "ncflow runs a transmitter, `tdl-channel` and a receiver. GNU Radio runs a transmitter and `selective_fading_model`, with 8 sinusoids to ncflow's 128, and always with fractional delays.",
    ...(await runRaces(
      [race('Whole-sample delays', false, 60_000), race('Fractional delays', true, 30_000)],
      settings,
    )),
  ],
};
