/** What `measure` and `smooth` share: a recording, and flowgraphs that start from it. */
import { type Block, defineBlock, type LinkSpec, type Problem } from '@ncflow/core/kit';
import type { BlockEntry } from '@ncflow/flowgraph';
import { describeOn, type Host, type RecordingDescription } from '@ncflow/io/reading';
import { readLink } from '@ncflow/link';
import { diagnosisOf } from '@ncflow/validation';

/** The parameters of `iq-source` that say which samples to read, and how. */
export interface RecordingSpec {
  readonly path: string;
  readonly datatype?: string;
  readonly sampleRateHz?: number;
  readonly channel?: number;
  readonly skip?: number;
  readonly count?: number;
  readonly verify?: boolean;
  readonly nan?: string;
}

export interface RecordingHooks {
  readonly onWarning?: (warning: Problem) => void;
  readonly onProgress?: (progress: { readonly done: number; readonly total?: number }) => void;
}

export type Recording = RecordingDescription;

/** A link gives the rate of a file that does not state its own. */
export function describe(
  host: Host,
  { path, datatype, sampleRateHz, channel, skip, count }: RecordingSpec,
  link?: LinkSpec,
): Recording {
  return describeOn(host, path, {
    datatype,
    sampleRateHz: sampleRateHz ?? (link === undefined ? undefined : readLink(link).sampleRateHz),
    channel,
    skip,
    count,
  });
}

export const sourceOf = (spec: RecordingSpec): BlockEntry => ({ type: 'iq-source', ...spec });

/** `measure` uses the samples that fill no symbol, and `smooth` counts them in a note, so neither warns of them. */
export function withoutLeftover(onWarning: RecordingHooks['onWarning']): (warning: Problem) => void {
  return (warning) => {
    if (diagnosisOf(warning)?.kind !== 'leftover-samples') onWarning?.(warning);
  };
}

/** How many samples will be read, where that can be known beforehand. */
export function lengthOf(
  { sampleCount }: Pick<Recording, 'sampleCount'>,
  { skip = 0, count }: RecordingSpec,
): number | undefined {
  return sampleCount === undefined ? count : Math.min(Math.max(0, sampleCount - skip), count ?? sampleCount);
}

/** It also gives the progress, as a flowgraph's own is in symbols, which a recording may not have. */
export function lengthSink(total: number | undefined, onProgress: RecordingHooks['onProgress']): Block {
  return defineBlock({
    type: 'length-sink',
    description: 'Counts the samples.',
    input: 'samples',
    create() {
      let done = 0;
      return {
        process({ data }) {
          done += data.length / 2;
          if (total) onProgress?.({ done, total });
        },
        flush: () => done,
      };
    },
  });
}
