import type { BlockEntry } from '@ncflow/all';
import type { DemoFlags } from '@ncflow/command';

/** For each scheme by name, the blocks that it swaps into the flowgraph. */
export function schemesFor({ orders, lengths }: DemoFlags): Record<string, Record<string, BlockEntry>> {
  const schemes = new Map<string, Record<string, BlockEntry>>([['Plain OFDM', {}]]);
  for (const order of orders) {
    const precoder = { 'tx.scheme': { type: 'nc-precoder', order } };
    schemes.set(`N-continuous precoder, N = ${order}`, precoder);
    // At full length the smoother makes the precoder's very waveform, and a sweep runs equal points once.
    schemes.set(`N-continuous smoother, N = ${order}, full length`, precoder);
    schemes.set(`N-continuous precoder, N = ${order}, with recovery`, {
      ...precoder,
      recover: { type: 'nc-recovery', iterations: 8 },
    });
    for (const length of lengths) {
      schemes.set(`N-continuous smoother, N = ${order}, L = ${length}`, {
        'tx.scheme': { type: 'td-smoother', order, length },
      });
    }
  }
  schemes.set('Optimal smoother', { 'tx.scheme': { type: 'optimal-smoother' } });
  return Object.fromEntries(schemes);
}
