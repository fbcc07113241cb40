import type { Block, LinkSpec, Problem } from '@ncflow/core';
import type { FileUse } from '@ncflow/core/internal';
import type { Standard } from '@ncflow/link';

export const FORMAT_VERSION = 1;

/** A block as JSON has it: its type, and its parameters. */
export interface BlockEntry {
  readonly type: string;
  readonly [parameter: string]: unknown;
}

/** A block made of blocks, as JSON has it: see docs/flowgraphs.md. */
interface BlockDefinition {
  readonly description?: string;
  /** Inside, `"$name"` stands for the value of that one. */
  readonly params?: Readonly<
    Record<string, { readonly default?: unknown; readonly description?: string; readonly unit?: string }>
  >;
  readonly sideInputs?: readonly string[];
  readonly scheme?: { readonly name: string };
  readonly blocks: Readonly<Record<string, BlockEntry | string>>;
  /** They start at `in` or a side input, and end at `out`. */
  readonly connections: readonly (readonly string[])[];
}

/** A flowgraph as JSON has it: see docs/flowgraphs.md. */
export interface Flowgraph {
  readonly $schema?: string;
  readonly version?: number;
  readonly description?: string;
  readonly seed?: number;
  readonly link?: LinkSpec;
  /** Blocks made of blocks, by type. */
  readonly definitions?: Readonly<Record<string, BlockDefinition>>;
  readonly blocks: Readonly<Record<string, BlockEntry>>;
  /** Each list is a chain of ids, or of `id.port`. */
  readonly connections: readonly (readonly string[])[];
  /** Where the studio draws each block. */
  readonly layout?: Readonly<Record<string, readonly number[]>>;
}

export type Path = readonly (string | number)[];

/** A flowgraph with where it came from, so that errors can name the line. */
export interface FlowgraphSource {
  readonly flowgraph: Flowgraph;
  readonly file?: string;
  /** The folder that its relative paths start from. */
  readonly directory?: string;
  /** @internal The blocks that came with it, if it was written in code. */
  readonly blocks?: readonly Block[];
  /** @internal The files that it was read from, which no block may overwrite. */
  readonly files?: readonly FileUse[];
  /** @internal The files of code that its blocks came from, for other threads to load. */
  readonly modules?: readonly string[];
  /** @internal What to tell the user of how it was read. */
  readonly warnings?: readonly Problem[];
  /** @internal Reads a standard's file, where there are files. */
  readStandard?(file: string, directory?: string): { path: string; standard: Standard };
  /** @internal The line of the value at that path, or of the nearest one around it. */
  lineOf?(path: Path): number | undefined;
}

/** What every function that takes a flowgraph may be told besides. */
export interface FlowgraphOptions {
  /** Blocks to know besides the built-in ones. */
  readonly blocks?: readonly Block[];
  /** Changes to make first, by `id.parameter`, `id` for a whole block, `link.field`, `link` or `seed`. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** By default, warnings go to the console. */
  readonly onWarning?: (warning: Problem) => void;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
