import { analyzeFlowgraph, createLink, runFlowgraph } from '@ncflow/all';
import { createRegistry } from '@ncflow/flowgraph/internal';
import { expect } from 'vitest';
import { decibels, mean, range } from './numbers.js';

/** One scheme on a link, with its spectrum and ACLR measured before EVA and its EVM after. */
export function measuredLink(link, scheme, more = {}) {
  const place = createRegistry().get(scheme.type)?.definition.input === 'subcarriers' ? 'precode' : 'smooth';
  const types = {
    bits: 'bit-source',
    map: 'mapper',
    precode: 'bypass',
    ifft: 'ifft',
    cp: 'cp-insert',
    smooth: 'bypass',
    channel: 'eva-channel',
    demod: 'fft-demod',
    noise: 'bypass',
    equalize: 'equalizer',
    evm: 'evm-sink',
  };
  const chain = Object.fromEntries(Object.entries(types).map(([id, type]) => [id, { type }]));
  const blocks = { ...chain, psd: { type: 'psd-sink' }, aclr: { type: 'aclr-sink' }, [place]: scheme, ...more };
  return { link, blocks, connections: [Object.keys(types), ['smooth', 'psd'], ['smooth', 'aclr']] };
}

/** The mean density in dB over each stretch of eight subcarriers. */
function coarseSpectrum({ frequencyHz, densityDb }, { fftSize, spacingHz }) {
  const stretches = range(Math.floor(fftSize / 8)).map(() => []);
  for (const [i, hertz] of frequencyHz.entries()) {
    // A bin that an edge cuts in two counts half on each side.
    for (const nudge of [-1e-6, 1e-6])
      stretches[Math.floor((hertz / spacingHz + fftSize / 2 + nudge) / 8)]?.push(10 ** (densityDb[i] / 10));
  }
  return stretches.map((densities) => decibels(mean(densities)));
}

/** Simulation and analysis agree on a scheme: within 0.5 dB on the PSD, and 0.2 dB on SINR. */
export async function expectAnalysisMatchesSimulation(spec, scheme, options = {}) {
  const link = createLink(spec);
  const segment = 2 ** Math.ceil(Math.log2(32 * link.fftSize));
  const flowgraph = measuredLink(link, scheme, {
    bits: { type: 'bit-source', symbols: 20_000 },
    psd: { type: 'psd-sink', window: 'kaiser', segment, overlap: 0.75 * segment },
    aclr: { type: 'papr-sink' },
  });
  const quiet = { onWarning: () => {}, ...options };
  const [exact, simulated] = [
    analyzeFlowgraph(flowgraph, quiet).results,
    (await runFlowgraph(flowgraph, quiet)).results,
  ];
  const measured = coarseSpectrum(simulated.psd, link);
  for (const [i, level] of coarseSpectrum(exact.psd, link).entries())
    expect(Math.abs(level - measured[i])).toBeLessThan(0.5);
  if (exact.evm.sinrDb > 250) expect(simulated.evm.sinrDb).toBeGreaterThan(250);
  else expect(Math.abs(exact.evm.sinrDb - simulated.evm.sinrDb)).toBeLessThan(0.2);
}
