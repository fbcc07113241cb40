/** A design in words and in a table. */
import { type Known, schemeLabel, type Table } from '@ncflow/report/internal';
import { type Found, foundColumns } from '../judge/find.js';
import { type Measures, meets } from '../judge/goal.js';
import type { DesignResult } from './result.js';
import { type Candidate, leadersOf } from './search.js';

/** Fitting an equaliser leaves this much. */
const EVM_ROUNDING_PERCENT = 1e-4;

const missesOf = ({ leakageMarginDb, evmMarginDb = 0 }: Measures): string =>
  Object.entries({ 'the spectrum': leakageMarginDb, 'the EVM limit': evmMarginDb })
    .filter(([, margin]) => margin < 0)
    .map(([what, margin]) => `${what} by ${(-margin).toFixed(1)} dB`)
    .join(' and ') || 'a limit that could not be tested';

const describeFound = ({ backOffDb, dacBits, resourceBlocks }: Found): string =>
  new Intl.ListFormat('en-GB').format(
    Object.entries({ 'dB of back-off': backOffDb, 'DAC bits': dacBits, 'resource blocks': resourceBlocks }).flatMap(
      ([unit, value]) => (value === undefined ? [] : `${value} ${unit}`),
    ),
  );

function describeFailure({ candidates, hardware = {}, withoutHardware }: DesignResult, known: Known): string {
  const [best] = candidates;
  const advice = best.found ? '' : ' Try --find back-off or --find bits.';
  const closest = `None of the ${candidates.length} settings tried meets the target. The closest is ${schemeLabel(best.scheme, known)}, which misses ${missesOf(best)}.`;
  if (!withoutHardware) return closest;
  return `${closest}\nThe hardware is what limits it: without ${Object.keys(hardware).join(' and ')}, ${schemeLabel(withoutHardware.scheme, known)} would do.${advice}`;
}

/** `isChannelAtFault`: the search saw a simpler channel, and the real one spoilt the EVM. */
export function verdictOf(result: DesignResult, isChannelAtFault: boolean, known: Known): string {
  const { met, simulated, candidates, found, hardware } = result;
  const [best] = candidates;
  const name = schemeLabel(best.scheme, known);
  if (!simulated) return describeFailure(result, known);
  if (met) {
    return [
      `The cheapest that meets the target is ${name}, at ${best.operations} multiplications a symbol.`,
      ...(found ? [`It does so with ${describeFound(found)}.`] : []),
      `Simulation confirms it, on ${simulated.symbols} symbols${hardware ? '' : ', within its own scatter'}.`,
      ...(hardware ? ['Near a limit, a pass depends on rare peaks: try more symbols, or another seed.'] : []),
    ].join(' ');
  }
  if (isChannelAtFault)
    return `${name} would meet the target, but with the channel's Doppler or fractional delays its EVM is ${simulated.evmPercent.toPrecision(3)}%.`;
  return `Analysis says that ${name} meets the target, but simulation does not confirm it. Ask for a little more margin.`;
}

/** The best setting of each scheme with why it lost, and the winner as simulated. */
export function designTable({ candidates, simulated, met, found, tooDear = [] }: DesignResult, known: Known): Table {
  const [best] = candidates;
  const spectral = (['aclrDb', 'maskMarginDb'] as const).filter((figure) => best[figure] !== undefined);
  const { headings, cellsOf } = foundColumns(best.found);
  const row = (
    label: string,
    operations: number | null,
    verdict: string,
    measures: Measures,
    limits?: Found,
  ): Table['rows'][number] => [
    label,
    ...spectral.map((figure) => measures[figure] ?? null),
    measures.evmPercent < EVM_ROUNDING_PERCENT ? 0 : measures.evmPercent,
    ...cellsOf(limits),
    operations,
    verdict,
  ];
  function verdictOn(leader: Candidate): string {
    if (meets(leader)) return leader.operations > best.operations ? 'yes, but costs more' : 'yes';
    const dear = tooDear.find(({ scheme }) => scheme.type === leader.scheme.type);
    if (dear && dear.operations <= leader.operations) return 'no, and cannot be cheaper';
    return `no: misses ${missesOf(leader)}${dear ? '; the rest cost more' : ''}`;
  }
  const leaders = leadersOf(candidates);
  const rows = leaders.map((each) =>
    row(schemeLabel(each.scheme, known), each.operations, verdictOn(each), each, each.found),
  );
  if (simulated) rows.splice(1, 0, row('  the same, simulated', null, met ? 'yes' : 'no', simulated, found));
  const spectralHeadings = spectral.map((figure) => (figure === 'aclrDb' ? 'ACLR (dB)' : 'Mask margin (dB)'));
  return {
    columns: ['Scheme', ...spectralHeadings, 'EVM (%)', ...headings, 'Multiplications', 'Meets it'],
    rows,
  };
}
