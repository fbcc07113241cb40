/**
 * A block made of blocks. In a pipe it is just its inner operators, and a flowgraph puts its parts in its place, so it
 * costs nothing when it runs.
 */
import type { Link, LinkSpec } from '@ncflow/link';
import { refuse } from '@ncflow/validation';
import { isObservable, type Observable } from 'rxjs';
import type { Chunk } from '../stream/chunk.js';
import {
  type Block,
  type Definition,
  inputPorts,
  isSink,
  isSource,
  type Params,
  type Parts,
  type Scheme,
  type Shape,
  type SideInputs,
} from './definition.js';
import { describeStranger, placeholder, readPipe } from './read-pipe.js';

/** What `compose` gets besides the parameters. */
export interface Surroundings<Sides extends SideInputs> {
  /** The side inputs that are connected. */
  readonly sides: { readonly [Port in keyof Sides]?: Observable<Chunk<Sides[Port]['kind']>> };
  /** What to give a source inside it. */
  readonly start: { readonly link: LinkSpec; readonly seed: number };
  /** @internal The flowgraph's blocks by type. A pipe has none. */
  readonly find?: (type: string) => Block;
}

export interface CompositeDefinition<S extends Shape, Made, Sides extends SideInputs> {
  /** The name in JSON: lower case, with dashes. */
  readonly type: string;
  readonly description: string;
  readonly params?: S;
  readonly sideInputs?: Sides;
  readonly scheme?: Scheme<S>;
  /** Its blocks as one operator, such as `pipe(ifft(), cpInsert())`. For a source, as one Observable. */
  compose(params: Params<S>, surroundings: Surroundings<Sides>): Made;
}

/** One that has not been told its ports' kinds by the compiler. */
export type Composite = Definition & Partial<Pick<CompositeDefinition<Shape, unknown, SideInputs>, 'compose'>>;

export function composed(
  definition: Composite,
  params: Params,
  { in: input, ...sides }: Readonly<Record<string, Observable<never>>>,
  more: Omit<Surroundings<SideInputs>, 'sides'>,
): Observable<unknown> {
  const made = definition.compose?.(params, { sides, ...more });
  const result = !isSource(definition) && typeof made === 'function' ? made(input) : made;
  if (isObservable(result) && isSource(definition) === (result === made)) return result;
  return refuse(
    `its compose() must return ${isSource(definition) ? 'a source and its pipe' : 'an operator, such as pipe(ifft(), cpInsert())'}.`,
  );
}

/** A flowgraph gives every source its seed. In a pipe, only a source knows the link. */
export const startOn = (link?: Link): Surroundings<SideInputs>['start'] => ({ link: link as LinkSpec, seed: 1 });

/** Adds what a flowgraph asks of a definition. */
export function withParts(definition: Composite): Definition {
  function parts(params: Params, find: (type: string) => Block, connected: readonly string[], link?: Link): Parts {
    const names = inputPorts(definition).flatMap(({ name }) => (connected.includes(name) ? name : []));
    const ports = Object.fromEntries(names.map((name) => [name, placeholder()]));
    const { steps, output, strangers } = readPipe(
      composed(definition, params, ports, { start: startOn(link), find }),
      ports,
    );
    if (strangers.length > 0) refuse(`in its compose(), ${describeStranger(strangers[0])}`);
    if (isSink(definition) !== (output === undefined))
      refuse(
        output
          ? 'it has no output, so its blocks must end in a sink.'
          : 'it has an output, so its blocks cannot end in a sink.',
      );
    return { steps, output };
  }
  return definition.compose ? { ...definition, parts } : definition;
}
