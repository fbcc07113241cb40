import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Flowgraph } from '@ncflow/flowgraph';
import type { Program } from './measure.js';

export const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export const ROOT = pathOf('../..');
/** The command as users install it, within a checkout. */
export const COMMAND = 'dist/cli/main.js';
export const NO_FUSE = '--no-fuse';

export const BER = pathOf('../../examples/ber.json');
export const PSD = pathOf('../../examples/psd.json');
export const flowgraphIn = (file: string): Flowgraph => JSON.parse(readFileSync(file, 'utf8'));

const ncflow = (...args: (string | number)[]): string[] => [
  process.execPath,
  join(ROOT, COMMAND),
  ...args.map(String),
  '--json',
];

export const ncflowRun = (file: string, symbols: number, ...flags: string[]): Program => ({
  command: ncflow('run', file, '--set', `bits.symbols=${symbols}`, ...flags),
});

export const ncflowSweep = (file: string, symbols: number, workers: number, ...flags: string[]): Program => ({
  command: ncflow('sweep', file, '--max-symbols', symbols, '--workers', workers, ...flags),
});
