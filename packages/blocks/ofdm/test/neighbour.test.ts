import { runSweep } from '@ncflow/all';
import { expect, test } from 'vitest';
import { example, reference } from '#testing';

const flowgraph = example('neighbour');
/** The model counts only what the neighbour leaves. This drowns what a filter does to our own symbols. */
const LOUDER_DB = 60;

function channelFilter(gap) {
  const [passbandHz, stopbandHz] = [128 * 15e3, (128 + gap) * 15e3];
  return { type: 'fir-filter', passbandHz, stopbandHz, attenuationDb: 100, removeDelay: true };
}

test.each(reference('neighbour'))(
  'beside $scheme.type, gap $gap, delay $delay, taper $taper, filter $isFiltered: within 1 dB of the model',
  async ({ scheme, gap, delay, taper, isFiltered, sirDb }) => {
    const definitions = structuredClone(flowgraph.definitions);
    definitions['late-neighbour'].blocks.late.samples = delay;
    const blocks = {
      bits: { type: 'bit-source', symbols: 300 },
      tx: { type: 'ofdm-transmitter' },
      other: { type: 'bit-source', symbols: 300 },
      neighbour: { type: 'late-neighbour', scheme, guardHz: gap * 15e3, strongerDb: 30 + LOUDER_DB },
      air: { type: 'add' },
      filter: isFiltered ? channelFilter(gap) : { type: 'bypass' },
      demod: { type: 'fft-demod', taper },
      evm: { type: 'evm-sink' },
    };
    const connections = [
      ['bits', 'tx', 'air', 'filter', 'demod', 'evm'],
      ['other', 'neighbour', 'air.other'],
    ];
    const warnings = [];
    // A sweep, like the model, leaves out the first and last symbols.
    const { points } = await runSweep(
      { link: 'paper', definitions, blocks, connections },
      { workers: 1, onWarning: (warning) => warnings.push(warning) },
    );
    expect(Math.abs(points[0].results.evm.sinrDb + LOUDER_DB - sirDb)).toBeLessThan(1);
    expect(warnings).toEqual([]);
  },
);
