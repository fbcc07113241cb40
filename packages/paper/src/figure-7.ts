/** Fig. 7: spectra over N and L. */
import type { Section } from '@ncflow/report/internal';
import type { Scheme } from '@ncflow/schemes/internal';
import { BAND_EDGE, fullLength, lowInterference, precoder, psdChart, psdSeries } from '@ncflow/schemes/internal';
import type { Claim, Findings } from './claim.js';
import { type Budget, LENGTH, type Setup } from './setup.js';
import { type Spectra, schemesOfOrder, suppressionDb } from './spectra.js';

const smallestStep = (values: readonly number[]): number =>
  Math.min(...values.slice(1).map((value, i) => value - values[i]));

function claims(aclr: (scheme: Scheme) => number, { spectrumOrders: orders, mainOrders, lengths }: Budget): Claim[] {
  const families = [precoder, fullLength, (order: number): Scheme => lowInterference(order, LENGTH)];
  const shortfall = (order: number, length: number): number =>
    aclr(precoder(order)) - aclr(lowInterference(order, length));
  return [
    {
      source: '§5, Fig. 7',
      statement: 'Suppression improves with N in all three schemes',
      measure: 'Smallest gain in ACLR from one N to the next',
      unit: 'dB',
      atLeast: 1,
      evidence: families.map((family) => ({
        label: family(0).label,
        value: smallestStep(orders.map((order) => aclr(family(order)))),
      })),
    },
    {
      source: 'abstract, §5, Fig. 7',
      statement: `The N-continuous smoother suppresses sidelobes as well as the precoder, as with L = ${LENGTH}`,
      measure: "ACLR short of the precoder's",
      unit: 'dB',
      atMost: 1,
      evidence: orders.map((order) => ({ label: `N = ${order}`, value: shortfall(order, LENGTH) })),
    },
    {
      source: '§4.1, §5, Fig. 7',
      statement: 'A longer smooth signal gives a steeper roll-off',
      measure: 'Gain in ACLR from one L to the next',
      unit: 'dB',
      atLeast: 0.5,
      evidence: mainOrders.flatMap((order) =>
        lengths.slice(1).map((length, i) => ({
          label: `N = ${order}, L = ${lengths[i]} to ${length}`,
          value: shortfall(order, lengths[i]) - shortfall(order, length),
        })),
      ),
    },
  ];
}

export function figure7(spectra: Spectra, { budget }: Setup): Findings {
  const { spectrumOrders: orders, lengths } = budget;
  const aclr = (scheme: Scheme): number => suppressionDb(spectra(scheme));
  const columns = orders.map((order) => schemesOfOrder(order, lengths));
  const summary: Section = {
    name: 'fig7-aclr',
    heading: 'Fig. 7: PSD over N and L',
    text: "What Welch's method converges on with a Hann window of 2048 samples: the exact spectrum, blurred by that window. The table gives the ACLR of these spectra in dB, for bands of 3.84 MHz that lie 5 MHz apart.",
    table: {
      columns: ['Scheme', ...orders.map((order) => `N = ${order}`)],
      rows: columns[0].map(({ label }, row) => [
        label,
        ...columns.map((schemes) => Number(aclr(schemes[row]).toFixed(1))),
      ]),
    },
  };
  const charts = orders.map((order, i) => ({
    name: `fig7-n${order}`,
    chart: {
      ...psdChart(
        `PSD, N = ${order}`,
        columns[i].map((scheme) => psdSeries(scheme.label, spectra(scheme))),
      ),
      zoom: BAND_EDGE,
    },
  }));
  return { sections: [summary, ...charts], claims: claims(aclr, budget) };
}
