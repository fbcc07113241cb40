/**
 * `ncflow/testing`: the jig that tests every built-in block. It works with any test runner.
 *
 *     const { data } = await testBlock(dataSource({ kind: 'samples', data: [1, 0, 0, 1] }), gain({ db: 20 }));
 */
import { createLink, type Link, type LinkSpec } from '@ncflow/link';
import { lastValueFrom, type Observable, type OperatorFunction, toArray } from 'rxjs';
import { defineBlock } from './block/define-block.js';
import { toOperator } from './block/operator.js';
import { type Chunk, type Data, dataLength, type Kind, type TagName, type Tags } from './stream/chunk.js';
import { rechunk } from './stream/rechunk.js';

/** What `dataSource` sends, and on which link. */
export interface DataSourceOptions<K extends Kind> {
  readonly kind: K;
  /** Bits, or complex values as re, im, re, im… With a link, whole symbols. */
  readonly data: ArrayLike<number>;
  /** Only samples can do without one. */
  readonly link?: Link | LinkSpec;
  readonly tags?: Pick<Tags, TagName>;
  /** By default, as many as the data holds. With 0, the samples belong to no symbol. */
  readonly symbolCount?: number;
}

/** A whole stream: its data and each of its tags, in one array each. */
export interface Collected<K extends Kind = Kind> {
  readonly data: Data<K>;
  readonly tags: Pick<Tags, TagName>;
}

function symbolsIn(length: number, kind: Kind, link: Link): number {
  let count = 0;
  while (dataLength(kind, link, 0, count) < length) count++;
  return count;
}

/** A source of just this data, in one chunk. */
export function dataSource<K extends Kind>(options: DataSourceOptions<K>): Observable<Chunk<K>> {
  const { kind, data, link, tags = {} } = options;
  const { symbolCount = link ? symbolsIn(data.length, kind, createLink(link as LinkSpec)) : 0 } = options;
  const batch = {
    data: (kind === 'bits' ? Uint8Array.from(data) : Float64Array.from(data)) as Data<K>,
    symbolCount,
    tags,
  };
  const source = defineBlock({
    type: 'data-source',
    description: 'Sends the given data.',
    output: kind,
    provides: Object.keys(tags) as TagName[],
    create: () => ({ symbolCount, batches: () => [batch] }),
  });
  return toOperator(source, { link }) as Observable<Chunk<K>>;
}

function concatenate(parts: readonly Data<Kind>[]): Data<Kind> {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const all = parts[0] instanceof Uint8Array ? new Uint8Array(length) : new Float64Array(length);
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

function joinChunks<K extends Kind>(chunks: readonly Chunk<K>[]): Collected<K> {
  const names = chunks[0]?.stream.tags ?? [];
  const tags = names.map((name) => [
    name,
    concatenate(chunks.flatMap(({ tags }) => (ArrayBuffer.isView(tags[name]) ? [tags[name]] : []))),
  ]);
  return { data: concatenate(chunks.map(({ data }) => data)) as Data<K>, tags: Object.fromEntries(tags) };
}

/** Runs a stream to its end. */
export const collect = async <K extends Kind>(chunks: Observable<Chunk<K>>): Promise<Collected<K>> =>
  joinChunks(await lastValueFrom(chunks.pipe(toArray())));

const isChunk = (value: unknown): value is Chunk => value instanceof Object && 'stream' in value && 'data' in value;

async function outputOf(values: Observable<unknown>): Promise<unknown> {
  const all = await lastValueFrom(values.pipe(toArray()));
  return all.every(isChunk) ? joinChunks(all) : all.at(-1);
}

/** Where the two first differ, in words. */
function differenceOf(whole: unknown, other: unknown, path: string): string | undefined {
  if (whole === other || Object.is(whole, other)) return undefined;
  if (!(whole instanceof Object && other instanceof Object)) return `${path} is ${other}, and was ${whole}`;
  const [a, b] = [whole, other] as Record<string | number, unknown>[];
  if (a.length !== b.length) return differenceOf(a.length, b.length, `${path}.length`);
  const keys = whole instanceof Float64Array ? whole.keys() : Object.keys({ ...a, ...b });
  for (const key of keys) {
    const difference =
      a[key] !== b[key] && differenceOf(a[key], b[key], `${path}${+key >= 0 ? `[${key}]` : `.${key}`}`);
    if (difference) return difference;
  }
  return undefined;
}

/**
 * Feeds a block its input as it comes, then again, then in small pieces, and fails unless all give the very same.
 * It gives a processor's output, or a sink's result.
 */
export async function testBlock<K extends Kind, Out>(
  input: Observable<Chunk<K>>,
  block: OperatorFunction<Chunk<K>, Out>,
): Promise<Out extends Chunk<infer OutKind> ? Collected<OutKind> : Out> {
  const output = input.pipe(block);
  const whole = await outputOf(output);
  const again = differenceOf(whole, await outputOf(output), 'output');
  if (again) {
    throw new Error(`A second run differs: ${again}. Keep all state inside create(), and use context.random.`);
  }
  for (const size of [1, 3]) {
    const pieces = input.pipe(rechunk(size)) as Observable<Chunk<K>>;
    const split = differenceOf(whole, await outputOf(pieces.pipe(block)), 'output');
    if (split) {
      throw new Error(
        `The output depends on how the input is cut: in pieces of ${size}, ${split}. Carry state from one chunk to the next.`,
      );
    }
  }
  return whole as never;
}
