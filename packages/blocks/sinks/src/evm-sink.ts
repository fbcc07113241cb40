/**
 * SINR = Σ |H x|² / Σ |r − H x|², with x the points that were sent and H the channel. EVM is its inverse root.
 * After the equaliser each error is weighed by |H|², which gives the same: unweighted, its mean in fading is infinite.
 * H is the receiver's estimate where there is one, so its error counts too. Pilots are left out.
 *
 *     const { evmPercent, sinrDb } = await lastValueFrom(samples.pipe(fftDemod(), equalizer(), evmSink()));
 */
import { type Chart, defineBlock, type Link } from '@ncflow/core/kit';
import { divide } from '@ncflow/dsp';
import { withoutPilots } from '@ncflow/link';
import { refuse } from '@ncflow/validation';
import { addTallies } from './add-tallies.js';
import { LIMIT_DB, ratioDb, sum } from './decibels.js';

/** What `evm-sink` gives: how far the points lie from those that were sent. */
export interface EvmResult {
  readonly evmPercent: number;
  readonly sinrDb: number;
  /** Only from analysis: the paper's (24), which also counts the interference that misses the used subcarriers. */
  readonly paperSinrDb?: number;
  /** The index k of each subcarrier with data, and its own figures. */
  readonly subcarriers: readonly number[];
  readonly subcarrierEvmPercent: readonly number[];
  readonly subcarrierSinrDb: readonly number[];
  /** The first points received, as re, im, re, im… Analysis has none. */
  readonly constellation: readonly number[];
}

export interface EvmTally {
  /** Summed for each subcarrier. */
  readonly powers: { readonly signal: readonly number[]; readonly error: readonly number[] };
  readonly constellation: readonly number[];
}

const KEPT_VALUES = 2 * 4096;
const percent = (sinrDb: number): number => (sinrDb < LIMIT_DB ? 100 * 10 ** (-sinrDb / 20) : 0);

function charts({ subcarriers, subcarrierSinrDb, constellation }: EvmResult): Chart[] {
  const y = subcarrierSinrDb.map((level) => (level < LIMIT_DB ? level : Number.NaN));
  const sinr: Chart = {
    title: 'SINR by subcarrier',
    x: { label: 'Subcarrier' },
    y: { label: 'SINR', unit: 'dB' },
    series: [{ label: 'SINR', x: subcarriers, y }],
  };
  if (constellation.length === 0) return [sinr];
  const [re, im] = [0, 1].map((part) => constellation.filter((_, i) => i % 2 === part));
  const domain = [-1.6, 1.6] as const;
  const series = [{ label: 'Received points', x: re, y: im, style: 'scatter' as const }];
  return [
    sinr,
    { title: 'Constellation', x: { label: 'In phase', domain }, y: { label: 'Quadrature', domain }, series },
  ];
}

export const evmSink = defineBlock({
  type: 'evm-sink',
  description:
    'Measures EVM and SINR against the points that were sent, overall and on each subcarrier, and draws the constellation.',
  input: 'subcarriers',
  needs: ['points'],
  create(_, { link, stream }) {
    const count = link.carriers.length;
    const [signal, error] = [new Float64Array(count), new Float64Array(count)];
    const constellation: number[] = [];
    return {
      process({ data, tags }) {
        const [sent, response] = [tags.points as Float64Array, tags.estimate ?? tags.response];
        const equalized =
          response && !stream.isEqualized ? divide(data, response, new Float64Array(data.length)) : data;
        for (let i = 0, k = 0; i < data.length; i += 2, k = k + 1 < count ? k + 1 : 0) {
          const weight = response ? response[i] ** 2 + response[i + 1] ** 2 : 1;
          signal[k] += weight * (sent[i] ** 2 + sent[i + 1] ** 2);
          error[k] += weight * ((equalized[i] - sent[i]) ** 2 + (equalized[i + 1] - sent[i + 1]) ** 2);
        }
        constellation.push(...data.subarray(0, KEPT_VALUES - constellation.length));
      },
      flush: (): EvmTally => ({ powers: { signal: Array.from(signal), error: Array.from(error) }, constellation }),
    };
  },
  merge: (a, b) => ({
    powers: addTallies(a.powers, b.powers),
    constellation: [...a.constellation, ...b.constellation].slice(0, KEPT_VALUES),
  }),
  result({ powers, constellation }, _, stream): EvmResult {
    const link = stream.link as Link;
    const [signal, error] = [powers.signal, powers.error].map((each) => withoutPilots(each, link));
    if (sum(signal) === 0) refuse('no points reached it, so there is no error to measure.');
    const sinrDb = ratioDb(sum(signal), sum(error));
    const subcarrierSinrDb = signal.map((power, k) => ratioDb(power, error[k]));
    const subcarriers = [...link.dataCarriers];
    return {
      evmPercent: percent(sinrDb),
      sinrDb,
      subcarriers,
      subcarrierEvmPercent: subcarrierSinrDb.map(percent),
      subcarrierSinrDb,
      constellation: withoutPilots(constellation, link, 2),
    };
  },
  figures: { sinrDb: { label: 'SINR', unit: 'dB' }, evmPercent: { label: 'EVM', unit: '%' } },
  charts,
});
