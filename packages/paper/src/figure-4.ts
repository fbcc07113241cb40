/** Fig. 4: the exact spectrum against the simulated one, and how fast it falls. */
import { analyzeFlowgraph } from '@ncflow/flowgraph';
import { lowInterference, psdChart, psdSeries, schemeLink, schemeSettings } from '@ncflow/schemes/internal';
import type { PsdResult } from '@ncflow/sinks';
import type { Findings } from './claim.js';
import { farthest, LENGTH, LINK, type Setup } from './setup.js';
import { levelDb, type Spectra, toPsd } from './spectra.js';

const BAND = 32;
/** From one band past the edge of the used subcarriers, to Nyquist. */
const BAND_STARTS = Array.from({ length: 27 }, (_, i) => 160 + BAND * i);

/** The p of f^−p over an octave that is clear of both the band's edge and the aliases near Nyquist. */
export const rollOffExponent = (psd: PsdResult): number =>
  (levelDb(psd, 320, 352) - levelDb(psd, 640, 704)) / (10 * Math.log10(2));

export function figure4(spectra: Spectra, { budget, onWarning }: Setup): Findings {
  const curves = budget.spectrumOrders.map((order) => {
    const scheme = lowInterference(order, LENGTH);
    const options = { set: schemeSettings(scheme), onWarning };
    const exact = analyzeFlowgraph<{ psd: PsdResult }>(schemeLink(LINK, toPsd), options).results.psd;
    return { order, label: `N = ${order}`, exact, simulated: spectra(scheme) };
  });
  const series = [
    ...curves.map(({ label, simulated }) => psdSeries(`N-continuous smoother, ${label}`, simulated)),
    ...curves.map(({ label, exact }) => psdSeries(`Exact, ${label}`, exact, 'reference')),
  ];
  return {
    sections: [
      {
        name: 'fig4',
        heading: 'Fig. 4: analysis against simulation of the PSD',
        text: "The exact curves are (18) and (19) with the expectation carried out, averaged over each subcarrier spacing. Welch's estimate also holds the leakage of its own Hann window. Towards the Nyquist frequency the sampled signal's aliases add for even N and cancel for odd N.",
        chart: psdChart(`Simulated and exact PSD, L = ${LENGTH}`, series),
      },
    ],
    claims: [
      {
        source: '§1, §4.1',
        statement: 'With N continuous derivatives, sidelobes fall as f^−(N+2), and so the PSD as f^−(2N+4)',
        measure: `Exact exponent from 5 to 10 MHz at L = ${LENGTH}, less 2N + 4`,
        atLeast: -1,
        atMost: 1,
        evidence: curves.map(({ order, label, exact }) => ({ label, value: rollOffExponent(exact) - 2 * order - 4 })),
      },
      {
        source: '§4.1, Fig. 4',
        statement: 'The simulated PSD matches the analysis',
        measure: `Largest gap in bands of ${BAND} subcarriers, from 2.4 MHz out`,
        unit: 'dB',
        atMost: 1,
        evidence: curves.map(({ label, exact, simulated }) => ({
          label,
          value: farthest(BAND_STARTS.map((at) => levelDb(simulated, at, at + BAND) - levelDb(exact, at, at + BAND))),
        })),
      },
    ],
  };
}
