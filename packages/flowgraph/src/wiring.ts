import { type Definition, inputPorts, isSink, isSource } from '@ncflow/core/internal';
import { quote, refuse, suggest } from '@ncflow/validation';
import type { Flowgraph, Path } from './flowgraph.js';
import type { Problems } from './problems.js';

export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly port: string;
  /** Where the flowgraph has it. */
  readonly path: Path;
}

type Definitions = ReadonlyMap<string, Definition>;

/** The block and the input port that a name in a chain stands for. */
function resolve(name: string, isFirst: boolean, definitions: Definitions, path: Path): { id: string; port: string } {
  const [id, ...rest] = name.trim().split('.');
  const port = rest.length > 0 ? rest.join('.') : undefined;
  const definition = definitions.get(name) ?? definitions.get(id);
  if (!definition) refuse(`no block has the id ${quote(id)}. ${suggest(id, [...definitions.keys()])}`, ...path);
  const inputs = isFirst ? [] : inputPorts(definition).map((input) => input.name);
  const ports = isSink(definition) ? inputs : [...inputs, 'out'];
  if (port !== undefined && !ports.includes(port)) {
    refuse(`${quote(id)} has no ${isFirst ? 'output' : 'port'} ${quote(port)}. ${suggest(port, ports)}`, ...path);
  }
  return { id: definitions.has(name) ? name : id, port: port === undefined || port === 'out' ? 'in' : port };
}

function addEdge(edges: Edge[], edge: Edge, definitions: Definitions): void {
  const { from, to, port, path } = edge;
  const fail = (message: string): never => refuse(message, ...path);
  if (isSink(definitions.get(from) as Definition))
    fail(`${quote(from)} is a sink, so nothing can follow it. Start a new chain before it.`);
  if (isSource(definitions.get(to) as Definition))
    fail(`${quote(to)} is a source, so it takes no input. Put it first in its chain.`);
  const loop = findRoute(edges, to, from);
  if (loop) fail(`this makes a loop: ${[...loop, to].join(' → ')}. A flowgraph cannot feed back.`);
  const rival = edges.find((other) => other.to === to && other.port === port);
  if (!rival) edges.push(edge);
  else if (rival.from !== from) {
    fail(
      `port "${port}" of ${quote(to)} is fed by both ${quote(rival.from)} and ${quote(from)}. A port takes one stream.`,
    );
  }
}

function findRoute(
  edges: readonly Edge[],
  start: string,
  end: string,
  seen: Set<string> = new Set(),
): string[] | undefined {
  if (start === end) return [start];
  seen.add(start);
  for (const { from, to } of edges) {
    const rest = from === start && !seen.has(to) && findRoute(edges, to, end, seen);
    if (rest) return [start, ...rest];
  }
  return undefined;
}

export function checkLooseEnds(edges: readonly Edge[], definitions: Definitions, problems: Problems): void {
  for (const [block, definition] of definitions) {
    for (const { name, optional } of inputPorts(definition)) {
      if (optional || edges.some(({ to, port }) => to === block && port === name)) continue;
      problems.add({
        block,
        message: `its input "${name}" is not connected. Connect another block to it, or remove the block.`,
      });
    }
    if (!isSink(definition) && !edges.some(({ from }) => from === block)) {
      problems.add({ block, message: 'its output is not connected. End its chain in a sink, or remove the block.' });
    }
  }
}

/** The connections that are sound. The others become problems. */
export function readEdges(
  { connections }: Pick<Flowgraph, 'connections'>,
  definitions: Definitions,
  problems: Problems,
): Edge[] {
  const edges: Edge[] = [];
  for (const [row, chain] of connections.entries()) {
    let from: string | undefined;
    for (const [column, name] of chain.entries()) {
      const path = ['connections', row, column];
      const end = problems.attempt(() => resolve(name, column === 0, definitions, path));
      const edge = from !== undefined && end && { from, to: end.id, port: end.port, path };
      if (edge) problems.attempt(() => addEdge(edges, edge, definitions));
      from = end?.id;
    }
  }
  return edges;
}

export function readConnections(
  flowgraph: Pick<Flowgraph, 'connections'>,
  definitions: Definitions,
  problems: Problems,
): Edge[] {
  const edges = readEdges(flowgraph, definitions, problems);
  problems.stopIfAny();
  checkLooseEnds(edges, definitions, problems);
  problems.stopIfAny();
  return edges;
}

/** Ids in the order in which a chunk reaches them: depth first, branch by branch as the connections list them. */
export function flowOrder(edges: readonly Edge[]): string[] {
  const order = new Set<string>();
  const visit = (id: string): void => {
    if (order.has(id) || edges.some(({ from, to }) => to === id && !order.has(from))) return;
    order.add(id);
    for (const { from, to } of edges) if (from === id) visit(to);
  };
  for (const { from } of edges) visit(from);
  return [...order];
}
