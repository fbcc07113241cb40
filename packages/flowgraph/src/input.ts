import { refuse } from '@ncflow/validation';
import { isObservable, type Observable } from 'rxjs';
import { type Flowgraph, type FlowgraphSource, isObject } from './flowgraph.js';
import { fromPipe } from './from-pipe.js';

/** A flowgraph as an object, as read from a file, or as a pipe of blocks. */
export type FlowgraphInput = Flowgraph | FlowgraphSource | Observable<unknown>;

export const NOT_A_PLAIN_PIPE =
  'a pipe serves as a flowgraph only if it has one source, ends in sinks, and holds nothing but blocks and fanOut. ' +
  'Turn other operators into blocks with defineBlock, each with a type of its own.';

export function asSource(input: FlowgraphInput): FlowgraphSource {
  if (isObservable(input)) return fromPipe(input) ?? refuse(NOT_A_PLAIN_PIPE);
  return isObject(input) && 'flowgraph' in input
    ? (input as unknown as FlowgraphSource)
    : { flowgraph: input as Flowgraph };
}
