/** The way that each wire takes between the blocks, wherever they stand: level and upright runs that keep clear. */
import { type Box, COLUMN_GAP, meet } from './arrange.js';
import type { Wire } from './edits.js';
import { portShare } from './layout.js';
import type { Survey } from './survey.js';

export type Point = readonly [x: number, y: number];
export type Route = readonly Point[];

const STUB = COLUMN_GAP / 2;
/** How many lanes are tried for a wire. They are all tried again at each step of a drag. */
const MOST_LANES = 12;
/** A wire that ends less than this above or below its start runs straight. */
const JOG = 3;

/** Each run as a box, which is flat or thin. */
export const runsOf = (route: Route): Box[] =>
  route.slice(1).map(([x, y], i) => {
    const [fromX, fromY] = route[i];
    return { x: Math.min(x, fromX), y: Math.min(y, fromY), width: Math.abs(x - fromX), height: Math.abs(y - fromY) };
  });

/** The simplest first: one turn, and then by a lane over or under some block. */
function* waysBetween(start: Point, end: Point, boxes: readonly Box[]): Generator<Route> {
  const [[fromX, fromY], [toX, toY]] = [start, end];
  if (toX > fromX) {
    if (Math.abs(toY - fromY) < JOG) yield [start, end];
    const stub = Math.min(STUB, (toX - fromX) / 2);
    for (const x of [toX - stub, fromX + stub, toX - stub / 2, fromX + stub / 2])
      yield [start, [x, fromY], [x, toY], end];
  }
  const lanes = [...new Set(boxes.flatMap(({ y, height }) => [y - STUB, y + height + STUB]))];
  const detour = (lane: number): number => Math.abs(lane - fromY) + 1.01 * Math.abs(lane - toY);
  // A wider block above or below may stand in the way of the nearest turn.
  const column = boxes.filter(({ x }) => x < fromX);
  const turns = new Set([fromX, Math.max(fromX, ...column.map(({ x, width }) => x + width))].map((x) => x + STUB));
  for (const y of lanes.sort((a, b) => detour(a) - detour(b)).slice(0, MOST_LANES))
    for (const x of turns) yield [start, [x, fromY], [x, y], [toX - STUB, y], [toX - STUB, toY], end];
}

/** A route for each wire whose blocks are there. Wires from one block carry one signal, and may share their way. */
export function routesOf(view: Survey, wires: readonly Wire[], boxes: ReadonlyMap<string, Box>): (Route | undefined)[] {
  const all = [...boxes.values()];
  const laid: { wire: Wire; route: Route; runs: Box[] }[] = [];
  const reach = ({ from, to }: Wire): number => {
    const distance = (boxes.get(to) as Box).x - (boxes.get(from) as Box).x;
    return distance > 0 ? distance : Number.MAX_SAFE_INTEGER;
  };
  const isThere = (id: string): boolean => boxes.has(id) && view.listings.has(id);
  const whole = wires.filter(({ from, to }) => isThere(from) && isThere(to));
  // Short wires have the least choice, so they go first.
  for (const wire of whole.sort((a, b) => reach(a) - reach(b))) {
    const [from, to] = [boxes.get(wire.from) as Box, boxes.get(wire.to) as Box];
    const start: Point = [from.x + from.width, from.y + from.height / 2];
    const end: Point = [to.x, to.y + to.height * portShare(view, wire)];
    const others = laid.flatMap((other) => (other.wire.from === wire.from ? [] : other.runs));
    const faultsOf = (run: Box): number =>
      3 * all.filter((box) => meet(run, box, box === from || box === to ? -1 : 4)).length +
      others.filter((other) => meet(run, other, 3)).length;
    let best = { route: [start, end] as Route, faults: Number.POSITIVE_INFINITY };
    for (const route of waysBetween(start, end, all)) {
      const faults = runsOf(route).reduce((sum, run) => sum + faultsOf(run), 0);
      if (faults < best.faults) best = { route, faults };
      if (faults === 0) break;
    }
    laid.push({ wire, route: best.route, runs: runsOf(best.route) });
  }
  const routes = new Map(laid.map(({ wire, route }) => [wire, route]));
  return wires.map((wire) => routes.get(wire));
}
