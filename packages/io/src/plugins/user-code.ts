import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Block, InputError } from '@ncflow/core';
import { isBlock } from '@ncflow/core/internal';
import { fromPipe } from '@ncflow/flowgraph/internal';
import { messageOf, RunError } from '@ncflow/validation';
import { isObservable } from 'rxjs';
import { checkReadable } from '../files/claim-file.js';
import { checkRequiredCode, pinCode, pinnedCode } from './pinned-code.js';

/** Runs a user's `.ts` or `.js` file. Its imports of ncflow lead to this installation, wherever the file is. */
export async function importUserModule(file: string): Promise<Record<string, unknown>> {
  checkReadable(file);
  const { loadFrom } = await import('./register-loader.js');
  try {
    pinCode(resolve(file));
    loadFrom(pinnedCode());
    const module = await import(pathToFileURL(resolve(file)).href);
    checkRequiredCode();
    return module;
  } catch (error) {
    if (error instanceof RunError) throw error;
    if (error instanceof InputError) throw new InputError(error.problems.map((problem) => ({ file, ...problem })));
    throw new InputError([{ file, message: `it could not be loaded. ${messageOf(error)}` }]);
  }
}

/** The blocks that a module exports: by name, in a list, in a default object as CommonJS has them, or in a pipe. */
export function blocksIn(module: Record<string, unknown>): Block[] {
  const source = isObservable(module.default) && fromPipe(module.default);
  const piped = source instanceof Object ? (source.blocks ?? []) : [];
  const exported = [...Object.values(module), ...Object.values(module.default ?? {}), ...piped];
  return [...new Set(exported.flat().filter(isBlock))];
}

/** Every block that these files export. */
export async function loadPlugins(files: readonly string[]): Promise<Block[]> {
  const found = new Map<string, { block: Block; file: string }>();
  for (const file of files) {
    const blocks = blocksIn(await importUserModule(file));
    if (blocks.length === 0)
      throw new InputError([{ file, message: 'it exports no block. Export what defineBlock returns.' }]);
    for (const block of blocks) {
      const rival = found.get(block.type);
      if (rival && rival.block !== block) {
        throw new InputError([
          { file, message: `the type "${block.type}" is already defined in ${rival.file}. Rename one.` },
        ]);
      }
      found.set(block.type, { block, file });
    }
  }
  return [...found.values()].map(({ block }) => block);
}
