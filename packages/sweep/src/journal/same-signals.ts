import { createHash } from 'node:crypto';
import { type Block, defineBlock } from '@ncflow/core';
import { isSink } from '@ncflow/core/internal';
import type { Flowgraph } from '@ncflow/flowgraph';
import type { Plan } from '@ncflow/flowgraph/internal';
import { readLink } from '@ncflow/link';
import { scheduleOf } from '../schedule.js';
import { createTrialRunner } from '../trial.js';
import { isEqual } from './parameters.js';

const tap = defineBlock({
  type: 'journal-tap',
  description: 'Hashes what passes.',
  input: ['bits', 'subcarriers', 'symbols', 'samples'],
  create() {
    const hash = createHash('sha256');
    return { process: ({ data }) => void hash.update(data), flush: () => hash.digest('hex') };
  },
});

/**
 * Whether, on that link in place of its own, every block of a plan gives the same bytes in a trial, and every sink
 * the same tally. Tallies alone would not do: two links may both give no errors at first.
 */
export async function givesSameSignals(
  plan: Plan,
  link: Flowgraph['link'],
  blocks: readonly Block[],
): Promise<boolean> {
  const { flowgraph, nodes, runOptions } = plan;
  const tapped = Object.keys(flowgraph.blocks).filter(
    (id) => !nodes.some((node) => node.id === id && isSink(node.definition)),
  );
  const own: Flowgraph = {
    ...flowgraph,
    blocks: {
      ...flowgraph.blocks,
      ...Object.fromEntries(tapped.map((id) => [`${tap.type} ${id}`, { type: tap.type }])),
    },
    connections: [...flowgraph.connections, ...tapped.map((id) => [id, `${tap.type} ${id}`])],
  };
  const runTrial = createTrialRunner([...blocks, tap], runOptions);
  const signalsOf = async (each: Flowgraph): Promise<unknown> =>
    (await runTrial({ trial: 0, symbols: scheduleOf(plan).firstSymbols, flowgraphs: [each] })).tallies;
  try {
    if (isEqual(link && readLink(link), flowgraph.link)) return true;
    return isEqual(await signalsOf(own), await signalsOf({ ...own, link }));
  } catch {
    // What cannot be shown to be the same counts as different.
    return false;
  }
}
