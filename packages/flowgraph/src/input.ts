import { refuse } from '@ncflow/validation';
import { isObservable, type Observable } from 'rxjs';
import { type Flowgraph, type FlowgraphSource, isObject } from './flowgraph.js';
import { fromPipe } from './from-pipe.js';

/** A flowgraph as an object, as read from a file, or as a pipe of blocks. */
export type FlowgraphInput = Flowgraph | FlowgraphSource | Observable<unknown>;

export function asSource(input: FlowgraphInput): FlowgraphSource {
  if (isObservable(input)) {
    const source = fromPipe(input);
    return typeof source === 'string' ? refuse(`the pipe cannot serve as a flowgraph: ${source}`) : source;
  }
  return isObject(input) && 'flowgraph' in input
    ? (input as unknown as FlowgraphSource)
    : { flowgraph: input as Flowgraph };
}
