import { InputError, type Problem } from '@ncflow/core';
import { locate } from '@ncflow/validation';
import type { FlowgraphSource } from './flowgraph.js';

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

/** Adds to a problem the file and line where it lies, or the setting that brought it in. */
export function placeIn(source: FlowgraphSource, set: Readonly<Record<string, unknown>> = {}): Place {
  const { file, lineOf } = source;
  return (problem) => {
    if (problem.file) return problem;
    const { block, path = [] } = problem;
    const [owner, field] = block === undefined ? path : [block, ...path];
    const keys = [`${owner}.${field}`, `${owner}`, ...(field === undefined ? [`${owner}.type`] : [])];
    const key = keys.find((candidate) => Object.hasOwn(set, candidate));
    // "setting seed" need not be followed by "seed" again.
    const rest = block === undefined && path.join('.') === key ? { message: problem.message } : problem;
    if (key) return { ...rest, file: [file, `setting ${key}`].filter(Boolean).join(', ') };
    return { ...problem, file, line: lineOf?.(block === undefined ? path : ['blocks', block, ...path]) };
  };
}

export const placed = (error: unknown, place: Place): unknown =>
  error instanceof InputError ? new InputError(error.problems.map(place)) : error;
