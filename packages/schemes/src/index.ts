/** What these need is loaded on the first call, so that importing ncflow stays quick. */
import type { Comparison } from './compare/compare.js';
import type { DesignResult } from './design/result.js';
import type { CompareOptions, DesignOptions } from './options.js';

export type { CompareOptions, Comparison, DesignOptions, DesignResult };

/** Measures what each scheme gains and costs on one link and channel, as `ncflow compare --json` does. */
export async function compareSchemes(options: CompareOptions): Promise<Comparison> {
  const { compare } = await import('./internal.js');
  return (await compare(options)).comparison;
}

/** Finds the cheapest scheme that meets a target, as `ncflow design --json` does. It writes no file. */
export async function designScheme(options: DesignOptions): Promise<DesignResult> {
  const { design } = await import('./internal.js');
  return (await design(options)).result;
}
