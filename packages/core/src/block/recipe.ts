import type { Link } from '@ncflow/link';
import type { Observable } from 'rxjs';
import type { Block, Params } from './definition.js';

export interface Start {
  readonly link?: Link;
  readonly seed: number;
}

/** How an Observable was made, so that a pipe of blocks can be read back as a flowgraph. */
export type Recipe =
  | {
      readonly block: Block;
      readonly params: Params;
      readonly inputs: Readonly<Record<string, Observable<unknown>>>;
      readonly start?: Start;
      /** Its id, if that is not to be its type. */
      readonly name?: string;
    }
  | { readonly branches: Readonly<Record<string, Observable<unknown>>> };

const recipes = new WeakMap<Observable<unknown>, Recipe>();

export function withRecipe<Value>(made: Observable<Value>, recipe: Recipe): Observable<Value> {
  recipes.set(made, recipe);
  return made;
}

export const recipeOf = (made: Observable<unknown>): Recipe | undefined => recipes.get(made);

/** Gives an id to the block that made this. */
export function named<Value>(name: string, made: Observable<Value>): Observable<Value> {
  const recipe = recipeOf(made);
  return recipe ? withRecipe(made, { ...recipe, name } as Recipe) : made;
}
