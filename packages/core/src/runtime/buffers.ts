/**
 * Touching new pages costs more than most blocks' arithmetic, so a block's arrays are filled again once the blocks after
 * it have returned. Whatever may hold a chunk for longer gets it through `keep`, and it then never changes: users' code,
 * a slow sink, or a block that holds symbols back. A queue only borrows.
 */
import { type Observable, type Subscription, tap } from 'rxjs';
import type { Allocate, Chunk } from '../stream/chunk.js';

/** For each buffer that may be filled again, the free ones of the block that it belongs to. */
const homes = new WeakMap<ArrayBufferLike, Set<ArrayBufferLike>>();

/** Memory from kernels that have ended. */
const spare = new Set<ArrayBufferLike>();
const [MAX_SPARES, MAX_SPARE_BYTES] = [64, 2 ** 20];
/** A block whose output varies in size must not gather a buffer of each. */
const MAX_FREE = 64;

function forEachBuffer({ data, tags }: Pick<Chunk, 'data' | 'tags'>, visit: (buffer: ArrayBufferLike) => void): void {
  visit(data.buffer);
  for (const tag of Object.values(tags)) if (ArrayBuffer.isView(tag)) visit(tag.buffer);
}

export const keep = (chunk: Chunk): void =>
  forEachBuffer(chunk, (buffer) => {
    // An earlier chunk that was cut from the same array may have freed it already.
    homes.get(buffer)?.delete(buffer);
    homes.delete(buffer);
  });

/** Buffers in queues: how many have each, and whether its block has asked for it back. */
const loans = new WeakMap<ArrayBufferLike, { count: number; isDue: boolean }>();

/** Keeps a chunk as it is until the function that this gives is called. */
export function borrow(chunk: Chunk): () => void {
  forEachBuffer(chunk, (buffer) => {
    const loan = loans.get(buffer) ?? { count: 0, isDue: false };
    // Another chunk from the same array may have freed it already.
    loans.set(buffer, { count: loan.count + 1, isDue: homes.get(buffer)?.delete(buffer) || loan.isDue });
  });
  return () =>
    forEachBuffer(chunk, (buffer) => {
      const loan = loans.get(buffer);
      if (!loan || --loan.count > 0) return;
      loans.delete(buffer);
      if (loan.isDue) giveBack(buffer);
    });
}

function giveBack(buffer: ArrayBufferLike): void {
  const [home, loan] = [homes.get(buffer), loans.get(buffer)];
  if (loan) loan.isDue = true;
  else if (home) addTo(home, buffer, MAX_FREE);
}

function takeFrom(buffers: Set<ArrayBufferLike>, bytes: number): ArrayBufferLike | undefined {
  for (const buffer of buffers)
    if (buffer.byteLength >= bytes && buffer.byteLength <= 2 * bytes && buffers.delete(buffer)) return buffer;
  return undefined;
}

function addTo(buffers: Set<ArrayBufferLike>, buffer: ArrayBufferLike, most: number): void {
  if (buffers.add(buffer).size > most) buffers.delete(buffers.values().next().value as ArrayBufferLike);
}

export interface Pool {
  readonly allocate: Allocate;
  /** Takes back the block's own arrays from a chunk that it has sent. */
  reclaim(chunk: Pick<Chunk, 'data' | 'tags'>): void;
}

const arrayFor = (kind: string): Float64ArrayConstructor => (kind === 'bits' ? Uint8Array : Float64Array) as never;

/** Users' blocks may keep what they return, too. */
export const freshArrays: Pool = { allocate: (kind, length) => new (arrayFor(kind))(length) as never, reclaim() {} };

export function createPool(lifetime: Subscription): Pool {
  const free = new Set<ArrayBufferLike>();
  lifetime.add(() => {
    for (const buffer of free) if (buffer.byteLength <= MAX_SPARE_BYTES) addTo(spare, buffer, MAX_SPARES);
    free.clear();
  });
  return {
    allocate(kind, length) {
      const array = arrayFor(kind);
      const bytes = length * array.BYTES_PER_ELEMENT;
      const buffer = takeFrom(free, bytes) ?? takeFrom(spare, bytes) ?? new ArrayBuffer(bytes);
      homes.set(buffer, free);
      return new array(buffer, 0, length) as never;
    },
    reclaim: (chunk) => forEachBuffer(chunk, (buffer) => homes.get(buffer) === free && giveBack(buffer)),
  };
}

const hidden = new WeakMap<Observable<unknown>, Observable<unknown>>();

/** The chunks as users' operators may have them. A block that is piped straight after finds them `unexposed`. */
export function exposed(chunks: Observable<Chunk>): Observable<Chunk> {
  const kept = chunks.pipe(tap(keep));
  hidden.set(kept, chunks);
  return kept;
}

/** Exposes what was made from `unexposed(original)`, if that was hidden. */
export const exposedLike = <Value>(original: Observable<Value>, values: Observable<Value>): Observable<Value> =>
  hidden.has(original) ? (exposed(values as Observable<Chunk>) as Observable<Value>) : values;

export const unexposed = <Value>(values: Observable<Value>): Observable<Value> =>
  (hidden.get(values) as Observable<Value>) ?? values;
