import type { FlowgraphInput } from '@ncflow/flowgraph';
import type { SweepOptions, SweepResult } from './options.js';
import { performSweep } from './perform-sweep.js';
import { openJournal, planSweep } from './plan-sweep.js';

/** Runs a flowgraph at many settings, in independent trials on every core. See docs/sweeps.md. */
export async function runSweep<Results = Record<string, unknown>>(
  input: FlowgraphInput,
  options: SweepOptions = {},
): Promise<SweepResult<Results>> {
  const sweep = await planSweep(input, options);
  const resumption = await openJournal(sweep);
  try {
    return (await performSweep(sweep, resumption)) as SweepResult<Results>;
  } finally {
    resumption?.journal.close();
  }
}
