/** What a sweep varied, in words. */
import type { Axis } from '@ncflow/core';
import type { WiredBlock } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import { createRegistry, isObject } from '@ncflow/flowgraph/internal';
import type { SweepPoint } from '@ncflow/sweep';
import { keyInWords } from './figures.js';
import { declaredName, describeValue, type Known, schemeLabel } from './scheme-names.js';

export interface Swept {
  readonly points: readonly Pick<SweepPoint<object>, 'params' | 'results'>[];
  readonly flowgraph?: Flowgraph;
}

type Params = SweepPoint['params'];

export interface Wording {
  isScheme(key: string): boolean;
  valueOf(key: string, value: unknown): string;
  /** A point's settings but for some, with a scheme first so that the curve has its colour. */
  labelOf(params: Params, except?: readonly (string | undefined)[]): string;
}

export function axisOf(key: string): Axis {
  const label = key.endsWith('.ebN0Db') ? 'Eb/N0' : key.endsWith('.snrDb') ? 'SNR' : key;
  return { label, unit: keyInWords(key).unit };
}

const asBlock = (value: unknown): BlockEntry => (isObject(value) ? value : { type: value }) as BlockEntry;

export function wordingOf({ points, flowgraph }: Swept, known: Known = createRegistry()): Wording {
  const keys = [...new Set(points.flatMap(({ params }) => Object.keys(params)))];
  const isNamed = (value: unknown): boolean => declaredName(asBlock(value).type, known) !== undefined;
  const schemeKeys = keys.filter(
    (key) => key.endsWith('.scheme') || (key !== 'case' && points.some(({ params }) => isNamed(params[key]))),
  );
  // A bypassed block leaves plain OFDM only if no other block is a scheme.
  const isAlone = (key: string): boolean =>
    key.endsWith('.scheme') ||
    (schemeKeys.length === 1 &&
      !Object.entries(flowgraph?.blocks ?? {}).some(([id, block]) => id !== key.split('.')[0] && isNamed(block)));
  const isScheme = (key: string): boolean => schemeKeys.includes(key);
  const describe = (key: string, value: unknown): string => {
    const block = asBlock(value);
    if (!isScheme(key) || typeof block.type !== 'string') return describeValue(value);
    return block.type === 'bypass' && !isAlone(key) ? `no ${key.split('.')[0]}` : schemeLabel(block, known);
  };
  return {
    isScheme,
    valueOf: describe,
    labelOf(params, except = []) {
      const shown = Object.keys(params).filter((key) => !except.includes(key));
      const scheme = shown.find(isScheme);
      const inWords = (key: string): string => {
        const [value, { label, unit }] = [describe(key, params[key]), axisOf(key)];
        if (key === 'case' || key === scheme) return value;
        const isOnlyOne = keys.filter((other) => axisOf(other).label === label).length === 1;
        return label !== key && isOnlyOne ? `${label} = ${value} ${unit}` : `${key} = ${value}`;
      };
      return [...(scheme ? [scheme] : []), ...shown.filter((key) => key !== scheme)].map(inWords).join(', ');
    },
  };
}

/** The first point's blocks, with only what holds at every point: nothing else may name a sink. */
export function steadyNodes({ points }: Swept, wording: Wording, nodes: readonly WiredBlock[]): WiredBlock[] {
  const keys = points.flatMap(({ params }) => Object.keys(params));
  if (keys.some(wording.isScheme)) return [];
  const varied = new Set(keys.map((key) => key.split('.').at(-1)));
  const steady = (params: object): Params =>
    Object.fromEntries(Object.entries(params).filter(([key]) => !varied.has(key)));
  return nodes.map((node) => ({ ...node, params: steady(node.params) }));
}
