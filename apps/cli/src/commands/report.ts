import { basename, dirname, parse, resolve } from 'node:path';
import { Command, checkDestination, present, printWarning, RESULTS_FILE } from '@ncflow/command';
import { InputError } from '@ncflow/core';
import type { Flowgraph } from '@ncflow/flowgraph';
import { createRegistry, warnOnce } from '@ncflow/flowgraph/internal';
import { loadPlugins, readResults, type StoredResults } from '@ncflow/io/internal';
import { type Measurement, measurementAnswer } from '@ncflow/recordings/internal';
import { type Answer, answerToText, type Section, type Stored, storedFindings } from '@ncflow/report/internal';
import { messageOf } from '@ncflow/validation';
import { flowgraphSection } from '../findings.js';
import { type CommonFlags, withPlugins } from '../options.js';
import { storedStudy } from '../stored-study.js';

/** Files go by their folders, since most have the same name. Where that does not tell them apart, by their paths. */
function labelsOf(files: readonly string[]): string[] {
  const short = files.map((file) =>
    basename(file) === RESULTS_FILE ? basename(dirname(resolve(file))) : parse(file).name,
  );
  return short.map((label, i) => (short.indexOf(label) === short.lastIndexOf(label) ? label : files[i]));
}

/** Results are trusted to be as they were written, so one that has been edited may fail anywhere. */
function drawing<Drawn>(file: string, draw: () => Drawn): Drawn {
  try {
    return draw();
  } catch (error) {
    throw new InputError([{ file, message: `part of the results is missing or changed: ${messageOf(error)}` }]);
  }
}

const isRunOrSweep = ({ results, points }: StoredResults): boolean =>
  results instanceof Object || (Array.isArray(points) && points.length > 0);

const isMeasurement = (document: object): document is Measurement => 'recording' in document;

async function report(given: readonly string[], flags: CommonFlags & { readonly out: string }): Promise<void> {
  const { plugin = [], out } = flags;
  const files = [...new Set(given)];
  const destination = { out, files: [...files, ...plugin].map((path) => ({ path })) };
  checkDestination({ out }, [], []);
  const registry = createRegistry(await loadPlugins(plugin));
  const labels = labelsOf(files);
  const [runs, studies, listings]: [Stored[], Section[], Section[]] = [[], [], []];
  const answered = new Map<string, readonly Answer[]>();
  for (const [i, file] of files.entries()) {
    const document = await readResults(file);
    const label = labels[i];
    const own = drawing(file, () => storedStudy(document, registry));
    if (own) {
      answered.set(file, own.answers);
      const headingOf = ({ heading, name }: Section): string => `${label}: ${heading ?? name}`;
      studies.push(...own.sections.map((section) => ({ ...section, heading: headingOf(section) })));
    } else if (isRunOrSweep(document)) runs.push({ ...document, file, label });
    else throw new InputError([{ file, message: 'it holds no figures to draw.' }]);
    if (isMeasurement(document)) answered.set(file, [drawing(file, () => measurementAnswer(document))]);
    const { flowgraph, notes } = document;
    if (Array.isArray(notes) && notes.length > 0)
      listings.push({ name: 'notes', heading: `Notes on ${label}`, text: notes.join('\n\n') });
    if (flowgraph) listings.push(flowgraphSection(flowgraph as Flowgraph, `Flowgraph of ${label}`));
  }
  const drawn = drawing(runs.map(({ file }) => file).join(', '), () =>
    runs.length > 0 ? storedFindings(runs, registry, warnOnce(printWarning)) : { answers: [], sections: [] },
  );
  const answers = files.flatMap((file, i) => {
    const [first, ...rest] = answered.get(file) ?? [drawn.answers[runs.findIndex((run) => run.file === file)]];
    return [{ ...first, heading: files.length > 1 ? labels[i] : undefined }, ...rest];
  });
  const sections = [...drawn.sections, ...studies, ...listings];
  checkDestination(destination, sections, []);
  const text = answers.map(answerToText).join('\n\n');
  await present({ text, report: () => ({ title: labels.join(', '), answers, sections }) }, destination);
}

export const reportCommand: Command = withPlugins(new Command('report'))
  .description('Draw stored results again, several in one chart.')
  .argument('<results...>', 'the results.json that --out writes, or what --json prints')
  .option('--out <dir>', 'where the report goes', 'out/report')
  .action(report);
