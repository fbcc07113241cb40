import { type BerResult, type Report, type SweepResult, sweepSections } from '@ncflow/all';
import type { DemoFlags } from '@ncflow/command';

export interface BerFlags extends DemoFlags {
  readonly ebn0: number[];
  readonly codeRate?: number;
}

export function berReport(
  sweep: SweepResult<{ ber: BerResult }>,
  { modulation, symbols, seed }: BerFlags,
  maxWidth?: number,
): Report {
  const until = maxWidth ? `, or until its interval is ${100 * maxWidth}% of its BER` : '';
  const columns = ['Scheme', 'Eb/N0 (dB)', 'Bits', 'Errors', 'BER', '95% from', 'to'];
  const rows = sweep.points.map(({ params, results }) => {
    const { bits, errors, ber, interval } = results.ber;
    return [String(params.case), Number(params['noise.ebN0Db']), bits, errors, errors ? ber : null, ...interval];
  });
  return {
    title: 'Bit errors of N-continuous OFDM in the EVA channel',
    intro:
      `256 subcarriers 15 kHz apart, FFT 2048, CP 144, ${modulation}; ${symbols} symbols a point${until}, seed ${seed}. ` +
      `EVA is redrawn for each symbol and equalised by zero forcing. ${sweep.points[0].results.ber.noiseConvention}.`,
    sections: [...sweepSections(sweep), { name: 'counts', heading: 'Bit errors', table: { columns, rows } }],
  };
}
