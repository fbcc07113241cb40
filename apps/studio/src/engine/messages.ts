import type { Chart, Problem } from '@ncflow/core';
import type { Flowgraph } from '@ncflow/flowgraph';
import type { SinkSummary } from '@ncflow/report/draw';
import type { Settled } from '../model/settled.js';
import type { PluginBundle } from '../plugins/bundle.js';
import type { ErrorCurve } from './error-curve.js';
export type Job =
  | { readonly kind: 'simulate'; readonly flowgraph: Flowgraph }
  | {
      readonly kind: 'analyze';
      /** Parts of the flowgraph, the most urgent first. */
      readonly parts: readonly Flowgraph[];
      /** The part that leads to a ber-sink, and the setting that is its noise level. */
      readonly curve?: { readonly flowgraph: Flowgraph; readonly sink: string; readonly key: string };
    };

/** What one sink has found. */
export interface Reading {
  readonly id: string;
  readonly type: string;
  /** The scheme whose signal it takes, if that is known. */
  readonly scheme?: string;
  /** What tells it from other sinks of its type. */
  readonly name: string;
  readonly summary: SinkSummary;
  readonly figures: Readonly<Record<string, number>>;
  readonly charts: readonly Chart[];
}

export interface Update {
  readonly readings?: readonly Reading[];
  readonly curve?: ErrorCurve;
  readonly symbols?: number;
  readonly progress?: number;
  readonly warnings?: readonly Problem[];
  readonly errors?: readonly Problem[];
  readonly settled?: Settled;
  readonly isDone?: boolean;
}

/** A request with no job stops the one before. */
export interface Request {
  readonly serial: number;
  readonly job?: Job;
  readonly plugins?: PluginBundle;
}

export interface Response extends Update {
  readonly serial: number;
}
