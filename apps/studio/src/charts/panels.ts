/** Which charts the results make: the sinks' own, with exact and pinned curves laid over them. */
import type { Chart, Series } from '@ncflow/core';
import { PLAIN, references, seriesIn } from '@ncflow/report/draw';
import type { Live } from '../engine/use-live.js';
import { EXACT } from './looks.js';
import type { Pin } from './use-pins.js';

export interface Panel {
  readonly name: string;
  readonly chart: Chart;
  readonly role: 'mask' | 'spectrum' | 'waveform' | 'errors' | 'cloud' | 'other';
  /** The curve that a pin keeps. */
  readonly lead?: Series;
  readonly pinned?: readonly Series[];
}

const roles: readonly Panel['role'][] = ['mask', 'spectrum', 'waveform', 'errors', 'cloud', 'other'];
const ROLES_BY_TYPE = new Map<string, Panel['role']>([
  ['conformance-sink', 'mask'],
  ['scope-sink', 'waveform'],
]);

const exactChart = ({ exact }: Live, id: string, index: number): Chart | undefined =>
  exact.find((reading) => reading.id === id)?.charts[index];

const asExact = (series: readonly Series[], label: string): Series[] =>
  series.slice(0, 1).map((curve) => ({ ...curve, label, style: 'reference' }));

/** All spectra share a chart. */
function spectrumPanel(live: Live): Panel[] {
  const sinks = live.simulated.filter(({ type }) => type === 'psd-sink');
  if (sinks.length === 0) return [];
  const [chart] = sinks[0].charts;
  const spectra = sinks.map(({ id, scheme, name, charts }) => {
    const [series, exact] = [seriesIn(chart.x.unit, charts[0]), exactChart(live, id, 0)];
    const curve = { ...series[0], label: sinks.length > 1 ? name : (scheme ?? name) };
    const twins = asExact(exact ? seriesIn(chart.x.unit, exact) : [], sinks.length > 1 ? `${EXACT} (${name})` : EXACT);
    return { name, series, curve, twins, isPlain: scheme === PLAIN };
  });
  const { curve, twins } = spectra.find(({ isPlain }) => !isPlain) ?? spectra[0];
  const series = [
    ...spectra.map((each) => each.curve),
    ...spectra.flatMap((each) => each.twins),
    ...references(spectra.filter(({ series }) => series.length > 1)),
  ];
  return [{ name: sinks[0].id, role: 'spectrum', chart: { ...chart, series }, lead: twins[0] ?? curve }];
}

function sinkPanels(live: Live): Panel[] {
  return live.simulated.flatMap(({ id, type, scheme, charts }) =>
    charts.flatMap((chart, index): Panel[] => {
      const name = index ? `${id}-${index + 1}` : id;
      // The first two draw only what the figures above the charts say.
      if (type === 'ber-sink' || type === 'aclr-sink' || type === 'psd-sink') return [];
      if (chart.series[0].style === 'scatter') return [{ name, chart, role: 'cloud' }];
      const [measured, ...rest] = chart.series;
      const label = scheme && rest.every((other) => other.label !== scheme) ? scheme : measured.label;
      const series = [{ ...measured, label }, ...asExact(exactChart(live, id, index)?.series ?? [], EXACT), ...rest];
      return [{ name, chart: { ...chart, series }, role: ROLES_BY_TYPE.get(type) ?? 'other' }];
    }),
  );
}

function curvePanel({ curve, curveOf, simulated }: Live): Panel[] {
  if (!curveOf) return [];
  const x = { label: curveOf.key.endsWith('snrDb') ? 'SNR' : 'Eb/N0', unit: 'dB', domain: curve?.domain ?? [0, 40] };
  const [bits, ...blocks] = curve?.series ?? [{ label: 'Bit errors', x: [], y: [], style: 'points' }];
  const lead = { ...bits, label: simulated.find(({ id }) => id === curveOf.sink)?.scheme ?? bits.label };
  const [title, label] = blocks.length > 0 ? ['Bit and block error rates', 'Error rate'] : ['Bit error rate', 'BER'];
  const chart: Chart = { title, x, y: { label, scale: 'log' }, series: [lead, ...blocks] };
  return [{ name: 'ber-curve', role: 'errors', chart, lead }];
}

export function panelsOf(live: Live, pins: readonly Pin[]): Panel[] {
  const pinnedIn = ({ role, chart }: Panel): Series[] =>
    pins.flatMap(({ label, curves }) =>
      curves
        .filter((curve) => curve.role === role && curve.axis.label === chart.x.label)
        .flatMap(({ axis, x, y, intervals }) => {
          const series: Series = { label: `${label} (pinned)`, x, y, intervals, style: intervals && 'points' };
          return seriesIn(chart.x.unit, { ...chart, x: axis, series: [series] });
        }),
    );
  return [...spectrumPanel(live), ...sinkPanels(live), ...curvePanel(live)]
    .map((panel) => ({ ...panel, pinned: pinnedIn(panel) }))
    .sort((a, b) => roles.indexOf(a.role) - roles.indexOf(b.role));
}

/** The shaped spectrum, exact if that is known, and the error curve, under a name that no other pin has. */
export function pinOf(panels: readonly Panel[], scheme: string, pins: readonly Pin[]): Pin {
  const curves = (['spectrum', 'errors'] as const).flatMap((role) => {
    const { chart, lead } = panels.find((panel) => panel.role === role) ?? {};
    return chart && lead?.x.length ? { role, axis: chart.x, x: lead.x, y: lead.y, intervals: lead.intervals } : [];
  });
  let label = scheme;
  for (let count = 2; pins.some((pin) => pin.label === label); count++) label = `${scheme} (${count})`;
  return { label, curves };
}
