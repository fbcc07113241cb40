/** Runs plugins against the studio's own copy of ncflow. It is loaded only if there are any. */
import * as core from '@ncflow/core';
import { isBlock } from '@ncflow/core/internal';
import * as flowgraph from '@ncflow/flowgraph';
import { families } from '@ncflow/flowgraph/internal';
import { messageOf } from '@ncflow/validation';
import * as rxjs from 'rxjs';
import * as zod from 'zod';
import type { PluginBundle } from './bundle.js';

const ncflow = Object.assign({}, core, flowgraph, ...Object.values(families));
const packages: Readonly<Record<string, object>> = { ncflow, rxjs, zod };

export function blocksOf({ entries, modules }: PluginBundle): core.Block[] {
  const loaded = new Map<number, { exports: { default?: object } }>();
  function load(index: number): { default?: object } {
    const { name, code, imports } = modules[index];
    const module = loaded.get(index) ?? { exports: {} };
    if (loaded.has(index)) return module.exports;
    loaded.set(index, module);
    const require = (specifier: string): object =>
      specifier in imports ? load(imports[specifier]) : { __esModule: true, ...packages[specifier.split('/')[0]] };
    try {
      new Function('require', 'module', 'exports', code)(require, module, module.exports);
    } catch (error) {
      throw new Error(`${name} does not run in a browser: ${messageOf(error)}`);
    }
    return module.exports;
  }
  const exported = entries.map(load).flatMap((each) => [...Object.values(each), ...Object.values(each.default ?? {})]);
  return [...new Set(exported.flat().filter(isBlock))];
}
