/** The change to the flowgraph that its problems suggest. */
import type { LinkSpec, Problem } from '@ncflow/core';
import { isSource } from '@ncflow/core/internal';
import type { Flowgraph } from '@ncflow/flowgraph';
import { type Suggestion, suggestionOf } from '@ncflow/validation';
import type { Survey } from './survey.js';

/** A problem with its suggestion as plain data, which alone can leave a worker. */
export type PlainProblem = Problem & { readonly suggestion?: Suggestion };

export const toPlain = (problem: Problem): PlainProblem => ({ ...problem, suggestion: suggestionOf(problem) });

export interface Offer {
  readonly label: string;
  readonly flowgraph: Flowgraph;
}

/** Past this, the cause is more likely a slip in a frequency. */
const MOST_TIMES = 16;

export const linkFieldsOf = (spec: unknown): Readonly<Record<string, unknown>> =>
  typeof spec === 'string' ? { preset: spec } : { ...(spec as object) };

/** One change that satisfies them all. Every link changes alike, so that signals which are added keep one rate. */
export function offerFor(
  flowgraph: Flowgraph,
  { listings }: Survey,
  problems: readonly PlainProblem[],
): Offer | undefined {
  const asking = problems.flatMap(({ suggestion }) => suggestion ?? []).filter(({ times }) => times <= MOST_TIMES);
  if (asking.length === 0) return undefined;
  const { linkField, times } = asking.reduce((most, each) => (each.times > most.times ? each : most));
  const factorOf = (spec: unknown): number => Number(linkFieldsOf(spec)[linkField] ?? 1);
  const raised = (spec: unknown): LinkSpec =>
    ({ ...linkFieldsOf(spec), [linkField]: factorOf(spec) * times }) as LinkSpec;
  const sources = [...listings].flatMap(([id, { definition }]) => {
    const entry = flowgraph.blocks[id];
    return isSource(definition) && entry.link ? [[id, { ...entry, link: raised(entry.link) }] as const] : [];
  });
  const { link, blocks } = flowgraph;
  if (!link && sources.length === 0) return undefined;
  return {
    label: `Oversample ${times} times${factorOf(link) > 1 ? ' more' : ''}`,
    flowgraph: { ...flowgraph, link: link && raised(link), blocks: { ...blocks, ...Object.fromEntries(sources) } },
  };
}
