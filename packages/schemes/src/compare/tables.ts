/** A comparison in words and tables, each narrow enough for a terminal. */
import type { Section } from '@ncflow/report/internal';
import { formatNumber } from '@ncflow/report/internal';
import { LIMIT_DB } from '@ncflow/sinks/internal';
import { codedLossTable } from '../coded-loss.js';
import { foundColumns } from '../judge/find.js';
import { describeGaps } from '../judge/standard.js';
import { describeHardware } from '../study.js';
import { type Comparison, PAPR_SYMBOLS_FACTOR, type SchemeFigures } from './compare.js';
import { type Loss, MAX_LOSS_DB, TOLERABLE_LOSS_DB } from './loss.js';

export const rounded = (value: number, digits: number): number => Number(value.toFixed(digits)) + 0;

export function lossCell(loss: Loss | undefined): string | number | null {
  if (!loss) return null;
  if (loss.db === null) return 'floor';
  return loss.method === 'exact' ? rounded(loss.db, 2) : `~${rounded(loss.db, 1).toFixed(1)}`;
}

export const marked = ({ simulated }: SchemeFigures, figure: string, value: number): string | number =>
  simulated.includes(figure) ? `~${value}` : value;

function qualityRow(scheme: SchemeFigures): (string | number | null)[] {
  const { label, aclrDb, sinrDb, evmPercent } = scheme;
  const evms = [evmPercent.nominal, evmPercent.late, evmPercent.early];
  return [
    label,
    marked(scheme, 'aclrDb', rounded(aclrDb, 1)),
    sinrDb === LIMIT_DB ? '∞' : marked(scheme, 'sinrDb', rounded(sinrDb, 1)),
    ...evms.map((evm) => marked(scheme, 'evmPercent', rounded(evm, 3))),
    lossCell(scheme.loss),
    lossCell(scheme.lossWithRecovery),
    scheme.isParetoOptimal ? 'yes' : '',
  ];
}

const costRow = (scheme: SchemeFigures): (string | number | null)[] => [
  scheme.label,
  rounded(scheme.paprAt1e3Db, 1),
  rounded(scheme.extraPowerDb, 2),
  scheme.bitsPerSecond / 1e6,
  rounded(scheme.bitsPerSecondPerHz, 2),
  scheme.operations.transmitter,
  scheme.operations.receiver,
  scheme.receiverMustChange ? 'must change' : 'plain',
];

export function describeSetup({ link, hardware, channel, leftOut }: Comparison): string {
  const { dataCarriers, pilotCarriers, modulation, fftSize, cpPattern } = link;
  const pilots = link.pilots ? ` and ${pilotCarriers.length} pilots (the receiver still knows the channel)` : '';
  return [
    `${dataCarriers.length} subcarriers of ${modulation}${pilots}, FFT ${fftSize}, CP ${[...new Set(cpPattern)].join(' and ')}, through ${channel.type}.`,
    ...describeHardware(hardware),
    ...leftOut.map(({ label, reason }) => `Left out ${label}: ${reason}`),
  ].join('\n\n');
}

type TableSection = Required<Pick<Section, 'name' | 'heading' | 'text' | 'table'>>;

function testTable({ link: { standard, powerDbm }, schemes, testSymbols }: Comparison): TableSection {
  const { headings, cellsOf } = foundColumns(schemes[0].found);
  const cell = (value: number | undefined, digits: number): string | number | null =>
    typeof value === 'number' ? rounded(value, digits) : null;
  const name = typeof standard === 'string' ? standard : standard?.name;
  return {
    name: 'standard',
    heading: "The standard's test",
    table: {
      columns: ['Scheme', 'Mask margin dB', 'ACLR dB', 'EVM %', 'Verdict', ...headings, 'Tx mult.'],
      rows: schemes.map(({ label, test, found, operations }) => [
        label,
        cell(test?.maskMarginDb, 1),
        cell(test?.aclrDb, 1),
        cell(test?.evmPercent, 2),
        test?.passes ? 'pass' : 'fail',
        ...cellsOf(found),
        operations.transmitter,
      ]),
    },
    text: [
      `The test of ${name}${powerDbm === undefined ? '' : ` at ${powerDbm} dBm`}, on ${testSymbols} symbols. Near a limit, a pass depends on rare peaks.`,
      ...describeGaps(schemes[0].test),
      ...(headings.length > 0
        ? [
            'What was sought is the least back-off, fewest bits or most resource blocks that pass, with all else as it is.',
          ]
        : []),
    ].join('\n'),
  };
}

function codedTables({ code, schemes }: Comparison): TableSection[] {
  const losses = schemes.flatMap(({ label, codedLoss, codedLossWithRecovery }) => [
    ...(codedLoss ? [[label, codedLoss] as const] : []),
    ...(codedLossWithRecovery ? [[`${label}, with recovery`, codedLossWithRecovery] as const] : []),
  ]);
  return code ? [codedLossTable(code, code.plainEbN0, losses)] : [];
}

export function comparisonTables(comparison: Comparison): TableSection[] {
  const { link, schemes, bands, advances, targetBer, plainEbN0Db, symbols } = comparison;
  const [width, offset] = [bands.bandwidthHz, bands.offsetHz].map((hertz) => formatNumber(hertz / 1e6));
  const beside = bands.adjacentBandwidthHz
    ? `, with ${formatNumber(bands.adjacentBandwidthHz / 1e6)} MHz for the neighbours`
    : '';
  const evms = ['EVM %', `at ${advances.late}`, `at ${advances.early}`];
  return [
    ...(schemes[0].test ? [testTable(comparison)] : []),
    {
      name: 'quality',
      heading: 'Leakage and harm',
      table: {
        columns: ['Scheme', 'ACLR dB', 'SINR dB', ...evms, 'Loss dB', 'Recovered', 'Pareto'],
        rows: schemes.map(qualityRow),
      },
      text: [
        `ACLR is the worse side's, for bands of ${width} MHz that lie ${offset} MHz apart${beside}. SINR is in the channel, without noise.`,
        `EVM is without the channel: at the end of the CP, then with the FFT window advanced by ${advances.late} and ${advances.early} samples.`,
        `Loss is the Eb/N0 for a BER of ${formatNumber(targetBer)}, over plain OFDM's ${plainEbN0Db.toFixed(1)} dB. Recovered is the same with nc-recovery.`,
        ...(link.standard ? [`SINR and loss are with the window advanced by ${advances.late} samples.`] : []),
        `"floor" is more than ${MAX_LOSS_DB} dB, or never. ~ marks what was simulated, on ${symbols} symbols. The rest is exact.`,
      ].join('\n'),
    },
    ...codedTables(comparison),
    {
      name: 'cost',
      heading: 'Cost',
      table: {
        columns: ['Scheme', 'PAPR dB', 'Power dB', 'Mbit/s', 'bit/s/Hz', 'Tx mult.', 'Rx mult.', 'Receiver'],
        rows: schemes.map(costRow),
      },
      text: [
        `PAPR is exceeded by one symbol in 1000, of ${PAPR_SYMBOLS_FACTOR * symbols}. Power is over plain OFDM's: add it to the loss to charge it.`,
        "Real multiplications are for a symbol, beyond plain OFDM's. The receiver's are those of nc-recovery.",
        `The receiver must change if the EVM alone, taken as noise, costs over ${TOLERABLE_LOSS_DB} dB at the target BER.`,
      ].join('\n'),
    },
  ];
}
