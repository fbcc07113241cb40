import { join } from 'node:path';
import { InputError } from '@ncflow/core';
import { AtomicFile, checkWritable, isSameFile } from '@ncflow/io/internal';
import { checkNoOtherSweep } from '@ncflow/sweep/folder';
import type { Report } from '../draw/report.js';
import { fileNames, foldCase, PAGE_NAME, withFileStems } from './file-names.js';
import type { NamedContent } from './render.js';

export interface WriteReportOptions {
  /** More files to put in the directory, by name. */
  readonly extraFiles?: Readonly<Record<string, string | Uint8Array>>;
  /** Paths that must not be overwritten, such as the run's inputs and its other outputs. */
  readonly protect?: readonly string[];
}

/**
 * Writes `report.html`, each chart as SVG, PNG and CSV, and each table as CSV, and returns the page's path.
 * No file is replaced until all have been rendered and written.
 */
export async function writeReport(
  report: Report,
  directory: string,
  options: WriteReportOptions = {},
): Promise<string> {
  const { extraFiles = {} } = options;
  // A program may draw a sweep's report again, but not replace its results.
  (Object.hasOwn(extraFiles, 'results.json') ? checkReport : checkFiles)(report, directory, options);
  const sections = withFileStems(report.sections, Object.keys(extraFiles));

  // The chart libraries are slow to load, and most commands never need them.
  const { renderFiles } = await import('./render.js');
  await writeTogether(directory, [...Object.entries(extraFiles), ...(await renderFiles({ ...report, sections }))]);
  return join(directory, PAGE_NAME);
}

/** Throws an `InputError` now, and not after a long run, if a report like this cannot go there. Creates nothing. */
export function checkReport(report: Report, directory: string, options: WriteReportOptions = {}): void {
  checkNoOtherSweep(directory);
  checkFiles(report, directory, options);
}

function checkFiles(report: Report, directory: string, options: WriteReportOptions): void {
  const { extraFiles = {}, protect = [] } = options;
  const extraNames = Object.keys(extraFiles);
  checkExtraNames(extraNames);
  for (const name of [PAGE_NAME, ...extraNames, ...withFileStems(report.sections, extraNames).flatMap(fileNames)]) {
    checkTarget(join(directory, name), protect);
  }
}

/** Writes files by name into a directory, all or none, unless one would overwrite a path in `protect`. */
export async function writeFiles(
  directory: string,
  files: NonNullable<WriteReportOptions['extraFiles']>,
  protect: readonly string[],
): Promise<void> {
  for (const name of Object.keys(files)) checkTarget(join(directory, name), protect);
  await writeTogether(directory, Object.entries(files));
}

function checkExtraNames(names: readonly string[]): void {
  const taken = new Set([PAGE_NAME]);
  for (const name of names) {
    if (/[/\\\0]|^\.{0,2}$/.test(name)) {
      throw new InputError(`The extra file "${name}" needs a plain name, without folders.`);
    }
    if (taken.has(foldCase(name))) {
      throw new InputError(`The extra file "${name}" has the name of another file in the report. Rename it.`);
    }
    taken.add(foldCase(name));
  }
}

function checkTarget(path: string, protect: readonly string[]): void {
  const victim = protect.find((other) => isSameFile(path, other));
  if (victim !== undefined) {
    throw new InputError(
      `The report's file "${path}" would overwrite "${victim}", which this run uses. Choose another folder for the report.`,
    );
  }
  checkWritable(path);
}

async function writeTogether(directory: string, contents: readonly NamedContent[]): Promise<void> {
  const outputs = contents.map(([name, content]) => ({ file: new AtomicFile(join(directory, name)), content }));
  try {
    for (const { file, content } of outputs) await file.write(content);
    for (const { file } of outputs) await file.commit();
  } finally {
    for (const { file } of outputs) file.discard();
  }
}
