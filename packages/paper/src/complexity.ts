/** Table I for any link, beside what ncflow's own blocks count and take. */
import { type OperationCount, type PaperCounts, paperCounts } from '@ncflow/analysis';
import { createLink, type Link, type LinkSpec } from '@ncflow/core';
import type { FlowgraphOptions } from '@ncflow/flowgraph';
import { type Plan, planFlowgraph } from '@ncflow/flowgraph/internal';
import type { Table } from '@ncflow/report/internal';
import {
  fullLength,
  lowInterference,
  precoder,
  receiver,
  type Scheme,
  schemeLink,
  schemeSettings,
  withRecovery,
} from '@ncflow/schemes/internal';
import { timeBlocks } from './time-blocks.js';

export interface ComplexityOptions extends Pick<FlowgraphOptions, 'onWarning'> {
  readonly order: number;
  /** By default, the shortest CP. */
  readonly length?: number;
  readonly iterations: number;
  /** How many samples to time each scheme on. */
  readonly samples?: number;
}

/** For one symbol. */
export interface Cost {
  readonly paper: OperationCount;
  /** Real multiplications, as the block states them. */
  readonly operations: number;
  readonly microseconds: number;
}

const LABELS = {
  precoder: 'N-continuous precoder',
  fullLength: 'N-continuous smoother, full length',
  lowInterference: 'N-continuous smoother',
  recovery: 'Recovery, for the first two',
  ifft: 'IFFT',
  fft: 'FFT',
} as const;
export type Part = keyof typeof LABELS;

export interface Complexity {
  readonly link: Link;
  readonly order: number;
  readonly length: number;
  readonly iterations: number;
  readonly costs: Readonly<Record<Part, Cost>>;
}

export async function measureComplexity(spec: LinkSpec, options: ComplexityOptions): Promise<Complexity> {
  const link = createLink(spec);
  const { order, length = Math.min(...link.cpPattern), iterations, samples = 2 ** 23, onWarning } = options;
  const flowgraph = schemeLink(link, { demod: { type: 'fft-demod' }, ...receiver });
  const symbols = Math.min(2 ** 15, Math.ceil(samples / link.fftSize));
  const planFor = (scheme: Scheme): Plan =>
    planFlowgraph(flowgraph, { set: { ...schemeSettings(scheme), 'bits.symbols': symbols }, onWarning });
  const plans = [withRecovery(precoder(order), iterations), fullLength(order), lowInterference(order, length)].map(
    planFor,
  );
  const counts = paperCounts(link, { order, length, iterations });

  async function measure(plan: Plan): Promise<(id: string, row: keyof PaperCounts) => Cost> {
    const { byId } = await timeBlocks(plan);
    return (id, row) => ({
      paper: counts[row],
      operations: plan.nodes.find((node) => node.id === id)?.operations as number,
      microseconds: byId.get(id) as number,
    });
  }
  const [precoded, full, low] = [await measure(plans[0]), await measure(plans[1]), await measure(plans[2])];
  const costs = {
    precoder: precoded('precode', 'precoder'),
    fullLength: full('smooth', 'fullLength'),
    lowInterference: low('smooth', 'lowInterference'),
    recovery: precoded('recover', 'recovery'),
    ifft: low('ifft', 'transform'),
    fft: low('demod', 'transform'),
  };
  return { link, order, length, iterations, costs };
}

export function complexityTable({ costs }: Complexity): Table {
  return {
    columns: ['For one symbol', 'Table I', '§4.2 mult.', '§4.2 add.', 'ncflow mult.', 'ncflow µs'],
    rows: Object.entries(LABELS).map(([part, label]) => {
      const { paper, operations, microseconds } = costs[part as Part];
      const { multiplications = null, additions = null } = paper.text ?? {};
      return [label, paper.table, multiplications, additions, operations, Number(microseconds.toPrecision(2))];
    }),
  };
}
