import { z } from '@ncflow/core';
import type { Flowgraph, FlowgraphOptions } from '@ncflow/flowgraph';
import type { StartThreads } from './kept-threads.js';

export type Settings = Readonly<Record<string, unknown>>;

/** What a sweep varies, when its points stop, and where it runs. */
export interface SweepOptions extends FlowgraphOptions {
  /** Values to try, by the keys that `set` takes. Every combination is a point. */
  readonly vary?: Readonly<Record<string, readonly unknown[]>>;
  /** Named settings, each tried with every combination. The name is the point's parameter `case`. */
  readonly cases?: Readonly<Record<string, Settings>>;
  /** Stop a point once each sink that counts errors has this many. */
  readonly minErrors?: number;
  /** Stop a point once each sink after a decoder has this many block errors. */
  readonly minBlockErrors?: number;
  /** Stop a point once each interval is at most this wide, as a share of its error rate. */
  readonly maxWidth?: number;
  /** Under fading, none of those stops a point before this many independent draws of the channel. */
  readonly minDraws?: number;
  /** By default the source's `symbols`, or at least a million with one of those rules. */
  readonly maxSymbols?: number;
  /** How many threads. By default, one for each core. The results do not depend on it. */
  readonly workers?: number;
  /** @internal */
  readonly startThreads?: StartThreads;
  /** `false` computes every sample, and leaves the noise where the flowgraph has it. */
  readonly fuse?: boolean;
  /** Files that export blocks of your own. Unlike `blocks`, they can be loaded on other threads. */
  readonly plugins?: readonly string[];
  /** A folder in which to keep each finished trial. A later sweep with the same one carries on from there. */
  readonly journal?: string;
  /** A `redis://` or `rediss://` address. Trials then run on the `ncflow worker`s there, with the same results. */
  readonly queue?: string;
  /** Ends the sweep early, with the points as far as they have come. */
  readonly signal?: AbortSignal;
  /** `total` is an estimate, since a point may stop on its errors. */
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
}

export const limitsSchema = z.object({
  minErrors: z.int().min(1).optional(),
  minBlockErrors: z.int().min(1).optional(),
  maxWidth: z.number().positive().optional(),
  minDraws: z.int().min(1).default(1000),
  maxSymbols: z.int().min(1).max(1e15).optional(),
  workers: z.int().min(1).max(1024).optional(),
});
export type Limits = z.output<typeof limitsSchema>;

/** One setting of a sweep, with its results. */
export interface SweepPoint<Results = Record<string, unknown>> {
  readonly params: Settings;
  /** How many symbols were measured. */
  readonly symbols: number;
  readonly stoppedBy: 'errors' | 'width' | 'symbols' | 'interrupt';
  /** By sink id. */
  readonly results: Results;
}

/** What `runSweep` gives. */
export interface SweepResult<Results = Record<string, unknown>> {
  readonly formatVersion: number;
  readonly version: string;
  /** That of the first point, with defaults filled in. */
  readonly flowgraph: Flowgraph;
  readonly points: readonly SweepPoint<Results>[];
}
