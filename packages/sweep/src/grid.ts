import type { Flowgraph } from '@ncflow/flowgraph';
import { mergeSettings } from '@ncflow/flowgraph/internal';
import { readNumber, refuse } from '@ncflow/validation';
import type { Settings, SweepOptions } from './options.js';

const MAX_POINTS = 10_000;

export interface GridPoint {
  readonly params: Settings;
  /** All that is changed in the flowgraph to get there. */
  readonly set: Settings;
}

const pick = (settings: Settings, isWanted: (key: string) => boolean): Settings =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => isWanted(key)));

/** A setting such as "15k" is shown and plotted as a number, if the checked flowgraph took it for one. */
export function withNumbers(params: Settings, { seed, link, blocks }: Flowgraph): Settings {
  const taken = (key: string): unknown =>
    key.split('.').reduce<unknown>((owner, name) => Object(owner)[name], { ...blocks, seed, link });
  return Object.fromEntries(
    Object.entries(params).map(([key, value]) => {
      const number = typeof value === 'string' ? readNumber(value) : undefined;
      return [key, number !== undefined && number === taken(key) ? number : value];
    }),
  );
}

/** Every combination of a case and the varied values, with the last key changing fastest. */
export function expandGrid({ set = {}, cases, vary = {} }: SweepOptions): GridPoint[] {
  const axes: [string, readonly unknown[]][] = Object.entries(vary);
  if (cases) axes.unshift(['case', Object.keys(cases)]);
  for (const [key, values] of axes) {
    if (!Array.isArray(values) || values.length === 0) refuse(`"${key}" has no values to try. Give a list of them.`);
  }
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  if (count > MAX_POINTS) refuse(`the sweep has ${count} points, and the limit is ${MAX_POINTS}. Vary less at once.`);

  const combine = (points: Settings[], [key, values]: (typeof axes)[number]): Settings[] =>
    points.flatMap((point) => values.map((value) => ({ ...point, [key]: value })));
  return axes.reduce(combine, [{}]).map((params) => {
    const fixed = mergeSettings(set, cases?.[params.case as string] ?? {});
    const varied = pick(params, (key) => Object.hasOwn(vary, key));
    // A whole block or link goes in before any of its parameters, which it would otherwise wipe out.
    const isVaried = (key: string): boolean => Object.keys(vary).some((whole) => `${key}.`.startsWith(`${whole}.`));
    const depth = ([key]: [string, unknown]): number => key.split('.').length;
    const changes = Object.entries(pick(mergeSettings(fixed, varied), isVaried)).sort((a, b) => depth(a) - depth(b));
    return { params, set: mergeSettings(fixed, Object.fromEntries(changes)) };
  });
}
