/** Places boxes in layers with dagre. A link is one long chain, too small to read in one row, so it wraps like text. */
import { Graph, graphlib, layout } from '@dagrejs/dagre';
import { memoize } from '@ncflow/dsp';

export interface Size {
  readonly width: number;
  readonly height: number;
}
export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}
/** Those that end at one box are listed from its top port down. */
type Arrow = readonly [from: string, to: string];
type Named = Box & { readonly id: string };
type Boxes = ReadonlyMap<string, Box>;

export const [COLUMN_GAP, STACK_GAP] = [28, 10];
const ROW_GAP = 30;
/** The room on the canvas in a window of 1280 × 720. */
const FRAME: Size = { width: 810, height: 290 };
const COLUMN_COUNTS = [Number.POSITIVE_INFINITY, 7, 6, 5, 4];
/** Longer rows are easier to follow, so shorter ones must be drawn this much larger. */
const WORTH_WRAPPING = 1.05;

/** Whether two boxes come closer than the margin. */
export const meet = (a: Box, b: Box, margin: number): boolean =>
  a.x < b.x + b.width + margin &&
  b.x < a.x + a.width + margin &&
  a.y < b.y + b.height + margin &&
  b.y < a.y + a.height + margin;

function graphOf(sizes: ReadonlyMap<string, Size>, ids: readonly string[], arrows: readonly Arrow[]): Graph {
  const graph = new Graph().setGraph({
    rankdir: 'LR',
    align: 'UL',
    ranksep: COLUMN_GAP,
    nodesep: STACK_GAP,
    edgesep: STACK_GAP,
  });
  for (const id of ids) graph.setNode(id, { ...sizes.get(id) });
  // Dagre puts the last on top, and the first is usually the main chain.
  for (const [from, to] of arrows.toReversed()) if (ids.includes(from) && ids.includes(to)) graph.setEdge(from, to, {});
  return graph;
}

/** The boxes of each layer from left to right. Those of a layer start at one x, so that their wires turn together. */
function layersOf(graph: Graph, arrows: readonly Arrow[]): Named[][] {
  const constraints = arrows.flatMap(([right, to], i) => {
    const left = arrows.slice(0, i).findLast((other) => other[1] === to)?.[0];
    return left && left !== right && [left, right].every((id) => graph.hasNode(id)) ? { left, right } : [];
  });
  layout(graph, { constraints });
  const nodes: Named[] = graph.nodes().map((id: string) => ({ id, ...(graph.node(id) as Box) }));
  const middles = [...new Set(nodes.map(({ x }) => x))].sort((a, b) => a - b);
  return middles.map((middle) => {
    const layer = nodes.filter(({ x }) => x === middle);
    const x = middle - Math.max(...layer.map(({ width }) => width)) / 2;
    return layer.map(({ id, y, width, height }) => ({ id, x, y: y - height / 2, width, height }));
  });
}

/** A row ends only where a single block carries the signal on, so that one wire runs back. Sinks stay by their feeder. */
function wrap(layers: readonly (readonly string[])[], arrows: readonly Arrow[], columns: number): string[][] {
  // The last layer holds only sinks, which any row may have besides.
  if (layers.length <= columns + 1) return [layers.flat()];
  const isEnd = (id: string): boolean => !arrows.some(([from]) => from === id);
  for (let count = columns; count > 1; count--) {
    const head = layers.slice(0, count).flat();
    const leaving = arrows.filter(([from, to]) => head.includes(from) && !head.includes(to));
    const ends = leaving.map(([, to]) => to).filter(isEnd);
    const senders = new Set(leaving.filter(([, to]) => !isEnd(to)).map(([from]) => from));
    if (senders.size !== 1) continue;
    const rest = layers.slice(count).map((layer) => layer.filter((id) => !ends.includes(id)));
    return [[...head, ...ends], ...wrap(rest, arrows, columns)];
  }
  return [layers.flat()];
}

function stack(rows: readonly (readonly Named[])[]): Boxes {
  const boxes = new Map<string, Box>();
  let top = 0;
  for (const row of rows) {
    const shift = top - Math.min(...row.map(({ y }) => y));
    for (const { id, ...box } of row) boxes.set(id, { ...box, y: box.y + shift });
    top = Math.max(...row.map(({ y, height }) => y + height)) + shift + ROW_GAP;
  }
  return boxes;
}

/** How large the boxes are drawn when all are in the frame, up to their own size. */
export function scaleOf(boxes: readonly Box[]): number {
  const span = (start: 'x' | 'y', extent: keyof Size): number =>
    Math.max(...boxes.map((box) => box[start] + box[extent])) - Math.min(...boxes.map((box) => box[start]));
  return Math.min(1, FRAME.width / span('x', 'width'), FRAME.height / span('y', 'height'));
}

/** Of several ways to wrap, the one that can be drawn largest. Dragging a slider asks for the same again and again. */
export const arrange = memoize((given: readonly (readonly [string, Size])[], wires: readonly Arrow[]): Box[] => {
  // Users' ids may be any text, such as "constructor", which dagre cannot take as a key.
  const keys = new Map(given.map(([id], i) => [id, `n${i}`]));
  const sizes = new Map(given.map(([, size], i) => [`n${i}`, size]));
  const ids = [...sizes.keys()];
  const wired = wires.map((ends) => ends.map((id) => keys.get(id)) as unknown as Arrow);
  // Blocks with no wires line up as if they were a chain.
  const loose = ids.filter((id) => !wired.some((arrow) => arrow.includes(id)));
  const arrows = [...wired, ...loose.slice(1).map((id, i): Arrow => [loose[i], id])];
  const draw = memoize((row: readonly string[]) => layersOf(graphOf(sizes, row, arrows), arrows));
  const inOrder = (row: readonly string[]): string[] => ids.filter((id) => row.includes(id));
  const connected: string[][] = graphlib.alg.components(graphOf(sizes, ids, arrows));
  const parts = connected.map((part) => draw(inOrder(part)).map((layer) => layer.map(({ id }) => id)));
  const ways = COLUMN_COUNTS.map((columns) =>
    stack(parts.flatMap((layers) => wrap(layers, arrows, columns)).map((row) => draw(inOrder(row)).flat())),
  ).map((boxes) => ids.map((id) => boxes.get(id) as Box));
  return ways.reduce((best, way) => (scaleOf(way) > WORTH_WRAPPING * scaleOf(best) ? way : best));
});
