import { type Problem, printWarning } from '@ncflow/validation';
import { z } from 'zod';

export const seedSchema = z.int().min(0).default(1).meta({ description: 'Picks every random number of the run' });

export interface RunOptions {
  readonly seed?: number;
  /** Which of a sweep's independent trials this is. */
  readonly trial?: number;
  /** Its sources send as much as the sweep asks, so their lengths are not the user's. */
  readonly isResized?: boolean;
  /** It carries on a journal of release 0.1, whose masks and ACLR rest on plain Welch. */
  readonly isAsFirstReleased?: boolean;
  /** The folder that relative paths start from. By default, the working one. */
  readonly directory?: string;
  /** Files that the run uses besides those of its blocks, such as the flowgraph's own. */
  readonly files?: readonly FileUse[];
  readonly onWarning?: (warning: Problem) => void;
}

export interface FileUse {
  readonly path: string;
  readonly mode: 'read' | 'write';
}

/** What the blocks of one run share. */
export interface Run {
  readonly seed: number;
  readonly trial: number;
  readonly isResized?: boolean;
  readonly isAsFirstReleased?: boolean;
  readonly directory: string;
  readonly files: Set<FileUse>;
  /** The random keys that running blocks hold. */
  readonly randomKeys: Set<string>;
  /** No stream holds samples, so a chunk has room for more symbols. */
  hasOnlyPoints?: boolean;
  /** Set by a sink whose reader has left. The sources then end as if they had no more. */
  isCutShort?: boolean;
  warn(warning: Problem): void;
}

export function createRun(options: RunOptions = {}): Run {
  const { seed = 1, trial = 0, directory = '.', files = [], onWarning = printWarning } = options;
  return {
    seed,
    trial,
    isResized: options.isResized,
    isAsFirstReleased: options.isAsFirstReleased,
    directory,
    files: new Set(files),
    randomKeys: new Set(),
    warn: onWarning,
  };
}
