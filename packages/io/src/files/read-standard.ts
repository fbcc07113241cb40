import { readFileSync, statSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { InputError } from '@ncflow/core';
import type { FlowgraphSource } from '@ncflow/flowgraph';
import { checkStandard, type Standard } from '@ncflow/link';
import { parseJson } from '@ncflow/validation/json';
import { checkReadable } from './claim-file.js';

const MAX_BYTES = 2 ** 20;

/** Reads and checks a file of limits, for a link's `standard`. With no name in it, it takes the file's. */
export function readStandard(file: string): Standard {
  checkReadable(file);
  if (statSync(file).size > MAX_BYTES)
    throw new InputError([{ file, message: `too large for a standard: the limit is ${MAX_BYTES >> 20} MB.` }]);
  const { value, lineOf } = parseJson(readFileSync(file), file);
  if (!(value instanceof Object) || Array.isArray(value))
    throw new InputError([{ file, message: 'expected an object { version, channelWidthHz, mask, aclr, evm }.' }]);
  try {
    return checkStandard({ name: parse(file).name, ...value }) as Standard;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ({ ...problem, file, line: lineOf(problem.path ?? []) })));
  }
}

/** @internal For a flowgraph, whose paths start from its folder. */
export const standardReader: Pick<FlowgraphSource, 'readStandard'> = {
  readStandard(file, directory = '.') {
    const path = resolve(directory, file);
    return { path, standard: readStandard(path) };
  },
};
