/** Each scheme in the test of the link's standard, through the hardware. */
import { parseParams, refuse } from '@ncflow/validation';
import { checkSought, type Found, findEach, findSchema } from '../judge/find.js';
import { planFor, simulate } from '../judge/judge.js';
import type { TestFigures } from '../judge/standard.js';
import type { CompareOptions } from '../options.js';
import type { Scheme } from '../scheme-link.js';
import type { Setup } from './setup.js';

export interface Tested {
  /** With a standard. */
  readonly test?: TestFigures;
  /** What was sought, each with the rest of the hardware as it is. */
  readonly found?: Found;
}

const PLAIN = { type: 'bypass' };

export async function testSchemes(
  schemes: readonly Scheme[],
  options: CompareOptions,
  setup: Setup,
): Promise<Tested[]> {
  const { find: sought } = parseParams(findSchema, options);
  if (!setup.link.standard) return sought.length > 0 ? refuse('give a standard, to say what passes.', 'find') : [];
  const goal = { ...setup, target: {} };
  checkSought(goal, sought);
  planFor(goal, PLAIN);
  return setup.track("The standard's test", async (onProgress) => {
    const tested: Tested[] = [];
    for (const { block = PLAIN } of schemes) {
      const { test } = await simulate(goal, block);
      tested.push({ test, ...(sought.length > 0 && { found: await findEach(goal, block, sought) }) });
      onProgress?.({ done: tested.length, total: schemes.length });
    }
    return tested;
  });
}
