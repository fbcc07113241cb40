/** Finds a sweep's points in its journal, which may spell them otherwise, and refuses the journal of another sweep. */
import type { Block } from '@ncflow/core';
import type { Params } from '@ncflow/core/internal';
import type { Flowgraph } from '@ncflow/flowgraph';
import { createRegistry, type Plan, planFlowgraph } from '@ncflow/flowgraph/internal';
import { Point } from '../point.js';
import { keyOf } from '../shared-graph.js';
import type { Sweep } from '../sweep.js';
import { type Difference, differences, wiringOf } from './differences.js';
import type { Journal } from './journal.js';
import { asKnown, isEqual, pick } from './parameters.js';
import { givesSameSignals } from './same-signals.js';

export interface Resumption {
  readonly journal: Journal;
  /** The sweep's points, with their chains in the journal's order. */
  readonly points: readonly Point[];
  /** The keys under which the journal has trials of each. */
  readonly keys: ReadonlyMap<Point, ReadonlySet<string>>;
}

export const blocksOf = ({ source, options }: Sweep): Block[] => [...(source.blocks ?? []), ...(options.blocks ?? [])];

/** The order of chains deals out the random numbers among blocks of one type, so the journal's order holds. */
function inOrderOf(journal: Journal, sweep: Sweep): readonly Point[] {
  const { points, source, onWarning } = sweep;
  const [earlier, now] = [journal.earlier[0]?.flowgraph, points[0].plan.flowgraph];
  if (!earlier || isEqual(earlier.connections, now.connections) || wiringOf(earlier) !== wiringOf(now)) return points;
  const reordered = points.map(({ params, plan, limits }) => {
    const flowgraph = { ...plan.flowgraph, connections: earlier.connections };
    const options = { blocks: blocksOf(sweep), onWarning: () => undefined };
    return new Point(params, { ...planFlowgraph({ ...source, flowgraph }, options), place: plan.place }, limits);
  });
  if (reordered.every(({ key }, i) => key === points[i].key)) return points;
  const message = 'it has the chains in another order, which picks other random numbers. The sweep keeps that order.';
  onWarning({ file: journal.path, message });
  return reordered;
}

const linkField = ({ key }: Difference): string[] => (key?.startsWith('link.') ? [key.slice('link.'.length)] : []);

export async function recognize(journal: Journal, sweep: Sweep): Promise<Resumption> {
  if (sweep.options.fuse === !journal.isFused)
    journal.reject(`it began with fusing ${journal.isFused ? 'on' : 'off'}, which picks other noise`);
  const blocks = blocksOf(sweep);
  const registry = createRegistry(blocks);
  const points = inOrderOf(journal, sweep);
  const keys = new Map(points.map((point) => [point, new Set([point.key].filter((key) => journal.witnessOf(key)))]));

  for (const earlier of journal.earlier) {
    const found = differences(earlier, journal.sweep, registry);
    const reject = (): never =>
      journal.reject(
        found
          .map(({ text }) => text)
          .slice(0, 8)
          .join('; '),
      );
    // A preset may have been corrected, or the link have gained a field. That matters only if a block notices.
    const drifted = found.flatMap(linkField);
    if (drifted.length < found.length) reject();
    const oldValues = Object.fromEntries(drifted.map((field) => [field, (earlier.flowgraph.link as Params)?.[field]]));

    const asEarlier = (plan: Plan): Plan => ({
      ...plan,
      flowgraph: {
        ...plan.flowgraph,
        link: (plan.link && pick({ ...plan.link, ...oldValues }, earlier.parameters.link)) as Flowgraph['link'],
      },
      nodes: plan.nodes.map((node) => ({
        ...node,
        written: asKnown(node.definition.type, node.written, earlier.parameters, registry),
      })),
    });

    for (const [point, known] of keys) {
      const old = asEarlier(point.plan);
      const key = keyOf(old);
      const isNews = !known.has(key) && journal.witnessOf(key) !== undefined;
      if (!isNews && (drifted.length === 0 || point !== points[0])) continue;
      if (await givesSameSignals(point.plan, old.flowgraph.link, blocks)) {
        if (isNews) known.add(key);
      } else if (drifted.length > 0) reject();
    }
  }
  return { journal, points, keys };
}
