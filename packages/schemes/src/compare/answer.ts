/** What a comparison says first. */
import type { Verdict } from '@ncflow/core/internal';
import { type Answer, formatNumber, type Known, schemeLabel, type Table } from '@ncflow/report/internal';
import type { Comparison, SchemeFigures } from './compare.js';
import { MAX_LOSS_DB } from './loss.js';
import { comparisonTables, describeSetup, lossCell, marked, rounded } from './tables.js';

/** For reading. The labels in the JSON stay as `--scheme` takes them. */
export const withSchemeNames = (comparison: Comparison, known: Known): Comparison => ({
  ...comparison,
  schemes: comparison.schemes.map((each) => (each.block ? { ...each, label: schemeLabel(each.block, known) } : each)),
});

const leastLeaky = (schemes: readonly SchemeFigures[]): SchemeFigures | undefined =>
  [...schemes].sort((a, b) => b.aclrDb - a.aclrDb)[0];

function describeGain({ label, aclrDb, loss }: SchemeFigures): string {
  const cost = loss.db === null ? 'but its errors have a floor' : `for a loss of ${lossCell(loss)} dB in Eb/N0`;
  return `${label}, with an ACLR of ${aclrDb.toFixed(1)} dB, ${cost}.`;
}

function leadOf({ schemes }: Comparison): string {
  const best = leastLeaky(schemes) as SchemeFigures;
  const usable = leastLeaky(schemes.filter(({ receiverMustChange, loss }) => !receiverMustChange && loss.db !== null));
  return [
    `The least leakage: ${describeGain(best)}`,
    ...(usable && usable !== best ? [`The least with a plain receiver and no floor: ${describeGain(usable)}`] : []),
  ].join('\n\n');
}

function verdictsOf({ schemes, link: { standard } }: Comparison): Verdict[] {
  if (!schemes[0].test) return [];
  const name = typeof standard === 'string' ? standard : standard?.name;
  const cost = ({ operations }: SchemeFigures): number => operations.transmitter ?? Number.MAX_VALUE;
  const passing = schemes.filter(({ test }) => test?.passes).sort((a, b) => cost(a) - cost(b));
  if (passing.length === 0) return [{ status: 'fail', text: `None of the ${schemes.length} schemes passes ${name}.` }];
  const share = `${passing.length} of ${schemes.length} schemes ${passing.length === 1 ? 'passes' : 'pass'} ${name}.`;
  return [{ status: 'pass', text: `${share} The cheapest is ${passing[0].label}.` }];
}

function chiefFigures({ schemes }: Comparison): Table {
  return {
    columns: ['Scheme', 'ACLR (dB)', 'EVM (%)', 'Loss (dB)', 'Multiplications', 'Receiver'],
    rows: schemes.map((scheme) => [
      scheme.label,
      marked(scheme, 'aclrDb', rounded(scheme.aclrDb, 1)),
      marked(scheme, 'evmPercent', rounded(scheme.evmPercent.nominal, 3)),
      lossCell(scheme.loss),
      scheme.operations.transmitter,
      scheme.receiverMustChange ? 'must change' : 'plain',
    ]),
  };
}

export function comparisonAnswers(comparison: Comparison): Answer[] {
  const { targetBer, plainEbN0Db } = comparison;
  // These are there only if they were asked for, with a standard or a code rate.
  const asked = comparisonTables(comparison)
    .filter(({ name }) => name !== 'quality' && name !== 'cost')
    .map(({ name, heading, table, text }) => ({ name, heading, tables: [table], notes: [text] }));
  const tested = asked.filter(({ name }) => name === 'standard');
  const chief = {
    lead: leadOf(comparison),
    tables: [chiefFigures(comparison)],
    notes: [
      `Loss is the Eb/N0 for a BER of ${formatNumber(targetBer)}, over plain OFDM's ${plainEbN0Db.toFixed(1)} dB: "floor" is more than ${MAX_LOSS_DB} dB, or never.`,
      "EVM is without the channel. Multiplications are the transmitter's for a symbol, beyond plain OFDM's. ~ is simulated.",
      ...describeSetup(comparison).split('\n\n'),
    ],
  };
  return [
    ...tested.map(({ tables, notes }) => ({ verdicts: verdictsOf(comparison), tables, notes })),
    chief,
    ...asked.filter((each) => !tested.includes(each)),
  ];
}
