import { InputError, type Problem } from '@ncflow/core';
import type { Flowgraph } from '@ncflow/flowgraph';
import { messageOf, RunError } from '@ncflow/validation';

/** One trial of some points that share a source. It is plain data, so that it can be sent anywhere. */
export interface Task {
  readonly trial: number;
  readonly symbols: number;
  readonly flowgraphs: readonly Flowgraph[];
  /** Noise is moved past the FFT, and samples that nothing looks at are skipped. */
  readonly isFused?: boolean;
  /** See `RunOptions`. */
  readonly isAsFirstReleased?: boolean;
}

export interface Outcome {
  /** For each flowgraph, the JSON text of its sinks' tallies by id. */
  readonly tallies: readonly string[];
  readonly warnings: readonly Problem[];
}

/** Where trials run. */
export interface Executor {
  /** How many tasks to have under way, for no worker to stand idle. */
  readonly capacity: number;
  /** The signal says that the outcome is no longer wanted. */
  run(task: Task, signal?: AbortSignal): Promise<Outcome>;
  /** Drops the tasks that are still under way. */
  close(): Promise<void>;
}

/** An outcome or an error, as it crosses between threads or machines. */
export type Reply = Outcome | { readonly problems: readonly Problem[] } | { readonly failure: string };

export async function toReply(work: () => Promise<Outcome>): Promise<Reply> {
  try {
    return await work();
  } catch (error) {
    return error instanceof InputError ? { problems: error.problems } : { failure: messageOf(error) };
  }
}

export function fromReply(reply: Reply): Outcome {
  if ('problems' in reply) throw new InputError(reply.problems);
  if ('failure' in reply) throw new RunError(reply.failure);
  return reply;
}
