import { createRandom, type Random } from '@ncflow/dsp';
import type { Link } from '@ncflow/link';
import { type Problem, refuse } from '@ncflow/validation';
import type { Subscription } from 'rxjs';
import {
  type BlockContext,
  type Definition,
  isSink,
  isSource,
  type Params,
  type SourceDefinition,
} from '../block/definition.js';
import type { Stream } from '../stream/chunk.js';
import { originOf, withOrigin } from '../stream/origin.js';
import { freshArrays, type Pool } from './buffers.js';
import { Pacer } from './pacer.js';
import type { Run } from './run.js';

/** Where a block stands in its flowgraph. In a pipe, all of it has a default. */
export interface Wiring {
  readonly id?: string;
  /** Which block of its type this is, in the order in which chunks reach them. It picks the random numbers. */
  readonly ordinal?: number;
}

/** In a pipe, blocks count themselves off as their first chunk arrives: the order that a flowgraph gives them. */
function claimRandomKey(run: Run, type: string, ordinal: number | undefined, lifetime: Subscription): string {
  let free = ordinal ?? 0;
  while (ordinal === undefined && run.randomKeys.has(`${type}/${free}`)) free++;
  const key = `${type}/${free}`;
  run.randomKeys.add(key);
  lifetime.add(() => run.randomKeys.delete(key));
  return key;
}

function checkRates(main: Stream, sides: BlockContext['sides']): void {
  for (const [port, { kind, sampleRateHz }] of Object.entries(sides)) {
    if (kind !== 'samples' || main.kind !== 'samples' || Math.abs(sampleRateHz / main.sampleRateHz - 1) < 1e-12)
      continue;
    refuse(
      `port "in" has ${main.sampleRateHz} samples a second, and port "${port}" has ${sampleRateHz}. Put a resample block before one of them, or oversample its link.`,
    );
  }
}

const blockIds = new WeakMap<BlockContext, string>();

/** As `context.warn`, for a problem that is more than its message. */
export const warnOf = (context: BlockContext, problem: Problem): void =>
  context.run.warn({ block: blockIds.get(context), ...problem });

export function openContext(
  { type }: Definition,
  { in: stream, ...sides }: Readonly<Record<string, Stream>>,
  { id = type, ordinal }: Wiring,
  lifetime: Subscription,
  { allocate, overwrite }: Pool = freshArrays,
): BlockContext {
  checkRates(stream, sides);
  const { run } = originOf(stream);
  const randomKey = claimRandomKey(run, type, ordinal, lifetime);
  let random: Random | undefined;
  const context: BlockContext = {
    stream,
    run,
    connected: Object.keys(sides),
    sides,
    get link(): Link {
      return stream.link ?? refuse(`${type} needs a link, and its stream has none. Give the flowgraph a "link".`);
    },
    get random(): Random {
      random ??= createRandom(`${run.seed}/${randomKey}/${run.trial}`);
      return random;
    },
    refuse: (message, parameter) => (parameter ? refuse(message, parameter) : refuse(message)),
    warn: (message) => run.warn({ block: id, message }),
    settle: (values) => void Object.assign(context.settled, values),
    settled: {},
    onEnd: (undo) => lifetime.add(undo),
    allocate,
    overwrite,
  };
  blockIds.set(context, id);
  return context;
}

export function createKernel<D extends Definition>(
  definition: D,
  params: Params,
  context: BlockContext,
): ReturnType<D['create']> {
  const kernel = definition.create(params, context);
  const methods = isSource(definition) ? ['batches'] : isSink(definition) ? ['process', 'flush'] : ['process'];
  if (methods.some((name) => typeof (kernel as unknown as Params | undefined)?.[name] !== 'function')) {
    refuse(`its create() must return an object with ${methods.map((name) => `${name}()`).join(' and ')}.`);
  }
  return kernel as ReturnType<D['create']>;
}

/** The stream that a source starts from, before its kernel's changes. */
export function sourceStream({ output }: Pick<SourceDefinition, 'output'>, link: Link | undefined, run: Run): Stream {
  if (!link && output !== 'samples') refuse(`${output} need a link. Give the flowgraph a "link", such as "paper".`);
  const stream = { kind: output, link, sampleRateHz: link?.sampleRateHz ?? Number.NaN, tags: [] };
  return withOrigin(stream, { run, pacer: new Pacer() });
}
