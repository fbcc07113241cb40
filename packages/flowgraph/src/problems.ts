import { InputError, type Problem } from '@ncflow/core';
import { locate } from '@ncflow/validation';
import type { FlowgraphSource, Path } from './flowgraph.js';

/** Gathers faults, so that the user hears of them all at once. */
export class Problems {
  readonly #found: Problem[] = [];

  get found(): readonly Problem[] {
    return this.#found;
  }

  add(problem: Problem): void {
    this.#found.push(problem);
  }

  /** The result of the work, or nothing if it was refused. */
  attempt<Result>(work: () => Result, block?: string): Result | undefined {
    try {
      return work();
    } catch (thrown) {
      const error = block === undefined ? thrown : locate(thrown, block);
      if (!(error instanceof InputError)) throw error;
      this.#found.push(...error.problems);
      return undefined;
    }
  }

  stopIfAny(): void {
    if (this.#found.length > 0) throw new InputError(this.#found.slice(0, 50));
  }
}

export type Place = (problem: Problem) => Problem;

/** Where the text has a block's value. For a part of a block that JSON defines, that is in the definition. */
function pathTo([id, ...rest]: Path, { flowgraph }: FlowgraphSource): Path {
  const type = flowgraph.blocks?.[id]?.type;
  const isPart = Object.hasOwn(flowgraph.definitions?.[type]?.blocks ?? {}, rest[0]);
  return isPart ? ['definitions', type, 'blocks', ...rest] : ['blocks', id, ...rest];
}

/** Adds to a problem the file and line where it lies, or the setting that brought it in. */
export function placeIn(source: FlowgraphSource, set: Readonly<Record<string, unknown>> = {}): Place {
  const { file, lineOf } = source;
  return (problem) => {
    if (problem.file) return problem;
    const { block, path = [] } = problem;
    const steps = [...(block?.split('.') ?? []), ...path];
    const keys = [
      ...steps.map((_, i) => steps.slice(0, steps.length - i).join('.')),
      ...(steps.length === 1 ? [`${steps[0]}.type`] : []),
    ];
    const key = keys.find((candidate) => Object.hasOwn(set, candidate));
    // "setting seed" need not be followed by "seed" again.
    const rest = block === undefined && path.join('.') === key ? { message: problem.message } : problem;
    if (key) return { ...rest, file: [file, `setting ${key}`].filter(Boolean).join(', ') };
    return { ...problem, file, line: lineOf?.(block === undefined ? path : pathTo(steps, source)) };
  };
}

export const placed = (error: unknown, place: Place): unknown =>
  error instanceof InputError ? new InputError(error.problems.map(place)) : error;
