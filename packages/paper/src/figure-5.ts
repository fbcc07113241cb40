/** Fig. 5: echoes push the smooth signal's tail into the FFT window. */
import type { Series } from '@ncflow/core';
import { planFlowgraph } from '@ncflow/flowgraph/internal';
import { lowInterference, receiver, schemeLink, throughEva } from '@ncflow/schemes/internal';
import type { Findings } from './claim.js';
import { SHOWN_ORDER, smoothAxes, smoothSignal } from './figure-2.js';
import { LENGTH, LINK, type Setup } from './setup.js';

export async function figure5(setup: Setup): Promise<Findings> {
  const { nodes } = planFlowgraph(schemeLink(LINK, { ...throughEva, ...receiver }));
  const delays = nodes.at(-1)?.stream.blockFading?.delays ?? [];
  const y = (await smoothSignal(lowInterference(SHOWN_ORDER, LENGTH), setup)).y.slice(0, LENGTH - 1);
  const paths = delays
    .filter((_, path) => path % 2 === 0)
    .map((delay): Series => ({ label: `Delay of ${delay} samples`, x: y.map((_, u) => u + delay), y }));
  const [cp, domain] = [LINK.cpAt(0), [1e-6, 10] as const];
  const window: Series = { label: 'Start of the FFT window', x: [cp, cp], y: domain, style: 'reference' };
  return {
    sections: [
      {
        name: 'fig5',
        heading: 'Fig. 5: the smooth signal under multipath',
        text: 'Every second path of EVA, without its attenuation and without noise. Only what passes the start of the FFT window interferes.',
        chart: {
          title: `Echoes of the smooth signal, N = ${SHOWN_ORDER}, L = ${LENGTH}`,
          x: smoothAxes.x,
          y: { ...smoothAxes.y, scale: 'log', domain },
          series: [...paths, window],
        },
      },
    ],
    claims: [],
  };
}
