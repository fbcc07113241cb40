/** Where the blocks stand: where the flowgraph says, or else where they are arranged. */
import { inputPorts } from '@ncflow/core/internal';
import type { Flowgraph } from '@ncflow/flowgraph';
import { arrange, type Box, COLUMN_GAP, meet, type Size, STACK_GAP } from './arrange.js';
import { faceOf } from './block-face.js';
import type { Listing } from './catalogue.js';
import type { Wire } from './edits.js';
import type { Survey } from './survey.js';

export type Layout = NonNullable<Flowgraph['layout']>;

/** The first place from here down that is clear of the others. */
function freePlace(box: Box, others: readonly Box[]): Box {
  const blocker = others.find((other) => meet(box, other, STACK_GAP - 1));
  return blocker ? freePlace({ ...box, y: blocker.y + blocker.height + STACK_GAP }, others) : box;
}

/** How far down a block's side that input is, as a share of its height. */
export function portShare({ listings }: Survey, { to, port }: Wire): number {
  const names = inputPorts((listings.get(to) as Listing).definition).map(({ name }) => name);
  return (names.indexOf(port) + 1) / (names.length + 1);
}

function sizeOf({ blocks }: Flowgraph, view: Survey, id: string): Size {
  const { width, height } = faceOf(view, id, blocks[id]);
  return { width, height };
}

/** Among blocks that have their places, one that has none stands after its feeder, or else under them all. */
export function boxesOf(flowgraph: Flowgraph, view: Survey): Map<string, Box> {
  const { layout = {} } = flowgraph;
  const sizes = [...view.listings.keys()].map((id) => [id, sizeOf(flowgraph, view, id)] as const);
  const saved = sizes.filter(([id]) => Object.hasOwn(layout, id));
  if (saved.length === 0) {
    const wires = view.edges.toSorted((a, b) => portShare(view, a) - portShare(view, b));
    const arranged = arrange(
      sizes,
      wires.map(({ from, to }) => [from, to]),
    );
    return new Map(arranged.map((box, i) => [sizes[i][0], box]));
  }
  const boxes = new Map(saved.map(([id, size]) => [id, { x: layout[id][0], y: layout[id][1], ...size }]));
  for (const [id, size] of sizes.filter(([each]) => !boxes.has(each))) {
    const others = [...boxes.values()];
    const feeder = boxes.get(view.edges.find(({ to }) => to === id)?.from ?? '');
    const place = feeder
      ? { x: feeder.x + feeder.width + COLUMN_GAP, y: feeder.y + (feeder.height - size.height) / 2 }
      : { x: Math.min(...others.map(({ x }) => x)), y: Math.min(...others.map(({ y }) => y)) };
    boxes.set(id, freePlace({ ...place, ...size }, others));
  }
  return boxes;
}

export const layoutOf = (flowgraph: Flowgraph, view: Survey): Layout =>
  Object.fromEntries(
    [...boxesOf(flowgraph, view)].map(([id, { x, y }]) => [
      id,
      flowgraph.layout && Object.hasOwn(flowgraph.layout, id) ? [x, y] : [Math.round(x), Math.round(y)],
    ]),
  );

/** The places of a flowgraph's other blocks, with those to the right of a new block's feeder moved on to make room. */
export function withRoomFor(id: string, feeder: string, flowgraph: Flowgraph, view: Survey): Layout {
  const { layout = {} } = flowgraph;
  const shift = sizeOf(flowgraph, view, id).width + COLUMN_GAP;
  const moved = new Set([id]);
  for (const from of moved) {
    const left = layout[from === id ? feeder : from][0];
    for (const wire of view.edges) if (wire.from === from && layout[wire.to]?.[0] > left) moved.add(wire.to);
  }
  return Object.fromEntries(
    Object.entries(layout).map(([each, [x, y]]) => [each, [moved.has(each) ? x + shift : x, y]]),
  );
}
