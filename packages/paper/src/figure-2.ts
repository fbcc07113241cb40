/** Fig. 2: where the smooth signal lies in a symbol. */
import type { Series } from '@ncflow/core';
import { runFlowgraph } from '@ncflow/flowgraph';
import { fullLength, lowInterference, type Scheme, schemeLink, schemeSettings } from '@ncflow/schemes/internal';
import type { ScopeResult } from '@ncflow/sinks';
import type { Findings } from './claim.js';
import { LENGTH, LINK, type Setup } from './setup.js';

export const SHOWN_ORDER = 2;

/** The magnitude of the smooth signal over one symbol, with the data's RMS as 1. */
export async function smoothSignal(scheme: Scheme, { seed, onWarning }: Setup): Promise<Series> {
  const scope = { type: 'scope-sink', symbol: 2, before: 0, after: LINK.sampleCount(0, 1) };
  const set = { ...schemeSettings(scheme), seed, 'bits.symbols': 3 };
  const { results } = await runFlowgraph<{ scope: Required<ScopeResult> }>(schemeLink(LINK, { scope }), {
    set,
    onWarning,
  });
  const { sample, smooth } = results.scope;
  const rms = Math.sqrt(LINK.carriers.length / LINK.fftSize);
  return { label: scheme.label, x: sample, y: smooth.re.map((re, i) => Math.hypot(re, smooth.im[i]) / rms) };
}

export const smoothAxes = {
  x: { label: 'Time from the start of the CP', unit: 'samples' },
  y: { label: 'Magnitude over the RMS of the data' },
} as const;

const energy = (values: readonly number[]): number => values.reduce((sum, value) => sum + value ** 2, 0);

export async function figure2(setup: Setup): Promise<Findings> {
  const whole = await smoothSignal(fullLength(SHOWN_ORDER), setup);
  const front = await smoothSignal(lowInterference(SHOWN_ORDER, LENGTH), setup);
  const y = { ...smoothAxes.y, scale: 'log', domain: [1e-4, 10] } as const;
  return {
    sections: [
      {
        name: 'fig2',
        heading: 'Fig. 2: where the smooth signal lies',
        text: 'One symbol. At full length the smooth signal covers all of it, and otherwise only its front.',
        chart: { title: `The smooth signal, N = ${SHOWN_ORDER}`, x: smoothAxes.x, y, series: [whole, front] },
      },
    ],
    claims: [
      {
        source: '§3, Fig. 2',
        statement: 'The smooth signal lies only at the front of a symbol',
        measure: 'Share of its energy after the CP',
        unit: '%',
        atMost: 0.01,
        evidence: [{ label: `L = ${LENGTH}`, value: (100 * energy(front.y.slice(LINK.cpAt(0)))) / energy(front.y) }],
      },
    ],
  };
}
