/** Bit error rates of plain OFDM and the paper's three schemes in EVA, from a flowgraph written in JSON. */
import { type BerResult, readFlowgraph, runSweep } from '@ncflow/all';
import { addedSchemes, demoCommand, numbersOption, runCommand, showReport, withProgress } from '@ncflow/command';
import { type BerFlags, berReport } from './report.js';
import { schemesFor } from './schemes.js';

async function main(flags: BerFlags): Promise<void> {
  const { schemes, ...plugins } = await addedSchemes(flags);
  const added = schemes.map(({ label, block, params }) => [label, { 'tx.scheme': { type: block.type, ...params } }]);
  const flowgraph = { ...(await readFlowgraph(new URL('../flowgraph.json', import.meta.url))), ...plugins };
  const sweep = await withProgress('Bit errors', (onProgress) =>
    runSweep<{ ber: BerResult }>(flowgraph, {
      set: { seed: flags.seed, 'link.modulation': flags.modulation },
      cases: { ...schemesFor(flags), ...Object.fromEntries(added) },
      vary: { 'noise.ebN0Db': flags.ebn0 },
      maxSymbols: flags.symbols,
      onProgress,
    }),
  );
  await showReport(berReport(sweep, flags), flags.out);
}

const program = demoCommand('ber-demo', 'Bit error rates in the EVA channel.', { orders: '4', symbols: 20_000 });
program.addOption(numbersOption('--ebn0 <range>', 'Eb/N0 in dB: START:STEP:END or a list', '0:5:40'));
await runCommand(program.action(main));
