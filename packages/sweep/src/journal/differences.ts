import type { Flowgraph } from '@ncflow/flowgraph';
import type { Registry } from '@ncflow/flowgraph/internal';
import { quote } from '@ncflow/validation';
import type { Digests, Provenance } from '../provenance.js';
import { asKnown, isEqual, type ParameterNames } from './parameters.js';

/** What a journal keeps of each sweep that wrote to it. */
export interface SweepRecord extends Provenance {
  /** That of its first point. */
  readonly flowgraph: Flowgraph;
  /** The keys in which its points may differ from that one. */
  readonly varied: readonly string[];
  readonly parameters: ParameterNames;
  /** The route of its trials, which picks their noise. */
  readonly isFused?: boolean;
}

export interface Difference {
  /** The key that would set it, if one would. */
  readonly key?: string;
  readonly text: string;
}

/** What feeds what, however the chains are ordered and cut. */
export function wiringOf({ connections }: Flowgraph): string {
  const block = (name: string): string => name.trim().split('.')[0];
  const port = (name: string): string => name.trim().replace(/\.(in|out)$/, '');
  const edges = connections.flatMap((chain) => chain.slice(1).map((to, i) => `${block(chain[i])} → ${port(to)}`));
  return [...new Set(edges)].sort().join(', ');
}

/** Every value that decides the numbers, under the key that would set it. */
function settingsOf(flowgraph: Flowgraph, known: ParameterNames, registry: Registry): Map<string, unknown> {
  const { seed, link = {}, definitions, blocks } = flowgraph;
  const entries = Object.entries(blocks).map(
    ([id, entry]) => [id, asKnown(entry.type, entry, known, registry)] as const,
  );
  const fields = [['link', link] as const, ...entries].flatMap(([owner, entry]) =>
    Object.entries(entry).map(([name, value]) => [`${owner}.${name}`, value] as const),
  );
  return new Map<string, unknown>([
    ['seed', seed],
    ['definitions', definitions],
    ['connections', wiringOf(flowgraph)],
    ...fields,
  ]);
}

const changed = (earlier: Digests, now: Digests): string[] =>
  Object.keys(now).filter((key) => Object.hasOwn(earlier, key) && earlier[key] !== now[key]);

/** How a sweep differs from an earlier one, other than in having more points or wanting more symbols. */
export function differences(earlier: SweepRecord, now: SweepRecord, registry: Registry): Difference[] {
  const [before, after] = [earlier, now].map(({ flowgraph }) => settingsOf(flowgraph, earlier.parameters, registry));
  const varied = [...earlier.varied, ...now.varied].map((key) => key.replace(/\.(type|preset)$/, ''));
  const isFree = (key: string): boolean => varied.some((free) => key === free || key.startsWith(`${free}.`));
  const show = (value: unknown): string => (value === undefined ? 'absent' : quote(value));
  const describe = (key: string): string =>
    key === 'connections'
      ? 'the connections differ'
      : `${key} was ${show(before.get(key))} and is now ${show(after.get(key))}`;
  const keys = [...new Set([...before.keys(), ...after.keys()])];
  return [
    ...keys
      .filter((key) => !isFree(key) && !isEqual(before.get(key), after.get(key)))
      .map((key) => ({ key, text: describe(key) })),
    ...changed(earlier.code, now.code).map((type) => ({ text: `the plugin code of block type "${type}" has changed` })),
    ...changed(earlier.inputs, now.inputs).map((path) => ({ text: `the input file "${path}" has changed` })),
  ];
}
