import { basename, dirname, parse, resolve } from 'node:path';
import { Command, checkDestination, present, printWarning, RESULTS_FILE, toJson } from '@ncflow/command';
import { InputError } from '@ncflow/core';
import { createRegistry, warnOnce } from '@ncflow/flowgraph/internal';
import { loadPlugins, readResults, type StoredResults } from '@ncflow/io/internal';
import type { Section } from '@ncflow/report/internal';
import { type Stored, storedSections, tableToText } from '@ncflow/report/internal';
import { messageOf } from '@ncflow/validation';
import { type CommonFlags, withPlugins } from '../options.js';
import { storedStudySections } from '../stored-study.js';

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

async function report(given: readonly string[], flags: CommonFlags & { readonly out: string }): Promise<void> {
  const { plugin = [], out } = flags;
  const files = [...new Set(given)];
  const destination = { out, files: [...files, ...plugin].map((path) => ({ path })) };
  checkDestination({ out }, [], []);
  const registry = createRegistry(await loadPlugins(plugin));
  const labels = labelsOf(files);
  const [runs, studies, listings]: [Stored[], Section[], Section[]] = [[], [], []];
  for (const [i, file] of files.entries()) {
    const document = await readResults(file);
    const label = labels[i];
    const own = drawing(file, () => storedStudySections(document));
    if (own)
      studies.push(
        ...own.map((section) => ({ ...section, heading: [label, section.heading].filter(Boolean).join(': ') })),
      );
    else if (isRunOrSweep(document)) runs.push({ ...document, file, label });
    else throw new InputError([{ file, message: 'it holds no figures to draw.' }]);
    const { flowgraph, notes } = document;
    if (Array.isArray(notes) && notes.length > 0)
      listings.push({ name: 'notes', heading: `Notes on ${label}`, text: notes.join('\n\n') });
    if (flowgraph) listings.push({ name: 'flowgraph', heading: `Flowgraph of ${label}`, code: toJson(flowgraph, 2) });
  }
  const drawn = (): Section[] => (runs.length > 0 ? storedSections(runs, registry, warnOnce(printWarning)) : []);
  const sections = [...drawing(runs.map(({ file }) => file).join(', '), drawn), ...studies, ...listings];
  checkDestination(destination, sections, []);
  const tables = sections.flatMap(({ heading, table }) => (table ? `${heading}\n\n${tableToText(table)}` : []));
  await present({ text: tables.join('\n\n'), report: () => ({ title: labels.join(', '), sections }) }, destination);
}

export const reportCommand: Command = withPlugins(new Command('report'))
  .description('Draw stored results again, several in one chart.')
  .argument('<results...>', 'the results.json that --out writes, or what --json prints')
  .option('--out <dir>', 'where the report goes', 'out/report')
  .action(report);
