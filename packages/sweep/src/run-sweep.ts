import type { Block } from '@ncflow/core';
import type { FlowgraphInput } from '@ncflow/flowgraph';
import type { OwnBlocks, ResultsOf } from '@ncflow/flowgraph/internal';
import type { SweepOptions, SweepResult } from './options.js';
import { performSweep } from './perform-sweep.js';
import { openJournal, planSweep } from './plan-sweep.js';

/** Runs a flowgraph at many settings, in independent trials on every core. See docs/sweeps.md. */
export function runSweep<const Input extends FlowgraphInput, Own extends Block, Results = ResultsOf<Input, Own>>(
  input: Input,
  options?: SweepOptions & OwnBlocks<Own>,
): Promise<SweepResult<Results>>;
/** The same, with the type of the results stated. */
export function runSweep<Results = Record<string, unknown>>(
  input: FlowgraphInput,
  options?: SweepOptions,
): Promise<SweepResult<Results>>;
export async function runSweep(input: FlowgraphInput, options: SweepOptions = {}): Promise<SweepResult> {
  const sweep = await planSweep(input, options);
  const resumption = await openJournal(sweep);
  try {
    return await performSweep(sweep, resumption);
  } finally {
    resumption?.journal.close();
  }
}
