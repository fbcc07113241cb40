/** A release may add parameters. At their defaults, they leave a block what it was. */
import { z } from '@ncflow/core';
import type { Params } from '@ncflow/core/internal';
import type { Plan, Registry } from '@ncflow/flowgraph/internal';

/** By block type, and under "link", the names that a release knows, in its order. */
export type ParameterNames = Readonly<Record<string, readonly string[]>>;

export function parameterNames(plans: readonly Plan[], registry: Registry): ParameterNames {
  const types = new Set(
    plans.flatMap(({ nodes, named }) =>
      [...nodes.map(({ definition }) => definition), ...named].map(({ type }) => type),
    ),
  );
  const names = [...types].map((type) => [type, Object.keys(registry.get(type)?.schema.shape ?? {})]);
  return { ...Object.fromEntries(names), link: Object.keys(plans[0].link ?? {}) };
}

export const isEqual = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export const pick = (values: Params, names: readonly string[]): Params =>
  Object.fromEntries(names.filter((name) => values[name] !== undefined).map((name) => [name, values[name]]));

/** A block's parameters as an earlier release wrote them: without those that it lacked, if they are at their defaults. */
export function asKnown(type: string, written: Params, known: ParameterNames, registry: Registry): Params {
  if (!Object.hasOwn(known, type)) return written;
  const shape = registry.get(type)?.schema.shape ?? {};
  const isDefault = (name: string): boolean =>
    Object.hasOwn(shape, name) && isEqual(z.safeParse(shape[name], undefined).data, written[name]);
  return pick(written, [...known[type], ...Object.keys(written).filter((name) => !isDefault(name))]);
}
