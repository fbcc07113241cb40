/** What the targets share. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { refuse } from '@ncflow/validation';
import { bytesOf } from '../arrays.js';
import type { Design } from '../design.js';
import type { TestVector } from '../test-vector.js';

export type Files = Readonly<Record<string, string | Uint8Array>>;

export interface Subject {
  readonly design: Design;
  readonly vector: TestVector;
  /** The flowgraph's. */
  readonly description: string;
}

export function vectorFiles({ points, samples }: TestVector, type: 'cf64' | 'cf32'): Files {
  const bytes = (values: Float64Array): Uint8Array => bytesOf(type === 'cf32' ? Float32Array.from(values) : values);
  return { [`test-points.${type}`]: bytes(points), [`test-samples.${type}`]: bytes(samples) };
}

const MARK = 'Written by ncflow export, which replaces this file as long as this line is here.';

const COMMENTS: Readonly<Record<string, string>> = {
  '.c': `/* ${MARK} */`,
  '.h': `/* ${MARK} */`,
  '.py': `# ${MARK}`,
  '.grc': `# ${MARK}`,
  '.md': `<!-- ${MARK} -->`,
};

export const withMarks = (files: Files): Files =>
  Object.fromEntries(
    Object.entries(files).map(([name, content]) => {
      const comment = COMMENTS[extname(name)];
      return [name, comment ? `${comment}\n${content}` : content];
    }),
  );

/** Names such as main.c and README.md may well be the user's own, and Companion drops the mark from a file that it saves. */
export function checkReplaceable(folder: string, files: Files): void {
  const theirs = Object.keys(files)
    .map((name) => join(folder, name))
    .filter((path) => COMMENTS[extname(path)] && existsSync(path) && statSync(path).isFile())
    .find((path) => !readFileSync(path, 'utf8').split('\n', 1)[0].includes(MARK));
  if (theirs)
    refuse(`"${theirs}" is a file of yours, and the export would replace it. Move it, or choose another folder.`);
}
