import { Command, parseNumber, print, printWarning, toJson } from '@ncflow/command';
import type { Problem } from '@ncflow/core';
import { placed, resultHeader } from '@ncflow/flowgraph/internal';
import { complexityTable, measureComplexity } from '@ncflow/paper';
import { tableToText } from '@ncflow/report/internal';
import { loadLink, type StudyFlags, withLinkOptions } from '../study.js';

interface ComplexityFlags extends StudyFlags {
  readonly order: number;
  readonly length?: number;
  readonly iterations: number;
}

/** The blocks are not the user's, but each parameter at fault has a flag of its name. */
function atFlag(problem: Problem, { length }: ComplexityFlags): Problem {
  const { message, path: [name] = [] } = problem;
  if (name === 'length' && length === undefined)
    return { file: 'L, which without --length is the shortest CP', message };
  return name === undefined ? problem : { file: `--${name}`, message };
}

async function complexity(file: string | undefined, flags: ComplexityFlags): Promise<void> {
  const link = await loadLink(file, flags);
  const result = await measureComplexity(link, {
    ...flags,
    onWarning: (warning) => printWarning(atFlag(warning, flags)),
  }).catch((error) => {
    throw placed(error, (problem) => atFlag(problem, flags));
  });
  const { order, length, iterations } = result;
  const heading = `Real operations at M = ${link.fftSize}, K = ${link.carriers.length}, N = ${order}, L = ${length}, L_R = ${iterations}`;
  print(flags.json ? toJson({ ...resultHeader, ...result }) : `${heading}\n\n${tableToText(complexityTable(result))}`);
}

export const complexityCommand: Command = withLinkOptions(new Command('complexity'))
  .description("Give the paper's operation counts for a link, beside ncflow's own counts and times.")
  .argument('[file]', "a flowgraph whose link to use (default: the paper's link)")
  .option('--order <n>', 'N: how many derivatives are continuous', parseNumber, 4)
  .option('--length <samples>', 'L: the length of the smooth signal (default: the shortest CP)', parseNumber)
  .option('--iterations <n>', "L_R: the iterations of the receiver's recovery", parseNumber, 8)
  .option('--json', 'print only JSON on standard output')
  .action(complexity);
