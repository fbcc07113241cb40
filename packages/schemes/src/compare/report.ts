import type { Chart, Series } from '@ncflow/core';
import type { Report } from '@ncflow/report/internal';
import type { PsdResult } from '@ncflow/sinks';
import { LIMIT_DB } from '@ncflow/sinks/internal';
import { psdChart, psdSeries } from '../spectrum-chart.js';
import { comparisonAnswers } from './answer.js';
import type { Comparison, SchemeFigures } from './compare.js';
import { comparisonTables } from './tables.js';

const SPECTRA_TO_A_CHART = 6;

export function tradeOffChart({ schemes, channel }: Comparison): Chart {
  // No interference has no place on an axis in dB, so it gets a line of its own, beyond all the rest.
  const finite = schemes.map(({ sinrDb }) => sinrDb).filter((sinrDb) => sinrDb < LIMIT_DB);
  const limit = 10 * Math.ceil(Math.max(0, ...finite) / 10) + 20;
  const placed = (label: string, some: readonly SchemeFigures[], style: Series['style']): Series => ({
    label,
    x: some.map(({ sinrDb }) => -Math.min(sinrDb, limit)),
    y: some.map(({ aclrDb }) => -aclrDb),
    style,
  });
  const front = schemes.filter(({ isParetoOptimal }) => isParetoOptimal).sort((a, b) => a.aclrDb - b.aclrDb);
  const leakages = schemes.map(({ aclrDb }) => -aclrDb);
  const noInterference: Series = {
    label: 'No interference at all (off the scale)',
    x: [-limit, -limit],
    y: [Math.min(...leakages) - 5, Math.max(...leakages) + 5],
    style: 'reference',
  };
  return {
    title: 'Leakage against interference: lower left is better',
    x: { label: `Interference through ${channel.type}`, unit: 'dBc', domain: [-limit - 5, 5 - Math.min(5, ...finite)] },
    y: { label: 'Leakage into the adjacent channel', unit: 'dBc' },
    series: [
      ...schemes.map((scheme) => placed(scheme.label, [scheme], 'scatter')),
      placed('Pareto front', front, 'reference'),
      ...(finite.length < schemes.length ? [noInterference] : []),
    ],
  };
}

export function comparisonReport(comparison: Comparison, spectra: readonly PsdResult[]): Report {
  const [plain, ...others] = comparison.schemes.map(({ label }, i) =>
    psdSeries(label, spectra[i], i === 0 ? 'reference' : 'line', comparison.link),
  );
  const spectrumSections = Array.from({ length: Math.ceil(others.length / SPECTRA_TO_A_CHART) || 1 }, (_, i) => ({
    name: `spectra-${i + 1}`,
    // Part of the schemes would be no answer.
    folded: others.length > SPECTRA_TO_A_CHART,
    chart: psdChart('Spectra', [plain, ...others.slice(i * SPECTRA_TO_A_CHART, (i + 1) * SPECTRA_TO_A_CHART)]),
  }));
  return {
    title: 'Schemes compared',
    answers: comparisonAnswers(comparison),
    sections: [
      { name: 'trade-off', chart: tradeOffChart(comparison) },
      ...comparisonTables(comparison).map((section) => ({ ...section, folded: true })),
      ...spectrumSections,
    ],
  };
}
