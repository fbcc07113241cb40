import { createHash } from 'node:crypto';
import { isSink } from '@ncflow/core/internal';
import { fuse, moveNoise, type Node, type Plan } from '@ncflow/flowgraph/internal';
import { type Schedule, scheduleOf } from './schedule.js';

export const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 24);

/**
 * The plan's nodes, each under an id that stands for all that decides its output. Points that agree up to a block
 * then have the very same nodes up to there, and that work is done once.
 */
export function byContent({ nodes, flowgraph }: Plan, isElastic: boolean): Node[] {
  const ids = new Map<string, string>();
  return nodes.map((node) => {
    const inputs = Object.fromEntries(
      Object.entries(node.inputs).map(([port, from]) => [port, ids.get(from) as string]),
    );
    // The schedule says how much is sent.
    const params = isElastic && !node.inputs.in ? { ...node.written, symbols: undefined } : node.written;
    const id = digest([
      flowgraph.seed,
      flowgraph.link,
      node.definition.type,
      node.ordinal,
      params,
      Object.entries(inputs).sort(),
      ...(node.owners ?? []),
    ]);
    ids.set(node.id, id);
    return { ...node, id, inputs, name: node.name ?? node.id };
  });
}

/** The nodes that a trial runs. Each point is fused alone, so its numbers do not depend on the others in its pass. */
export const routeOf = (plan: Plan, isElastic: boolean, isFused: boolean): Node[] =>
  byContent(isFused ? { ...plan, nodes: fuse(moveNoise(plan.nodes)) } : plan, isElastic);

/** Stands for all in a plan that decides its tallies. Journals hold these, so neither this nor `byContent` may change. */
export function keyOf(plan: Plan): string {
  const sinks = byContent(plan, scheduleOf(plan).isElastic).filter(({ definition }) => isSink(definition));
  return digest(sinks.map(({ name, id }) => [name, id]).sort());
}

/** Each block has buffers of its own, so one pass holds only so many; fewer of those that make whole waveforms. */
const PASS_CAPACITY = 1024;
const weight = ({ stream }: Node): number => (stream.kind === 'samples' || stream.kind === 'symbols' ? 16 : 1);

/** Groups points into passes, in each of which they share their timing, a source and as much after it as they can. */
export function groupIntoPasses<Member extends { readonly nodes: readonly Node[]; readonly schedule: Schedule }>(
  members: readonly Member[],
): Member[][] {
  const timing = ({ schedule: { isElastic, link, margin, stretch } }: Member): string =>
    JSON.stringify([isElastic, link, margin, stretch]);
  const route = (member: Member): string => timing(member) + member.nodes.map(({ id }) => id).join();
  const passes: { members: Member[]; ids: Set<string>; load: number }[] = [];
  for (const [, member] of members
    .map((each) => [route(each), each] as const)
    .sort(([a], [b]) => Number(a > b) - Number(a < b))) {
    const latest = passes.at(-1);
    const pass =
      latest?.ids.has(member.nodes[0].id) && timing(latest.members[0]) === timing(member) && latest.load < PASS_CAPACITY
        ? latest
        : { members: [], ids: new Set<string>(), load: 0 };
    if (pass !== latest) passes.push(pass);
    pass.members.push(member as never);
    for (const node of member.nodes.filter(({ id }) => !pass.ids.has(id))) {
      pass.ids.add(node.id);
      pass.load += weight(node);
    }
  }
  return passes.map((pass) => pass.members);
}
