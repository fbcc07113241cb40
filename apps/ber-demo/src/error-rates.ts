/** Bit error rates of plain OFDM, the paper's three schemes and the optimal smoother in EVA, from a flowgraph written in JSON. */
import { type BerResult, createLink, type Modulation, readFlowgraph, runSweep } from '@ncflow/all';
import {
  addedSchemes,
  demoCommand,
  numbersOption,
  parseRatio,
  runCommand,
  showReport,
  withProgress,
} from '@ncflow/command';
import { codedLossTable, codeFor, lossOver, neededEbN0, withCode } from '@ncflow/schemes/internal';
import { exceptSymbolLimit } from '@ncflow/sweep/internal';
import { type BerFlags, berReport } from './report.js';
import { schemesFor } from './schemes.js';

const [CODED_LEVELS_DB, CODED_SYMBOLS] = [[0, 2, 4, 6, 8, 10, 12, 14, 16], 1000];
/** A point stops once it is as sure as plain OFDM gets at 30 dB on all the symbols: within 0.2 dB of Eb/N0. */
const WIDTH = 0.075;

async function main(file: URL, flags: BerFlags): Promise<void> {
  const { schemes, ...plugins } = await addedSchemes(flags);
  const added = schemes.map(({ label, block, params }) => [label, { 'tx.scheme': { type: block.type, ...params } }]);
  const source = await readFlowgraph(file);
  const link = createLink({ preset: 'paper', modulation: flags.modulation as Modulation });
  const code = flags.codeRate === undefined ? undefined : codeFor(link, flags.codeRate);
  const flowgraph = { ...source, ...plugins, ...(code && { flowgraph: withCode(source.flowgraph, code) }) };
  const set = { seed: flags.seed, 'link.modulation': flags.modulation };
  const cases: Record<string, Record<string, unknown>> = { ...schemesFor(flags), ...Object.fromEntries(added) };
  const isDefault = (option: string): boolean => program.getOptionValueSource(option) === 'default';
  // A code brings the errors down within a few dB.
  const isCodedByDefault = (option: string): boolean => !!code && isDefault(option);
  const vary = { 'noise.ebN0Db': isCodedByDefault('ebn0') ? CODED_LEVELS_DB : flags.ebn0 };
  const symbols = isCodedByDefault('symbols') ? CODED_SYMBOLS : flags.symbols;
  const maxWidth = isDefault('symbols') && !code ? WIDTH : undefined;
  const sweep = await withProgress('Bit errors', (onProgress) =>
    runSweep<{ ber: BerResult }>(flowgraph, {
      set,
      cases,
      vary,
      maxSymbols: symbols,
      maxWidth,
      onWarning: exceptSymbolLimit(),
      onProgress,
    }),
  );
  const run = { ...flags, symbols, maxWidth, bitsPerPoint: link.bitsPerPoint };
  if (!code) return showReport(berReport(sweep, run), flags.out);

  const needed = await withProgress('Block errors', (onProgress) =>
    neededEbN0(flowgraph, Object.values(cases), code.k / link.bitsPerSymbol, { set, onProgress }),
  );
  const losses = Object.keys(cases).map((label, i) => [label, lossOver(needed[0], needed[i])] as const);
  await showReport(berReport(sweep, run, [codedLossTable(code, needed[0], losses)]), flags.out);
}

const program = demoCommand('ber-demo', 'Bit error rates in the EVA channel.', { orders: '4', symbols: 20_000 });
program.addOption(numbersOption('--ebn0 <range>', 'Eb/N0 in dB: START:STEP:END or a list', '0:5:40'));
program.option(
  '--code-rate <rate>',
  "add NR's LDPC code at this rate, such as 1/2. The defaults are then 0:2:16 and 1000 symbols",
  parseRatio,
);

export const runDemo = (file: URL): Promise<void> => runCommand(program.action((flags: BerFlags) => main(file, flags)));
