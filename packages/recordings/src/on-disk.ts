/** Recordings that Node reads: files, pipes and standard input. */
import type { LinkSpec } from '@ncflow/core';
import { nodeHost } from '@ncflow/io/internal';
import { type Measurement, type MeasureRequest, measureOn } from './measure.js';
import { describe, type RecordingHooks, type RecordingSpec } from './recording.js';

export const filesOf = ({ input, link }: { input: RecordingSpec; link?: LinkSpec }): readonly string[] =>
  describe(nodeHost, input, link).files;

export const measure = (request: MeasureRequest, hooks?: RecordingHooks): Promise<Measurement> =>
  measureOn(nodeHost, request, hooks);
