/**
 * What built-in blocks import in place of `ncflow/core`. It is the same, but for one promise that they make by using it:
 * a kernel copies whatever it wants to read after its `process` has returned, unless it holds those symbols back or
 * returns a promise. The runtime then fills their arrays again, and does not check their output for NaN.
 */
import { defineBlock as defineAnyBlock } from './block/define-block.js';
import type { Block } from './block/definition.js';

export * from './index.js';

export const defineBlock = ((given: never): Block => {
  const block: Block = defineAnyBlock(given);
  Object.assign(block.definition, { isBuiltIn: true });
  return block;
}) as typeof defineAnyBlock;
