/** Fig. 8: bit error rates in EVA over N and L, with and without recovery. */
import type { Series } from '@ncflow/core';
import type { Section } from '@ncflow/report/internal';
import {
  fullLength,
  ITERATIONS,
  lowInterference,
  plain,
  precoder,
  receiver,
  type Scheme,
  throughNoisyEva,
  withRecovery,
} from '@ncflow/schemes/internal';
import type { BerResult } from '@ncflow/sinks';
import type { Claim, Evidence, Findings } from './claim.js';
import { type Budget, LENGTH, longLengths, type Setup, simulate } from './setup.js';
import { schemesOfOrder } from './spectra.js';

const EB_N0_DB = [0, 5, 10, 15, 20, 25, 30, 35, 40];
const JUDGED_DB = 30;
/** In Rayleigh fading the BER is inverse to Eb/N0, so this ratio is worth 1 dB. */
const SLIGHT = 1.26;
/** A point stops once it is surer than plain OFDM gets at `JUDGED_DB` in a full run: within 0.1 dB of Eb/N0. */
const WIDTH = 0.05;

function claims(ber: (scheme: Scheme) => number, { mainOrders: orders, lengths }: Budget): Claim[] {
  const [lowest, highest] = [Math.min(...orders), Math.max(...orders)];
  const ratios = (chosen: readonly number[], baseline: (order: number) => Scheme): Evidence[] =>
    orders.flatMap((order) =>
      chosen.map((length) => ({
        label: `N = ${order}, L = ${length}`,
        value: ber(lowInterference(order, length)) / ber(baseline(order)),
      })),
    );
  const at = `at an Eb/N0 of ${JUDGED_DB} dB`;
  return [
    {
      source: '§5, Fig. 8',
      statement: 'The BER of the precoder and the full-length smoother grows markedly with N',
      measure: `BER at N = ${highest} over that at N = ${lowest}, ${at}`,
      atLeast: 2,
      evidence: [precoder, fullLength].map((family) => ({
        label: family(lowest).label,
        value: ber(family(highest)) / ber(family(lowest)),
      })),
    },
    {
      source: 'abstract, §5, Fig. 8',
      statement: 'The N-continuous smoother degrades the BER negligibly',
      measure: `BER over plain OFDM's, ${at} (${SLIGHT} is worth 1 dB)`,
      atMost: SLIGHT,
      evidence: ratios([LENGTH], () => plain),
    },
    {
      source: '§4.3, §5, Fig. 8',
      statement: 'Even a longer smooth signal is only slightly worse than the precoder with recovery',
      measure: `BER over that of the precoder with ${ITERATIONS} iterations, ${at}`,
      atMost: SLIGHT,
      evidence: ratios(lengths.slice(-1), (order) => withRecovery(precoder(order), ITERATIONS)),
    },
  ];
}

export async function figure8(setup: Setup): Promise<Findings> {
  const { mainOrders: orders, symbols } = setup.budget;
  const schemesAt = (order: number): Scheme[] => [
    ...schemesOfOrder(order, longLengths(setup.budget)),
    ...[precoder, fullLength].map((family) => withRecovery(family(order), ITERATIONS)),
  ];
  const chain = { ...throughNoisyEva, ...receiver };
  const resultsOf = await simulate<{ ber: BerResult }>(
    '4/4 Bit errors',
    orders.flatMap(schemesAt),
    chain,
    { vary: { 'noise.ebN0Db': EB_N0_DB }, maxSymbols: symbols.ber, maxWidth: WIDTH },
    setup,
  );
  function seriesOf(scheme: Scheme): Series {
    const points = resultsOf(scheme).map(({ ber }) => ber);
    const [y, intervals] = [points.map(({ ber }) => ber), points.map(({ interval }) => interval)];
    return { label: scheme.label, x: EB_N0_DB, y, intervals, style: 'points' };
  }
  const intro = {
    name: 'fig8',
    heading: 'Fig. 8: BER in EVA',
    text: `${symbols.ber} symbols a point, or until its 95% interval is ${100 * WIDTH}% of its BER. All schemes get the same bits, channels and noise. The channel is drawn anew for each symbol, and is known to a zero-forcing receiver. Recovery makes ${ITERATIONS} iterations. Eb/N0 is per used subcarrier, without the CP.`,
  };
  const charts = orders.map(
    (order): Section => ({
      name: `fig8-n${order}`,
      chart: {
        title: `BER of 16-QAM in EVA, N = ${order}`,
        x: { label: 'Eb/N0', unit: 'dB' },
        y: { label: 'BER', scale: 'log' },
        series: schemesAt(order).map(seriesOf),
      },
    }),
  );
  // Error floors stop early, and a claim quotes their ratio, so that one point of theirs takes all the symbols.
  const floorsOf = await simulate<{ ber: BerResult }>(
    '4/4 Error floors',
    orders.flatMap((order) => [precoder(order), fullLength(order)]),
    chain,
    { vary: { 'noise.ebN0Db': [JUDGED_DB] }, maxSymbols: symbols.ber },
    setup,
  );
  const judgedBer = (scheme: Scheme): number =>
    (floorsOf(scheme)[0] ?? resultsOf(scheme)[EB_N0_DB.indexOf(JUDGED_DB)]).ber.ber;
  return { sections: [intro, ...charts], claims: claims(judgedBer, setup.budget) };
}
