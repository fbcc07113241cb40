/** Adding a block after the selected one. */
import type { Problem } from '@ncflow/core';
import { isSink, isSource, schemeOf } from '@ncflow/core/internal';
import type { Flowgraph } from '@ncflow/flowgraph';
import { type Listing, listingOf } from './catalogue.js';
import { connect, freshId, insertInto, setBlock } from './edits.js';
import { layoutOf, withRoomFor } from './layout.js';
import { schemeParameter } from './scheme.js';
import { newFault, type Survey, survey } from './survey.js';

export interface Addition {
  readonly flowgraph: Flowgraph;
  readonly id: string;
  /** Why it is not wired, if it cannot be. */
  readonly refusal?: Problem;
}

/** Into the chain if all that follows can take its output, or else as a branch. A sink stands for the wire into it. */
function wiredAfter(loose: Flowgraph, view: Survey, id: string, selected: string): Omit<Addition, 'id'> {
  const isAtSink = isSink((view.listings.get(selected) as Listing).definition);
  const wires = view.edges.filter(({ from, to, port }) =>
    isAtSink ? to === selected && port === 'in' : from === selected,
  );
  const from = isAtSink ? wires[0]?.from : selected;
  const { definition } = listingOf(view.catalogue, loose.blocks[id].type);
  if (from === undefined || isSource(definition)) return { flowgraph: loose };
  if (wires.length > 0 && !isSink(definition)) {
    const inserted = insertInto(loose, wires, id);
    const after = survey(inserted);
    if (!newFault(view, after))
      return { flowgraph: { ...inserted, layout: inserted.layout && withRoomFor(id, from, inserted, after) } };
  }
  const branched = connect(loose, { from, to: id, port: 'in' });
  const fault = newFault(view, survey(branched));
  if (!fault) return { flowgraph: branched };
  const hasPlaceInside = schemeOf(definition) && schemeParameter(view.listings.get(from));
  const reason = hasPlaceInside
    ? `"${from}" holds its scheme inside it. Select that block, and choose this scheme there.`
    : fault.message;
  return { flowgraph: loose, refusal: { block: id, message: `Not connected: ${reason}` } };
}

/** A flowgraph that is laid out automatically stays so. In one that the user has arranged, the block gets a place. */
export function addBlock(flowgraph: Flowgraph, view: Survey, type: string, selected?: string): Addition {
  const id = freshId(flowgraph, type);
  const isArranged = Object.keys(flowgraph.layout ?? {}).length > 0;
  const loose = { ...setBlock(flowgraph, id, { type }), layout: isArranged ? layoutOf(flowgraph, view) : undefined };
  const { flowgraph: added, refusal } =
    selected === undefined ? { flowgraph: loose, refusal: undefined } : wiredAfter(loose, view, id, selected);
  return { id, refusal, flowgraph: isArranged ? { ...added, layout: layoutOf(added, survey(added)) } : added };
}
