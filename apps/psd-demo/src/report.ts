import { chartsOf, type PsdResult, type Report, type Series } from '@ncflow/all';
import { type DemoFlags, findingsSection } from '@ncflow/command';
import { BAND_EDGE } from '@ncflow/schemes/internal';
import { psdFindings } from './findings.js';
import { smootherLabel } from './labels.js';

const OFFSETS_MHZ = [2.1, 3, 6, 10.005];

function levelAt({ frequencyHz, densityDb, referenceDb }: PsdResult, megahertz: number): number {
  return densityDb[frequencyHz.findIndex((hertz) => hertz >= Math.round(megahertz * 1e6))] - referenceDb;
}

export function psdReport(results: Record<string, PsdResult>, flags: DemoFlags): Report {
  const { modulation, symbols, seed } = flags;
  const spectra = Object.entries(results).map(([label, psd]) => ({ label, psd }));
  const charts = spectra.map(({ psd }) => chartsOf(psd)[0]);
  const series = spectra.map(({ label }, i) => ({ ...charts[i].series[0], label }));
  // Coinciding curves are drawn as the first of them, which should be the paper's new scheme.
  const isShort = ({ label }: Series): number =>
    Number(flags.orders.some((N) => flags.lengths.some((L) => label === smootherLabel(N, L))));
  const drawn = series.toSorted((a, b) => isShort(b) - isShort(a));
  const columns = ['Scheme', ...OFFSETS_MHZ.map((megahertz) => `${Number(megahertz.toFixed(1))} MHz`)];
  const rows = spectra.map(({ label, psd }) => [label, ...OFFSETS_MHZ.map((megahertz) => levelAt(psd, megahertz))]);
  const simulated = spectra.filter(({ psd }) => psd.segments !== undefined).map(({ label }) => label);
  const run = `${symbols} symbols, seed ${seed}`;
  const exact = `the exact mean over all data${simulated.length > 0 ? `, but for ${simulated.join('; ')}: ${run}` : ''}`;
  const method = simulated.length === spectra.length ? run : exact;
  return {
    title: 'Spectra of N-continuous OFDM',
    intro:
      `256 subcarriers 15 kHz apart, FFT 2048, CP 144, ${modulation}; ${method}. ` +
      "Welch's estimate with a Hann window of 2048 samples and 512 of overlap. No curve can fall below that window's own leakage. dBr is relative to the in-band mean. " +
      'N is how many derivatives are continuous where symbols join, and L how many samples of a symbol the smoother changes. ' +
      "At full length it makes the precoder's waveform, so the two share one spectrum.",
    sections: [
      {
        name: 'psd',
        chart: { ...charts[0], title: 'Spectra of OFDM with and without smoothing', series: drawn, zoom: BAND_EDGE },
        listed: { ...charts[0], series },
      },
      { name: 'levels', heading: 'PSD in dBr, by distance from the carrier', table: { columns, rows } },
      findingsSection(
        psdFindings(Object.keys(results), (label, at) => levelAt(results[label], at), flags, simulated.length === 0),
      ),
    ],
  };
}
