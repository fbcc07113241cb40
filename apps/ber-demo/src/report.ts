import type { BerResult, Chart, Report, Section, Series, SweepResult } from '@ncflow/all';
import { rayleighBer } from '@ncflow/analysis';
import { type DemoFlags, findingsSection } from '@ncflow/command';
import { berFindings, type Curve } from './findings.js';

export interface BerFlags extends DemoFlags {
  readonly ebn0: number[];
  readonly codeRate?: number;
}

export interface Run extends BerFlags {
  readonly bitsPerPoint: number;
  readonly maxWidth?: number;
}

const THEORY_STEPS = 80;

/** Each subcarrier of EVA fades as Rayleigh, so this is plain OFDM's rate with no code. */
const theoryFor =
  ({ bitsPerPoint }: Run) =>
  (ebN0Db: number): number =>
    rayleighBer(bitsPerPoint, bitsPerPoint * 10 ** (ebN0Db / 10));

const modulationOf = ({ bitsPerPoint }: Run): string =>
  ['BPSK', 'QPSK'][bitsPerPoint - 1] ?? `${2 ** bitsPerPoint}-QAM`;

function berChart(curves: readonly Curve[], levelsDb: readonly number[], run: Run): Chart {
  const measured = curves.map(
    ({ label, rates }): Series => ({
      label,
      x: levelsDb,
      y: rates.map(({ ber }) => ber),
      intervals: rates.map(({ interval }) => interval),
      style: 'points',
    }),
  );
  const [from, to] = [levelsDb[0], levelsDb[levelsDb.length - 1]];
  const x = [...new Set(Array.from({ length: THEORY_STEPS + 1 }, (_, i) => from + ((to - from) * i) / THEORY_STEPS))];
  const label = `Theory: Rayleigh fading${run.codeRate ? ', no code' : ''}`;
  const code = run.codeRate ? `, LDPC at rate ${Number(run.codeRate.toFixed(2))}` : '';
  return {
    title: `Bit error rate of ${modulationOf(run)} in the EVA fading channel${code}`,
    x: { label: 'Eb/N0', unit: 'dB' },
    y: { label: 'BER', scale: 'log' },
    series: [...measured, { label, x, y: x.map(theoryFor(run)), style: 'reference' }],
  };
}

/** `more` goes between the counts and the findings. */
export function berReport(
  { points }: SweepResult<{ ber: BerResult }>,
  run: Run,
  more: readonly Section[] = [],
): Report {
  const { symbols, seed, maxWidth } = run;
  const counts = points.map(({ params, results }) => ({
    label: String(params.case),
    level: Number(params['noise.ebN0Db']),
    ...results.ber,
  }));
  const ascending = counts.toSorted((a, b) => a.level - b.level);
  const levelsDb = [...new Set(ascending.map(({ level }) => level))];
  const curves = [...new Set(counts.map(({ label }) => label))].map((label) => ({
    label,
    rates: ascending.filter((count) => count.label === label),
  }));
  const columns = ['Scheme', 'Eb/N0 (dB)', 'Bits', 'Errors', 'BER', '95% from', 'to'];
  const rows = counts.map(({ label, level, bits, errors, ber, interval }) => [
    label,
    level,
    bits,
    errors,
    errors ? ber : null,
    ...interval,
  ]);
  const until = maxWidth ? `, or until its interval is ${100 * maxWidth}% of its BER` : '';
  return {
    title: 'Bit errors of N-continuous OFDM in the EVA channel',
    intro:
      `256 subcarriers 15 kHz apart, FFT 2048, CP 144, ${modulationOf(run)}; ${symbols} symbols a point${until}, seed ${seed}. ` +
      `EVA, the Extended Vehicular A channel, is redrawn for each symbol and equalised by zero forcing. ${counts[0].noiseConvention}. ` +
      "At full length the smoother makes the precoder's waveform, so the two share one simulation.",
    sections: [
      { name: 'ber', chart: berChart(curves, levelsDb, run) },
      { name: 'counts', heading: 'Bit errors', table: { columns, rows }, folded: true },
      ...more,
      findingsSection(berFindings(curves, levelsDb, theoryFor(run), run.codeRate !== undefined)),
    ],
  };
}
