import type { Block } from '@ncflow/core';
import type { PluginBundle } from './bundle.js';

/** The page and each worker have their own, filled once before anything reads it. */
export const pluginBlocks: Block[] = [];

let loading: Promise<unknown> | undefined;

export async function loadPlugins(bundle?: PluginBundle): Promise<void> {
  loading ??= bundle && import('./evaluate.js').then(({ blocksOf }) => pluginBlocks.push(...blocksOf(bundle)));
  await loading;
}
