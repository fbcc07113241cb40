/** Which package may import which. Circles between files are Biome's to find. */
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { transformSync } from 'rolldown/utils';
import ts from 'typescript';
import { entryOf } from './workspaces.js';

/** Each row imports only from the rows above it. */
const LAYERS = [
  'dsp validation',
  'link',
  'core',
  'sources modem ofdm smoothing channel sinks signal coding',
  'chains',
  'analysis',
  'flowgraph',
  'io',
  'sweep',
  'report',
  'schemes recordings export',
  'paper',
  'command all',
  'cli psd-demo ber-demo studio',
].map((row) => row.split(' '));

/** Packages, or parts of one, that need Node. The rest runs in a browser, and takes only types from these. */
const NODE = [
  'sweep schemes export paper command all cli psd-demo ber-demo',
  'io/index io/internal io/blocks io/standalone io/files io/plugins io/text/read-mask',
  'io/iq/node io/iq/iq-sink io/iq/outputs',
  'recordings/index recordings/internal recordings/on-disk recordings/locate recordings/smooth',
  'report/write report/index report/internal',
].flatMap((row) => row.split(' '));

const packageOf = (module: string): string => module.split('/')[0];
const rowOf = (module: string): number => LAYERS.findIndex((row) => row.includes(packageOf(module)));
const needsNode = (module: string): boolean => NODE.some((part) => `${module}/`.startsWith(`${part}/`));
const importsIn = (code: string): string[] => ts.preProcessFile(code).importedFiles.map(({ fileName }) => fileName);
const withoutExtension = (path: string): string => path.replace(/\.\w+$/, '');

/** What is wrong with the imports of a file, which is named from its package and without `src`: `link/pilots.ts`. */
export function layerFaults(file: string, code: string): string[] {
  if (rowOf(file) < 0) return ['its package is not in the table of layers'];
  const atRunTime = importsIn(transformSync(file, code, { tsconfig: false }).code);
  return importsIn(code).flatMap((specifier) => {
    const isRelative = specifier.startsWith('.');
    const module = isRelative ? withoutExtension(posix.join(file, '..', specifier)) : entryOf(specifier);
    if (specifier.split('/')[0] === 'ncflow') return `"${specifier}" is for users: import the package that has it`;
    if (module && packageOf(module) !== packageOf(file)) {
      if (isRelative) return `"${specifier}" leaves its package: import that one by name`;
      if (rowOf(module) >= rowOf(file)) return `"${specifier}" is not in a row above ${packageOf(file)}`;
    }
    const isForNode = isBuiltin(specifier) || (module && needsNode(module));
    return isForNode && atRunTime.includes(specifier) && !needsNode(withoutExtension(file))
      ? `"${specifier}" needs Node, and this file must run in a browser`
      : [];
  });
}
