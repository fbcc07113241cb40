/** Rounding noise adds to that of a DAC and an amplifier, so a margin that is left without them may be gone with them. */
import { type Node, type Plan, runPlan, withoutIdle } from '@ncflow/flowgraph/internal';
import type { ConformanceResult } from '@ncflow/sinks';
import type { Design } from './design.js';
import type { Transmitter } from './find-transmitter.js';
import { rebuild } from './rebuild.js';

export type HardwareTest = Pick<ConformanceResult, 'passes' | 'aclrDb' | 'maskMarginDb' | 'evmPercent'>;

/** The flowgraph's own test with the design in its transmitter's place, if it has one beyond some hardware. */
export async function testThroughHardware(
  design: Design,
  { nodes: own, leftOut }: Transmitter,
  plan: Plan,
): Promise<HardwareTest | undefined> {
  const nodes = withoutIdle(plan.nodes);
  const test = nodes.find(
    ({ definition, inputs }) =>
      definition.type === 'conformance-sink' && leftOut.after.some(({ id }) => id === inputs.in),
  );
  if (!test) return undefined;
  const last = own[own.length - 1];
  const parts = rebuild(design);
  const idOf = (i: number): string => (i < 0 ? own[0].inputs.in : i < parts.length - 1 ? `${last.id}.${i}` : last.id);
  const rebuilt = parts.map(
    ({ definition, params }, i): Node => ({ ...last, id: idOf(i), definition, params, inputs: { in: idOf(i - 1) } }),
  );
  const all = nodes.flatMap((node) => (node.id === last.id ? rebuilt : node));
  const needed = new Set([test.id]);
  for (const { id, inputs } of all.toReversed())
    if (needed.has(id)) for (const from of Object.values(inputs)) needed.add(from);
  const { results } = await runPlan({ ...plan, nodes: all.filter(({ id }) => needed.has(id)) }, { fuse: false });
  const { passes, aclrDb, maskMarginDb, evmPercent } = results[test.id] as ConformanceResult;
  return { passes, aclrDb, maskMarginDb, evmPercent };
}
