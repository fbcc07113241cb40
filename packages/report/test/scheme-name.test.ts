import { defineBlock, firFilter, gain } from '@ncflow/all';
import { planFlowgraph } from '@ncflow/flowgraph/internal';
import { schemeBefore } from '@ncflow/report/draw';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { smallLink } from '#testing';

test('a scheme made of built-in blocks goes by its own name, and its filter states its cost', () => {
  const own = defineBlock({
    type: 'own',
    input: 'samples',
    output: 'samples',
    scheme: { name: 'My filter' },
    compose: () => pipe(firFilter({ taps: [1, 0, 1] }), gain({ db: -6 })),
  });
  const blocks = {
    bits: { type: 'bit-source' },
    tx: { type: 'ofdm-transmitter', scheme: 'own' },
    psd: { type: 'psd-sink' },
  };
  const { nodes } = planFlowgraph({ link: smallLink, blocks, connections: [['bits', 'tx', 'psd']] }, { blocks: [own] });
  expect(schemeBefore('psd', nodes)).toBe('My filter');
  // Two complex taps on 64 + 12 samples.
  expect(nodes.find(({ definition }) => definition.type === 'fir-filter').operations).toBe(2 * 4 * 76);
});
