import {
  type Command,
  checkDestination,
  collect,
  interruptSignal,
  parseNumber,
  parseValues,
  present,
  printLine,
  withProgress,
} from '@ncflow/command';
import { InputError } from '@ncflow/core';
import { parseValue } from '@ncflow/flowgraph/internal';
import { loadFlowgraph } from '@ncflow/io/internal';
import { arrangedSweepSections, sweepAnswer, sweepTable } from '@ncflow/report/internal';
import type { SweepOptions } from '@ncflow/sweep';
import { openJournal, performSweep, planSweep } from '@ncflow/sweep/internal';
import { messageOf } from '@ncflow/validation';
import { outcomeOf, outline } from '../findings.js';
import {
  type FlowgraphFlags,
  flowgraphCommand,
  flowgraphOptions,
  queueAddress,
  requireFlowgraph,
  splitAssignment,
  withFusing,
  withReport,
} from '../options.js';

interface SweepFlags
  extends FlowgraphFlags,
    Pick<SweepOptions, 'minErrors' | 'minBlockErrors' | 'maxWidth' | 'minDraws' | 'maxSymbols' | 'workers'> {
  readonly vary?: string[];
  readonly queue?: string | true;
  readonly out?: string;
  readonly fuse: boolean;
}

function readVary(texts: readonly string[]): SweepOptions['vary'] {
  const vary = new Map<string, unknown[]>();
  for (const text of texts) {
    const [key, list] = splitAssignment(text, '--vary', 'noise.ebN0Db=0:5:40');
    const file = `--vary ${key}`;
    try {
      vary.set(key, [...(vary.get(key) ?? []), ...parseValues(list, (item) => parseValue(item, file))]);
    } catch (error) {
      throw error instanceof InputError ? error : new InputError([{ file, message: messageOf(error) }]);
    }
  }
  return Object.fromEntries(vary);
}

async function sweep(file: string, flags: SweepFlags): Promise<void> {
  const { minErrors, minBlockErrors, maxWidth, minDraws, maxSymbols, workers, out } = flags;
  const queue = flags.queue === undefined ? undefined : queueAddress(flags.queue);
  const limits = { minErrors, minBlockErrors, maxWidth, minDraws, maxSymbols, workers };
  // Without the flag, a journal keeps its own route.
  const fuse = flags.fuse ? undefined : false;
  const vary = readVary(flags.vary ?? []);
  const options = { ...flowgraphOptions(flags), ...limits, vary, fuse, journal: out, queue };
  const planned = await planSweep(requireFlowgraph(await loadFlowgraph(file, flags.plugin), file), options);
  const files = new Map(planned.points.flatMap(({ plan }) => plan.files.map((use) => [use.path, use])));
  const destination = { ...flags, files: [...files.values()] };
  checkDestination(destination, outline(planned.points[0].plan.nodes));

  const resumption = await openJournal(planned);
  const journal = resumption?.journal;
  try {
    if (journal?.earlier.length) printLine(`Carrying on from ${journal.path}.`);
    const signal = interruptSignal();
    const document = await withProgress('Sweeping', (onProgress) =>
      performSweep({ ...planned, options: { ...options, signal, onProgress } }, resumption),
    );
    const definitions = planned.points.flatMap(({ plan }) => [
      ...plan.named,
      ...plan.nodes.map((node) => node.definition),
    ]);
    const known = new Map(definitions.map((definition) => [definition.type, { definition }]));
    const { nodes } = planned.points[0].plan;
    const findings = {
      document,
      answer: sweepAnswer(document, known, nodes),
      table: sweepTable(document.points),
      sections: () => arrangedSweepSections(document, known, nodes),
    };
    // Half a curve must not replace the report of a whole one.
    await present(outcomeOf(file, findings), signal.aborted ? { ...destination, out: undefined } : destination);
    if (signal.aborted)
      printLine(
        `Interrupted. ${journal ? 'The same command carries on from here.' : 'With --out, a sweep can be resumed.'}`,
      );
  } finally {
    journal?.close();
  }
}

export const sweepCommand: Command = withReport(
  withFusing(flowgraphCommand('sweep', 'Run a flowgraph at many settings, on every core.')),
)
  .option('--vary <key=values>', 'a key as for --set, and START:STEP:END or A,B,C (repeatable)', collect)
  .option('--min-errors <n>', 'stop a point when it has this many errors', parseNumber)
  .option('--min-block-errors <n>', 'stop a coded point when it has this many block errors', parseNumber)
  .option(
    '--max-width <share>',
    'stop a point when its interval is this share of its error rate, such as 0.2',
    parseNumber,
  )
  .option('--min-draws <n>', 'but under fading, not before this many draws of the channel (default: 1000)', parseNumber)
  .option('--max-symbols <n>', "the most for a point (default: the source's, or 1e6 with a stop rule)", parseNumber)
  .option('--workers <n>', 'how many threads (default: one for each core)', parseNumber)
  .option('--queue [url]', 'run the trials on the workers at this redis:// address (default: $NCFLOW_QUEUE)')
  .action(sweep);
