import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  Command,
  checkDestination,
  parseNumber,
  present,
  printLine,
  printWarning,
  RESULTS_FILE,
  toJson,
} from '@ncflow/command';
import { InputError } from '@ncflow/core';
import { exportMatrices, findTransmitter, hasMatrices } from '@ncflow/export';
import type { Plan } from '@ncflow/flowgraph/internal';
import { type Answer, answerToText } from '@ncflow/report/internal';
import { design } from '@ncflow/schemes/internal';
import { maskFiles, readMask } from '../mask.js';
import { loadStudy, refuseInFlags, type StudyFlags, withStudyOptions } from '../study.js';

interface DesignFlags extends StudyFlags {
  readonly aclr?: number;
  readonly mask?: string;
  readonly evm?: number;
  readonly symbols?: number;
  readonly out: string;
}

const FLOWGRAPH_FILE = 'flowgraph.json';

/** The user may have edited or be using what an earlier design wrote, so it stays. */
function warnOfLeftovers(out: string, written: readonly string[]): void {
  const leftovers = { [FLOWGRAPH_FILE]: 'it is', 'smoother.json': 'it and the .npy files are' };
  for (const [name, subject] of Object.entries(leftovers)) {
    const file = join(out, name);
    if (!written.includes(name) && existsSync(file))
      printWarning({ file, message: `${subject} from an earlier design, not from this one.` });
  }
}

/** As a POSIX shell reads it, and never as an option. */
function asArgument(path: string): string {
  const safe = path.startsWith('-') ? `./${path}` : path;
  return /^[\w./:@%+=,-]+$/.test(safe) ? safe : `'${safe.replaceAll("'", "'\\''")}'`;
}

function howToExport(plan: Plan, { out, plugin = [] }: DesignFlags): string {
  try {
    findTransmitter(plan);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `It cannot be exported: ${error.problems[0].message}`;
  }
  const plugins = plugin.map((file) => ` --plugin ${asArgument(file)}`).join('');
  const [file, folder] = [FLOWGRAPH_FILE, 'c'].map((name) => asArgument(join(out, name)));
  return `To build it, as C or with --format gnuradio:\nncflow export ${file}${plugins} --format c --out ${folder}`;
}

async function run(file: string | undefined, flags: DesignFlags): Promise<void> {
  const { mask, out, advance, symbols } = flags;
  const { files, ...study } = await loadStudy(file, flags);
  const destination = { ...flags, files: [...files, ...maskFiles(mask).map((path) => ({ path }))] };
  checkDestination(destination, [], [RESULTS_FILE, FLOWGRAPH_FILE]);
  const target = {
    aclrDb: flags.aclr,
    mask: await readMask(mask),
    evmPercent: flags.evm,
  };
  const { result, plan, verdict, table, sections } = await design({ ...study, target, advance, symbols }).catch(
    refuseInFlags,
  );

  const winner = !result.met
    ? {}
    : {
        [FLOWGRAPH_FILE]: `${toJson(result.flowgraph, 2)}\n`,
        ...(hasMatrices(plan) && (await exportMatrices(plan))),
      };
  const answer: Answer = { verdicts: [{ status: result.met ? 'pass' : 'fail', text: verdict }], tables: [table] };
  const report = {
    title: 'A design for your target',
    answers: [answer],
    sections: [
      ...(await sections()),
      { name: 'candidates', heading: 'The best setting tried of each scheme', table, folded: true },
    ],
  };
  const [text, notes] = [answerToText(answer), flags.json ? [verdict] : []];
  await present({ document: result, text, notes, report: () => report, extraFiles: winner }, destination);
  if (result.met) printLine(`Flowgraph: ${join(out, FLOWGRAPH_FILE)}`);
  else process.exitCode = 1;
  warnOfLeftovers(out, Object.keys(winner));
  if (result.met) printLine(howToExport(plan, flags));
}

export const designCommand: Command = withStudyOptions(new Command('design'))
  .description('Find the cheapest scheme that meets a target, and write it as a flowgraph.')
  .option('--aclr <dB>', 'the least ACLR', parseNumber)
  .option('--mask <file|json>', 'a spectral mask to stay under: [[offsetHz, dBr], …], or a CSV file of them')
  .option('--evm <percent>', 'the most EVM after the channel, with a plain receiver', parseNumber)
  .option('--advance <samples>', 'take the EVM with the FFT window this many samples early', parseNumber)
  .option('--symbols <n>', "how many to simulate (default through hardware: the file's, or 1000)", parseNumber)
  .option('--out <dir>', 'where the flowgraph, matrices and report go', 'out/design')
  .action(run);
