import { Pacer } from '../runtime/pacer.js';
import { createRun, type Run } from '../runtime/run.js';
import type { Stream } from './chunk.js';

/** The way back from a stream to its source. It is kept beside the chunks, so that they stay plain data. */
export interface Origin {
  readonly run: Run;
  readonly pacer: Pacer;
}

const origins = new WeakMap<Stream, Origin>();

export function withOrigin(stream: Stream, origin: Origin): Stream {
  origins.set(stream, origin);
  return stream;
}

/** A stream that a user made by hand starts a run of its own. */
export function originOf(stream: Stream): Origin {
  const origin = origins.get(stream) ?? { run: createRun(), pacer: new Pacer() };
  origins.set(stream, origin);
  return origin;
}
