/** A pipe of blocks read back from its recipes, as the steps of a flowgraph. */
import { NEVER, Observable, type OperatorFunction } from 'rxjs';
import { isSink, type Step } from './definition.js';
import { type Recipe, recipeOf, type Start } from './recipe.js';

export interface Reading {
  /** Each comes after those that feed it. */
  readonly steps: readonly Step[];
  /** The id of the block at its end, if that gives a stream. */
  readonly output?: string;
  /** What each source was given. */
  readonly starts: readonly Start[];
  /** Where there is an operator that is no block, such as `before ifft`. */
  readonly strangers: readonly string[];
}

/** It stands for a stream that is never subscribed to. */
export const placeholder = (): Observable<never> => new Observable((subscriber) => NEVER.subscribe(subscriber));

/**
 * A block's id is its type, numbered from the second on; a sink's is its name in `fanOut`, if it has one. `ports` has
 * the placeholders at which the reading stops, by their names.
 */
export function readPipe(
  pipe: Observable<unknown>,
  ports: Readonly<Record<string, Observable<unknown>>> = {},
): Reading {
  const ids = new Map<Recipe | Observable<unknown>, string>(Object.entries(ports).map(([name, port]) => [port, name]));
  const [steps, starts, strangers]: [Step[], Start[], string[]] = [[], [], []];

  function freshId(name: string): string {
    const taken = new Set(ids.values());
    let id = name;
    for (let count = 2; taken.has(id); count++) id = `${name}-${count}`;
    return id;
  }

  function visit(
    made: Observable<unknown>,
    where: string,
    wanted: 'stream' | 'result' | 'either',
    name?: string,
  ): string {
    const recipe = recipeOf(made);
    if (ids.has(made) && wanted !== 'result') return ids.get(made) as string;
    if (recipe && 'branches' in recipe && wanted !== 'stream') {
      for (const [branch, end] of Object.entries(recipe.branches))
        visit(end, `at the end of the branch "${branch}"`, 'result', name ? `${name}-${branch}` : branch);
    } else if (recipe && 'block' in recipe && wanted !== (isSink(recipe.block.definition) ? 'stream' : 'result')) {
      const { block, params, start } = recipe;
      if (!ids.has(recipe)) {
        const feeds = Object.entries(recipe.inputs).map(([port, input]) => [
          port,
          visit(input, `before ${block.type}`, 'stream'),
        ]);
        ids.set(recipe, freshId(name ?? recipe.name ?? block.type));
        steps.push({
          id: ids.get(recipe) as string,
          block,
          params,
          link: start?.link,
          inputs: Object.fromEntries(feeds),
        });
        if (start) starts.push(start);
      }
      if (!isSink(block.definition)) return ids.get(recipe) as string;
    } else strangers.push(where);
    return '';
  }

  const output = visit(pipe, 'at its end', 'either') || undefined;
  return { steps, output, starts, strangers };
}

/** The block that an operator is, with its parameters, if it is one block. */
export function stepOf(operator: unknown): Step | undefined {
  if (typeof operator !== 'function' || 'definition' in operator) return undefined;
  const input = placeholder();
  const made = (operator as OperatorFunction<never, unknown>)(input);
  const { steps, strangers } = readPipe(made, { in: input });
  return steps.length === 1 && strangers.length === 0 ? steps[0] : undefined;
}

/** What to tell the author of a pipe in which there is such an operator. */
export const describeStranger = (where: string): string =>
  `the operator ${where} is not a block, so it cannot be rebuilt for each trial or thread. Write it as one. In place of ` +
  "tap(look), export const watch = defineBlock({ type: 'watch', description: 'Looks.', input: ['bits', 'subcarriers', " +
  "'symbols', 'samples'], output: 'same', keepsWaveform: true, create: () => ({ process: (chunk) => (look(chunk), " +
  'chunk) }) }), and use watch(). To work on a result, do so after the run.';
