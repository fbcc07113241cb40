/** Fig. 6: SINR in EVA, by analysis and by simulation. */
import type { Series } from '@ncflow/core';
import { analyzeFlowgraph } from '@ncflow/flowgraph';
import type { Section } from '@ncflow/report/internal';
import {
  alongside,
  fullLength,
  lowInterference,
  precoder,
  type Scheme,
  schemeLink,
  schemeSettings,
  throughEva,
  throughNoisyEva,
} from '@ncflow/schemes/internal';
import type { EvmResult } from '@ncflow/sinks';
import type { Claim, Evidence, Findings } from './claim.js';
import { farthest, forEachScheme, LINK, longLengths, type Setup, simulate, untracked } from './setup.js';

const SNR_DB = [0, 10, 20, 30, 40, 50];
const JUDGED_SNR_DB = 30;

/** SINR in dB at each of `SNR_DB`. */
interface Curve {
  readonly label: string;
  readonly simulated: readonly number[];
  readonly exact: readonly number[];
  readonly paper: readonly number[];
}

interface Family {
  readonly order: number;
  readonly conventional: readonly Curve[];
  readonly low: readonly (Curve & { readonly length: number })[];
}

function analyze(scheme: Scheme, { onWarning }: Setup): Pick<Curve, 'exact' | 'paper'> {
  const branches = SNR_DB.map((snrDb) => ({
    [`noise${snrDb}`]: { type: 'awgn', snrDb },
    [`evm${snrDb}`]: { type: 'evm-sink' },
  }));
  const options = { set: schemeSettings(scheme), onWarning };
  const { results } = analyzeFlowgraph<Record<string, Required<EvmResult>>>(
    schemeLink(LINK, throughEva, branches),
    options,
  );
  const points = SNR_DB.map((snrDb) => results[`evm${snrDb}`]);
  return { exact: points.map(({ sinrDb }) => sinrDb), paper: points.map(({ paperSinrDb }) => paperSinrDb) };
}

function section({ order, conventional, low }: Family): Section {
  const line = (label: string, y: readonly number[], style: Series['style']): Series => ({
    label,
    x: SNR_DB,
    y,
    style,
  });
  const series = [
    ...[...conventional, ...low].map(({ label, simulated }) => line(label, simulated, 'points')),
    line(`Exact: ${conventional[0].label}`, conventional[0].exact, 'reference'),
    ...low.flatMap(({ length, exact, paper }) => [
      line(`Exact: L = ${length}`, exact, 'reference'),
      line(`(24): L = ${length}`, paper, 'reference'),
    ]),
  ];
  const [x, y] = ['SNR', 'SINR'].map((label) => ({ label, unit: 'dB' }));
  return { name: `fig6-n${order}`, chart: { title: `SINR in EVA, N = ${order}`, x, y, series } };
}

function claims(families: readonly Family[]): Claim[] {
  const judged = ({ exact }: Curve): number => exact[SNR_DB.indexOf(JUDGED_SNR_DB)];
  const forEachLow = (value: (curve: Curve, family: Family) => number): Evidence[] =>
    families.flatMap((family) =>
      family.low.map((curve) => ({ label: `N = ${family.order}, L = ${curve.length}`, value: value(curve, family) })),
    );
  const common = { source: '§4.3, Fig. 6', unit: 'dB' };
  return [
    {
      ...common,
      statement: 'The SINR of (24) matches simulation',
      measure: `Largest gap, at SNRs up to ${SNR_DB.at(-1)} dB`,
      atMost: 0.5,
      evidence: forEachLow(({ paper, simulated }) => farthest(paper.map((level, i) => level - simulated[i]))),
    },
    {
      ...common,
      statement: 'The SNR loss of the N-continuous smoother is negligible, even with a longer smooth signal',
      measure: `Exact loss at an SNR of ${JUDGED_SNR_DB} dB`,
      atMost: 0.5,
      evidence: forEachLow((curve) => JUDGED_SNR_DB - judged(curve)),
    },
    {
      ...common,
      statement: 'Its SINR is much better than that of the precoder and the full-length smoother',
      measure: `Exact gain at an SNR of ${JUDGED_SNR_DB} dB`,
      atLeast: 6,
      evidence: forEachLow((curve, { conventional }) => judged(curve) - Math.max(...conventional.map(judged))),
    },
  ];
}

export async function figure6(setup: Setup): Promise<Findings> {
  const { mainOrders: orders, symbols } = setup.budget;
  const lengths = longLengths(setup.budget);
  const schemes = orders.flatMap((order) => [
    precoder(order),
    fullLength(order),
    ...lengths.map((L) => lowInterference(order, L)),
  ]);
  const [resultsOf, analysed] = await alongside(
    (controls) =>
      simulate<{ evm: EvmResult }>(
        '3/4 SINR',
        schemes,
        { ...throughNoisyEva, evm: { type: 'evm-sink' } },
        { vary: { 'noise.snrDb': SNR_DB }, maxSymbols: symbols.sinr },
        { ...setup, ...controls },
      ),
    () => forEachScheme(schemes, (scheme) => analyze(scheme, setup)),
    setup.track ?? untracked,
  );
  const curveOf = (scheme: Scheme): Curve => ({
    label: scheme.label,
    simulated: resultsOf(scheme).map(({ evm }) => evm.sinrDb),
    ...analysed(scheme),
  });
  const families = orders.map((order) => ({
    order,
    conventional: [precoder(order), fullLength(order)].map(curveOf),
    low: lengths.map((length) => ({ length, ...curveOf(lowInterference(order, length)) })),
  }));
  const intro = {
    name: 'fig6',
    heading: 'Fig. 6: SINR in EVA',
    text: `Markers are simulated, on ${symbols.sinr} symbols. The exact curves count the interference on the used subcarriers, and (24) all of it in the FFT window. SNR is per used subcarrier.`,
  };
  return { sections: [intro, ...families.map(section)], claims: claims(families) };
}
